// Package inspect writes out all that a Go value holds, unexported fields included.
package inspect

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Text returns a value as one line, following its pointers. Two values with the
// same text hold the same data, but for functions and channels, which it leaves out.
func Text(value any) string {
	w := walker{seen: map[visit]int{}}
	return w.text(reflect.ValueOf(value))
}

// walker numbers the pointers and maps that it has followed, so that it ends on a cycle.
type walker struct{ seen map[visit]int }

type visit struct {
	at uintptr
	as reflect.Type
}

func (w *walker) text(v reflect.Value) string {
	if kind := v.Kind(); (kind == reflect.Pointer || kind == reflect.Map) && !v.IsNil() {
		here := visit{v.Pointer(), v.Type()}
		if n, again := w.seen[here]; again {
			return "#" + strconv.Itoa(n)
		}
		w.seen[here] = len(w.seen) + 1
	}
	var parts []string
	switch v.Kind() {
	case reflect.Invalid:
		return "nil"
	case reflect.Func, reflect.Chan, reflect.UnsafePointer:
		return ""
	case reflect.String:
		return strconv.Quote(v.String())
	case reflect.Pointer:
		return w.text(v.Elem())
	case reflect.Interface:
		if v.IsNil() {
			return "nil"
		}
		return v.Elem().Type().String() + "(" + w.text(v.Elem()) + ")"
	case reflect.Slice, reflect.Array:
		for k := range v.Len() {
			parts = append(parts, w.text(v.Index(k)))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case reflect.Map:
		keys := v.MapKeys()
		slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(fmt.Sprint(a), fmt.Sprint(b)) })
		for _, key := range keys {
			parts = append(parts, w.text(key)+": "+w.text(v.MapIndex(key)))
		}
	case reflect.Struct:
		for k := range v.NumField() {
			if text := w.text(v.Field(k)); text != "" {
				parts = append(parts, v.Type().Field(k).Name+": "+text)
			}
		}
	default:
		return scalar(v)
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// scalar calls no String method, which might say the same of two values.
func scalar(v reflect.Value) string {
	switch {
	case v.CanInt():
		return strconv.FormatInt(v.Int(), 10)
	case v.CanUint():
		return strconv.FormatUint(v.Uint(), 10)
	case v.CanFloat():
		return fmt.Sprint(v.Float())
	case v.CanComplex():
		return fmt.Sprint(v.Complex())
	}
	return strconv.FormatBool(v.Bool())
}
