package shiviz

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/llp/llp/internal/text"
)

// entry is one host's count in a clock.
type entry struct {
	name  []byte
	count int
}

// parseClock appends the entries of a clock, which is a JSON object of whole
// numbers. TLC prints it as a string, with its quotes escaped.
func parseClock(entries []entry, clock []byte) ([]entry, error) {
	if plain, ok := parsePlain(entries, clock); ok {
		return plain, nil
	}
	object := bytes.Trim(bytes.TrimSpace(clock), `"`)
	var inner string
	if json.Unmarshal(slices.Concat([]byte(`"`), object, []byte(`"`)), &inner) == nil {
		object = []byte(inner)
	}
	if plain, ok := parsePlain(entries, object); ok {
		return plain, nil
	}
	var counts map[string]json.RawMessage
	if json.Unmarshal(object, &counts) != nil || counts == nil {
		return nil, fmt.Errorf(`the clock %s is not a JSON object such as {"a": 2, "b": 1}; --pattern says where a clock begins and ends`, text.Quote(clock))
	}
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		count, err := strconv.ParseFloat(string(bytes.Trim(counts[name], `"`)), 64)
		if err != nil || count < 0 || count > 1<<53 || count != float64(int(count)) {
			return nil, fmt.Errorf("the clock has %s for %s, which is not a number of events", text.Quote([]byte(counts[name])), text.Quote(name))
		}
		entries = append(entries, entry{[]byte(name), int(count)})
	}
	return entries, nil
}

// parsePlain reads the usual clock, whose names have no escapes and whose counts are
// digits, in a tenth of the time that encoding/json takes.
func parsePlain(entries []entry, clock []byte) ([]entry, bool) {
	at := 0
	take := func(c byte) bool {
		for at < len(clock) && clock[at] <= ' ' {
			at++
		}
		if at == len(clock) || clock[at] != c {
			return false
		}
		at++
		return true
	}
	for more := take('{'); more; more = take(',') {
		if !take('"') {
			return nil, false
		}
		from := at
		for at < len(clock) && clock[at] != '"' && clock[at] != '\\' {
			at++
		}
		name := clock[from:at]
		if !take('"') || !take(':') || take(':') {
			return nil, false
		}
		for from = at; at < len(clock) && clock[at]-'0' <= 9; {
			at++
		}
		count, ok := text.Digits(clock[from:at])
		if !ok {
			return nil, false
		}
		entries = append(entries, entry{name, count})
	}
	return entries, len(entries) > 0 && take('}') && len(bytes.TrimSpace(clock[at:])) == 0
}
