package market

import (
	"slices"

	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/text/document"
	"github.com/llp/llp/internal/values/decimal"
	"github.com/llp/llp/internal/values/names"
)

// MaxPairs is the most bidders times items. The matrix is held whole, so a
// small file of bidders who each name another item could otherwise fill memory.
const MaxPairs = 100_000_000

// Keys are this problem's keys in an instance document.
var Keys = []string{"valuations"}

// Decode reads an instance from a record with Keys. Items are numbered in order
// of first mention.
func Decode(record *document.Record) (problem.Instance, error) {
	valuations, err := record.Need("valuations")
	if err != nil {
		return nil, err
	}
	bidders, rows, err := valuations.Members()
	if err != nil {
		return nil, err
	}
	d := valuationDecoder{items: &names.List{}}
	ends := make([]int, len(rows))
	for b, row := range rows {
		if err := d.decodeRow(b, row); err != nil {
			return nil, err
		}
		ends[b] = len(d.columns)
	}
	width := d.items.Len()
	if len(rows)*width > MaxPairs {
		return nil, valuations.Errorf("%d bidders by %d items is past the limit of %d pairs", len(rows), width, MaxPairs)
	}
	in := &Instance{Bidders: bidders, Items: d.items, Values: decimal.Column{Units: make([]int64, len(rows)*width), Places: d.values.Places}}
	if len(d.columns) < len(in.Values.Units) {
		in.Barred = slices.Repeat([]bool{true}, len(in.Values.Units))
	}
	k := 0
	for b, end := range ends {
		for ; k < end; k++ {
			at := b*width + int(d.columns[k])
			if in.Values.Units[at] = d.values.Units[k]; in.Barred != nil {
				in.Barred[at] = false
			}
		}
	}
	return in, nil
}

// valuationDecoder gathers the valuations that are given, since the width of
// the matrix is known only at the end.
type valuationDecoder struct {
	items   *names.List
	latest  []int // for each item, the latest bidder to name it
	columns []int32
	values  decimal.Column
}

func (d *valuationDecoder) decodeRow(bidder int, row document.Value) error {
	if !row.Given() {
		return nil
	}
	return row.Pairs(func(key, value document.Value) error {
		item, added, err := key.AddTo(d.items)
		switch {
		case err != nil:
			return err
		case added:
			d.latest = append(d.latest, bidder)
		case d.latest[item] == bidder:
			return row.Repeated(key)
		}
		if d.latest[item] = bidder; !value.Given() {
			return nil
		}
		d.columns = append(d.columns, int32(item))
		return value.AppendTo(&d.values)
	})
}
