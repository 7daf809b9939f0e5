package prefix

import (
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/text/document"
)

// Keys are this problem's keys in an instance document.
var Keys = []string{"values"}

// Decode reads an instance from a record with Keys.
func Decode(record *document.Record) (problem.Instance, error) {
	values, err := record.Need("values")
	if err != nil {
		return nil, err
	}
	in := &Instance{}
	return in, values.Elements(func(value document.Value) error { return value.AppendTo(&in.Values) })
}
