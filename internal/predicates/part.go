package predicates

import (
	"bytes"
	"fmt"
	"reflect"

	"github.com/fxamacker/cbor/v2"

	"github.com/llp/llp/internal/packed"
)

// Part is all that one block holds of a program.
type Part struct {
	Block, Blocks int
	// Indices lists the Owned indices, then the ones that the block reads.
	Indices packed.Int32s
	Owned   int
	// Bottom is by slot, and Top by owned slot.
	Bottom, Top Vector
	Readers     Readers
	Specs       []Spec `cbor:"-"`
}

// Readers says who reads a block's indices: for r from Start[s] up to
// Start[s+1], block Block[r] keeps its copy of owned slot s in slot Slot[r].
type Readers struct {
	Start, Block, Slot packed.Int32s
}

// Open returns a view at the bottom, and the conjunction of the part's kernels.
func (p *Part) Open() (*View, Kernel) {
	view := &View{
		G: p.Bottom.Fill(make([]int64, len(p.Indices))), Owned: p.Owned, Block: p.Block, Indices: p.Indices,
		top: p.Top, readers: p.Readers, watched: make([]bool, p.Owned),
		queued: make([]bool, len(p.Readers.Slot)), outbox: make([]outbox, p.Blocks),
	}
	for slot := range view.watched {
		view.watched[slot] = p.Readers.Start[slot] < p.Readers.Start[slot+1]
	}
	kernels := make([]Kernel, len(p.Specs))
	for k, spec := range p.Specs {
		kernels[k] = spec.Kernel(view)
	}
	return view, and(view, kernels)
}

var (
	specTypes = map[string]reflect.Type{}
	specNames = map[reflect.Type]string{}
)

// Register names a Spec, a pointer to a struct, on the wire. Call it from init.
func Register(name string, spec Spec) {
	specTypes[name], specNames[reflect.TypeOf(spec)] = reflect.TypeOf(spec).Elem(), name
}

// Encode returns the part as a sequence of CBOR items: the part itself, then
// each spec's name and data.
func (p *Part) Encode() ([]byte, error) {
	items := []any{p}
	for _, spec := range p.Specs {
		items = append(items, specNames[reflect.TypeOf(spec)], spec)
	}
	// Growing the buffer step by step would touch several times the memory.
	buffer := bytes.NewBuffer(make([]byte, 0, footprint(reflect.ValueOf(items))))
	for _, item := range items {
		if err := cbor.MarshalToBuffer(item, buffer); err != nil {
			return nil, err
		}
	}
	return buffer.Bytes(), nil
}

// footprint is about the bytes in a value's lists of numbers.
func footprint(v reflect.Value) (size int) {
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		return footprint(v.Elem())
	case reflect.Struct:
		for k := range v.NumField() {
			if v.Type().Field(k).Tag != `cbor:"-"` {
				size += footprint(v.Field(k))
			}
		}
	case reflect.Slice:
		if v.Type().Elem().Kind() != reflect.Interface {
			return v.Len()*int(v.Type().Elem().Size()) + 32
		}
		for k := range v.Len() {
			size += footprint(v.Index(k))
		}
	}
	return size + 32
}

// DecodePart is the inverse of Part.Encode.
func DecodePart(data []byte) (*Part, error) {
	mode, err := cbor.DecOptions{MaxArrayElements: 1<<31 - 1, MaxNestedLevels: 4096}.DecMode()
	if err != nil {
		return nil, err
	}
	part := new(Part)
	data, err = mode.UnmarshalFirst(data, part)
	for err == nil && len(data) > 0 {
		var name string
		if data, err = mode.UnmarshalFirst(data, &name); err != nil {
			break
		}
		specType, ok := specTypes[name]
		if !ok {
			return nil, fmt.Errorf("this process does not know the predicate %q", name)
		}
		spec, _ := reflect.TypeAssert[Spec](reflect.New(specType))
		data, err = mode.UnmarshalFirst(data, spec)
		part.Specs = append(part.Specs, spec)
	}
	return part, err
}
