// Package packed gives integer slices a compact binary form that is quick to
// write and read. Inside CBOR such a slice is one byte string: the least entry
// as a varint, a width in bytes, then each entry's excess over the least in that
// width, little-endian.
package packed

import (
	"encoding/binary"
	"errors"
	"math/bits"
)

// Int is the types of entry.
type Int interface{ int32 | int64 }

// Ints is a slice with the packed binary form.
type Ints[T Int] []T

// The two kinds of Ints.
type (
	Int32s = Ints[int32]
	Int64s = Ints[int64]
)

// MarshalBinary implements encoding.BinaryMarshaler.
func (s Ints[T]) MarshalBinary() ([]byte, error) { return pack(s), nil }

// UnmarshalBinary implements encoding.BinaryUnmarshaler.
func (s *Ints[T]) UnmarshalBinary(data []byte) (err error) {
	*s, err = unpack[T](data)
	return err
}

var errMalformed = errors.New("malformed packed integers")

func pack[T Int](s []T) []byte {
	if len(s) == 0 {
		return nil
	}
	least, most := int64(s[0]), int64(s[0])
	for _, v := range s {
		least, most = min(least, int64(v)), max(most, int64(v))
	}
	width := max(1, (bits.Len64(uint64(most-least))+7)/8)
	// Each entry is stored as eight bytes, whose excess the next one overwrites.
	data := make([]byte, binary.MaxVarintLen64+1+len(s)*width+8)
	at := binary.PutVarint(data, least)
	data[at] = byte(width)
	at++
	for _, v := range s {
		binary.LittleEndian.PutUint64(data[at:], uint64(int64(v)-least))
		at += width
	}
	return data[:at]
}

func unpack[T Int](data []byte) ([]T, error) {
	if len(data) == 0 {
		return nil, nil
	}
	least, at := binary.Varint(data)
	if at <= 0 || at == len(data) {
		return nil, errMalformed
	}
	width, data := int(data[at]), data[at+1:]
	if width < 1 || width > 8 || len(data)%width != 0 {
		return nil, errMalformed
	}
	s := make([]T, len(data)/width)
	mask := ^uint64(0) >> (64 - 8*width)
	for i := range s {
		rest := data[i*width:]
		if len(rest) < 8 {
			var tail [8]byte
			copy(tail[:], rest)
			rest = tail[:]
		}
		s[i] = T(least + int64(binary.LittleEndian.Uint64(rest)&mask))
	}
	return s, nil
}
