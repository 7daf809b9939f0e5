package packed

import (
	"encoding"
	"encoding/binary"
	"reflect"

	"github.com/fxamacker/cbor/v2"
)

// list is a pointer to any Ints.
type list interface {
	encoding.BinaryUnmarshaler
	plan() (int, func([]byte))
	bytes() int
}

// Marshal encodes what the pointers point to. A struct is its exported fields in
// order, but for those tagged `cbor:"-"`. Any other value is a uvarint length, then
// its packed form if it is an Ints, and else its CBOR.
//
// CBOR alone would do, but it copies each list three times, and for a part of tens
// of megabytes that takes longer than solving it.
func Marshal(pointers ...any) ([]byte, error) {
	type leaf struct {
		size  int
		write func([]byte)
	}
	var leaves []leaf
	total := slack
	err := walk(pointers, func(pointer any) (err error) {
		var l leaf
		if ints, ok := pointer.(list); ok {
			l.size, l.write = ints.plan()
		} else {
			var item []byte
			item, err = cbor.Marshal(pointer)
			l = leaf{len(item), func(data []byte) { copy(data, item) }}
		}
		leaves, total = append(leaves, l), total+binary.MaxVarintLen64+l.size
		return err
	})
	data := make([]byte, 0, total)
	for _, l := range leaves {
		data = binary.AppendUvarint(data, uint64(l.size))
		l.write(data[len(data):total])
		data = data[:len(data)+l.size]
	}
	return data, err
}

// Unmarshal is the inverse of Marshal for the first values in data, and returns the rest.
func Unmarshal(data []byte, pointers ...any) ([]byte, error) {
	mode, err := cbor.DecOptions{MaxArrayElements: 1<<31 - 1, MaxNestedLevels: 4096}.DecMode()
	if err != nil {
		return nil, err
	}
	err = walk(pointers, func(pointer any) error {
		size, at := binary.Uvarint(data)
		if at <= 0 || size > uint64(len(data)-at) {
			return errMalformed
		}
		item := data[at : at+int(size)]
		data = data[at+int(size):]
		if ints, ok := pointer.(list); ok {
			return ints.UnmarshalBinary(item)
		}
		return mode.Unmarshal(item, pointer)
	})
	return data, err
}

// Footprint returns the memory that the lists take in what the pointers point to.
func Footprint(pointers ...any) (bytes int) {
	_ = walk(pointers, func(pointer any) error { // which returns no error of its own
		if ints, ok := pointer.(list); ok {
			bytes += ints.bytes()
		}
		return nil
	})
	return bytes
}

func (s Ints[T]) bytes() int { return len(s) * int(reflect.TypeFor[T]().Size()) }

// walk calls visit with a pointer to each value that is not a struct.
func walk(pointers []any, visit func(pointer any) error) (err error) {
	for k := 0; k < len(pointers) && err == nil; k++ {
		v := reflect.ValueOf(pointers[k]).Elem()
		if v.Kind() != reflect.Struct {
			err = visit(pointers[k])
			continue
		}
		var fields []any
		for field, value := range v.Fields() {
			if field.IsExported() && field.Tag.Get("cbor") != "-" {
				fields = append(fields, value.Addr().Interface())
			}
		}
		err = walk(fields, visit)
	}
	return err
}
