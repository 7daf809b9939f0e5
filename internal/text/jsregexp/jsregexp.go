// Package jsregexp compiles regular expressions as JavaScript reads them, which
// is how ShiViz does. Such matching backtracks, so it is bounded in time and memory.
package jsregexp

import (
	"errors"
	"strings"
	"time"

	"github.com/dlclark/regexp2/v2"
)

// patience is how long the search for one match may take.
const patience = 20 * time.Second

// Regexp is a compiled expression. In it, ^ and $ match at the ends of every line.
type Regexp = regexp2.Regexp

// Match holds the positions of a match's groups.
type Match = regexp2.MatchView

// Compile reads an expression. Its error is a clause for the user.
func Compile(expr string, ignoreCase bool) (*Regexp, error) {
	const stackSlots = 32 << 20
	options := regexp2.ECMAScript | regexp2.Multiline
	if ignoreCase {
		options |= regexp2.IgnoreCase
	}
	// Go and Python name a group with (?P<, which means nothing else in JavaScript.
	re, err := regexp2.Compile(strings.ReplaceAll(expr, "(?P<", "(?<"), options, regexp2.OptionMaxBacktrackingStackSize(stackSlots))
	if err != nil {
		return nil, errors.New("it is not a regular expression: " + strings.TrimPrefix(err.Error(), "error parsing regexp: "))
	}
	re.MatchTimeout = patience
	return re, nil
}

// GaveUp is the clause for a match that ended in an error, whose own text would
// quote the whole input.
const GaveUp = "backtracks too much to be matched here; write it with fewer nested or unanchored repetitions"
