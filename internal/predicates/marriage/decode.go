package marriage

import (
	"math"
	"slices"

	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/text/document"
	"github.com/llp/llp/internal/values/names"
)

// MaxCapacity is the most seats that a receiver may have.
const MaxCapacity = math.MaxInt32

// Keys are this problem's keys in an instance document.
var Keys = []string{"proposers", "receivers", "capacity"}

// Decode reads an instance from a record with Keys.
func Decode(record *document.Record) (problem.Instance, error) {
	proposers, choices, err := decodeSide(record, "proposers")
	if err != nil {
		return nil, err
	}
	receivers, rankings, err := decodeSide(record, "receivers")
	if err != nil {
		return nil, err
	}
	in := &Instance{Proposers: proposers, Receivers: receivers, Capacity: slices.Repeat([]int{1}, receivers.Len())}
	if in.Choices, err = decodeLists(choices, receivers, "a receiver"); err != nil {
		return nil, err
	}
	if in.Rankings, err = decodeLists(rankings, proposers, "a proposer"); err != nil {
		return nil, err
	}
	if capacity := record.Get("capacity"); capacity.Given() {
		return in, in.decodeCapacity(capacity)
	}
	return in, nil
}

func decodeSide(record *document.Record, key string) (*names.List, []document.Value, error) {
	side, err := record.Need(key)
	if err != nil {
		return nil, nil, err
	}
	return side.Members()
}

// decodeLists reads lists of the other side's names. A null is an empty list,
// since that is what a YAML key with nothing after it gives.
func decodeLists(values []document.Value, others *names.List, role string) ([][]int32, error) {
	lists := make([][]int32, len(values))
	latest := slices.Repeat([]int{-1}, others.Len()) // the latest list to hold each name
	var list []int32
	for i, value := range values {
		if !value.Given() {
			continue
		}
		list = list[:0]
		err := value.Elements(func(choice document.Value) error {
			other, err := choice.FindIn(others, role)
			if err != nil {
				return err
			}
			if latest[other] == i {
				return value.Repeated(choice)
			}
			latest[other], list = i, append(list, int32(other))
			return nil
		})
		if err != nil {
			return nil, err
		}
		lists[i] = slices.Clone(list)
	}
	return lists, nil
}

func (in *Instance) decodeCapacity(capacity document.Value) error {
	seen := make([]bool, in.Receivers.Len())
	return capacity.Pairs(func(key, value document.Value) error {
		z, err := key.FindIn(in.Receivers, "a receiver")
		if err != nil {
			return err
		}
		if seen[z] {
			return capacity.Repeated(key)
		}
		seats, err := value.Number()
		if err != nil {
			return err
		}
		if seats.Places > 0 || seats.Units < 0 || seats.Units > MaxCapacity {
			return value.Errorf("the capacity of %q is %s; it must be a whole number from 0 to %d", in.Receivers.At(z), seats, MaxCapacity)
		}
		seen[z], in.Capacity[z] = true, int(seats.Units)
		return nil
	})
}
