package checkpoint

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"iter"
	"reflect"

	"github.com/llp/llp/internal/values/names"
)

// Digest returns what tells one instance from another: the SHA-256 of its content,
// which is made of *names.List, integers, booleans, strings, and slices and structs
// of those. An iter.Seq[int64] that yields a length and then that many numbers counts
// as their slice. Checkpoints store it, so it must never change for the same content.
func Digest(content ...any) []byte {
	hash := sha256.New()
	d := digester{bufio.NewWriter(hash)}
	d.value(reflect.ValueOf(content))
	_ = d.Flush() // a hash takes every write
	return hash.Sum(nil)
}

type digester struct{ *bufio.Writer }

func (d digester) number(n int64) { _, _ = d.Write(binary.AppendVarint(d.AvailableBuffer(), n)) }

func (d digester) text(s string) {
	d.number(int64(len(s)))
	_, _ = d.WriteString(s)
}

func (d digester) value(v reflect.Value) {
	switch kind := v.Kind(); {
	case v.CanInt():
		d.number(v.Int())
	case v.CanUint():
		d.number(int64(v.Uint()))
	case kind == reflect.Bool && v.Bool():
		d.number(1)
	case kind == reflect.Bool, (kind == reflect.Pointer || kind == reflect.Interface) && v.IsNil():
		d.number(0)
	case kind == reflect.String:
		d.text(v.String())
	case kind == reflect.Slice:
		d.number(int64(v.Len()))
		for k := range v.Len() {
			d.value(v.Index(k))
		}
	case kind == reflect.Func:
		numbers, _ := reflect.TypeAssert[iter.Seq[int64]](v)
		for n := range numbers {
			d.number(n)
		}
	case kind == reflect.Struct:
		for k := range v.NumField() {
			d.value(v.Field(k))
		}
	case v.Type() == reflect.TypeFor[*names.List]():
		list, _ := reflect.TypeAssert[*names.List](v)
		d.number(int64(list.Len()))
		for i := range list.Len() {
			d.text(list.At(i))
		}
	default:
		d.number(1)
		d.value(v.Elem())
	}
}
