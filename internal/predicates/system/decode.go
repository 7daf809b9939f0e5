package system

import (
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/text/document"
	"github.com/llp/llp/internal/values/names"
)

// Keys are this problem's keys in an instance document.
var Keys = []string{"variables"}

// Decode reads an instance from a record with Keys.
func Decode(record *document.Record) (problem.Instance, error) {
	variables, err := record.Need("variables")
	if err != nil {
		return nil, err
	}
	in := &Instance{Variables: &names.List{}}
	return in, variables.Elements(func(variable document.Value) error {
		_, added, err := variable.AddTo(in.Variables)
		if err == nil && !added {
			return variables.Repeated(variable)
		}
		return err
	})
}
