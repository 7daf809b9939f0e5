// Package cell reads what people write within one cell of a table: filling, lists,
// units, links between jobs, ranks and times. It decides nothing about a column.
package cell

import (
	"strings"
	"unicode"

	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/names"
)

// OneOf says whether word is in a list with blanks between.
func OneOf(word, list string) bool {
	for at := 0; word != ""; {
		k := strings.Index(list[at:], word)
		if k < 0 {
			break
		}
		from, to := at+k, at+k+len(word)
		if (from == 0 || list[from-1] == ' ') && (to == len(list) || list[to] == ' ') {
			return !strings.Contains(word, " ")
		}
		at = from + 1
	}
	return false
}

// Lacking says whether a cell is empty, or holds what is written in place of a
// number that there is none of.
func Lacking(cell string) bool {
	if cell == "" || cell[0]-'0' <= 9 || len(cell) > len("missing") {
		return cell == ""
	}
	return OneOf(strings.ToLower(cell), "- -- --- – — . na n/a n.a. #n/a <na> null none missing")
}

// Nobody says whether a cell fills out a list of names, unless it is a name itself.
func Nobody(cell string) bool {
	return Lacking(cell) || text.ID(cell) == "0" || text.ID(cell) == "-1" || strings.EqualFold(cell, "nan") || strings.EqualFold(cell, "nil")
}

// Infinite returns 1 for infinity, -1 for its negative, and else 0.
func Infinite(cell string) int {
	word := strings.TrimLeft(cell, "+-")
	if word == "" || word[0]-'0' <= 9 || !OneOf(strings.ToLower(word), "inf .inf infinity ∞") {
		return 0
	}
	if cell[0] == '-' {
		return -1
	}
	return 1
}

// Numeric says whether a cell belongs in a column of numbers, even as filling or as a mistake.
func Numeric(cell string) bool { return Lacking(cell) || table.IsValue(cell) }

// Names finds a name as it is written, or else in another case.
type Names struct {
	*names.List
	// Exact turns the second way off.
	Exact  bool
	folded map[string]int // -1 where two names share a spelling
}

// Find returns the position of name.
func (n *Names) Find(name string) (int, bool) {
	if i, ok := n.List.Find(name); ok || n.Exact {
		return i, ok
	}
	if n.folded == nil {
		n.folded = make(map[string]int, n.Len())
		for i := range n.Len() {
			lower, position := strings.ToLower(n.At(i)), i
			if _, shared := n.folded[lower]; shared {
				position = -1
			}
			n.folded[lower] = position
		}
	}
	i, ok := n.folded[strings.ToLower(name)]
	return i, ok && i >= 0
}

// Has says whether a cell holds one of the names.
func (n *Names) Has(cell string) bool {
	_, ok := n.Find(text.ID(cell))
	return ok
}

// Unbracketed returns a list without the brackets that a program put around it.
func Unbracketed(list string) string {
	for _, pair := range [][2]string{{"[", "]"}, {"(", ")"}, {"{", "}"}, {"c(", ")"}} {
		if strings.HasPrefix(list, pair[0]) && strings.HasSuffix(list, pair[1]) {
			return strings.TrimSpace(list[len(pair[0]) : len(list)-1])
		}
	}
	return list
}

// Unquoted returns a member of such a list without its quotes.
func Unquoted(name string) string {
	if last := len(name) - 1; last > 0 && name[0] == name[last] && (name[0] == '\'' || name[0] == '"') {
		return name[1:last]
	}
	return name
}

// List appends the names in a cell such as "a; b" or "['a', 'b']". Blanks set them
// apart if nothing else does and the first word is a name.
func List(list []string, cell string, isName func(string) bool) []string {
	cell = Unbracketed(cell)
	separator := ","
	if at := strings.IndexAny(cell, ";|>\n"); at >= 0 {
		separator = cell[at : at+1]
	} else if first, _, _ := strings.Cut(cell, " "); !strings.Contains(cell, ",") && !isName(Unquoted(cell)) && isName(Unquoted(first)) {
		separator = " "
	}
	for name := range strings.SplitSeq(cell, separator) {
		if name = Unquoted(strings.TrimSpace(name)); name != "" {
			list = append(list, text.ID(name))
		}
	}
	return list
}

// Attributes returns the keys and values of a cell such as "{'weight': 3, 'color': 'red'}".
func Attributes(cell string) (pairs [][2]string, ok bool) {
	if !strings.HasPrefix(cell, "{") || !strings.HasSuffix(cell, "}") {
		return nil, false
	}
	for part := range strings.SplitSeq(cell[1:len(cell)-1], ",") {
		key, value, found := strings.Cut(part, ":")
		if key = strings.TrimSpace(key); !found || Unquoted(key) == key {
			continue // the rest of a value that has commas
		}
		value = strings.TrimSpace(value)
		if _, inner, typed := strings.Cut(value, "("); typed && strings.HasPrefix(value, "np.") {
			value = strings.TrimSuffix(inner, ")")
		}
		pairs = append(pairs, [2]string{Unquoted(key), value})
	}
	return pairs, pairs != nil || cell == "{}"
}

// BothWays reads a cell that says which way an edge goes. Yes is whether "yes"
// means both ways, which depends on the heading.
func BothWays(cell string, yes bool) (both, ok bool) {
	switch word := Word(text.ID(cell)); {
	case OneOf(word, "undirected mutual both bothways twoway bidirectional symmetric"):
		return true, true
	case word == "" || OneOf(word, "directed oneway forward"):
		return false, true
	case strings.HasPrefix(cell, "-"): // "-1" is one way, but against the row
	case OneOf(word, "yes y true t 1"):
		return yes, true
	case OneOf(word, "no n false f 0"):
		return !yes, true
	}
	return false, false
}

// Word returns a cell in lower case, without blanks, signs or a remark in brackets.
func Word(cell string) string {
	if cell == "#" {
		return "no"
	}
	if at := strings.IndexAny(cell, "(["); at > 0 {
		cell = cell[:at]
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, cell)
}
