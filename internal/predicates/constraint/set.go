// Package constraint compiles the constraint language to lattice-linear rules.
//
// A constraint is brought to clauses, each a disjunction of comparisons. A clause
// is closed under meets when raising can mend it through one index at most. That
// index is the rule's target; the comparisons that raising can only break become
// its guards. Any other clause is refused.
package constraint

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/llp/llp/internal/values/input"
	"github.com/llp/llp/internal/values/names"
)

// Scope is what the names in a constraint mean.
type Scope struct {
	Indices *names.List
	// Pair, if set, gives pair(a, b) a meaning: index a has the value position.
	// A position of 0 says that the pair can never be.
	Pair func(a, b string) (index, position int, err error)
	// Advice, if set, says what a name that is no index is instead, or nothing.
	Advice func(name string) string
}

// Unknown words the complaint that name is not an index.
func (s Scope) Unknown(name string) string {
	if s.Advice != nil && s.Advice(name) != "" {
		return fmt.Sprintf("%q is not an index: %s", name, s.Advice(name))
	}
	return s.Indices.Unknown(name, "an index")
}

// Parsed is constraints that have been read but not yet put on a grid of values.
type Parsed struct {
	// Places is the finest decimal place among their numbers.
	Places   int
	Warnings []string

	indices  *names.List
	sources  []Source
	formulas []formula
}

// Source is a constraint as the user wrote it.
type Source struct {
	input.Line
	// Named lists the indices that it mentions.
	Named []int
	// Paired says that it has a pair().
	Paired bool
}

// Set is the conjunction of compiled constraints.
type Set struct {
	Sources []Source
	Rules   []Rule

	indices  *names.List
	formulas []formula
	unit     int // places of one unit
	grid     int // places of a value of G
}

// Parse reads constraints. Its errors are *input.Error, and point at the column.
func Parse(lines []input.Line, scope Scope) (*Parsed, error) {
	all := &Parsed{indices: scope.Indices}
	for _, line := range lines {
		line.Text = norm.NFC.String(line.Text) // as the readers leave names
		p := &parser{line: line, scope: scope}
		f, err := p.constraint()
		if err != nil {
			return nil, err
		}
		slices.Sort(p.named)
		all.sources = append(all.sources, Source{line, slices.Compact(p.named), p.hasPair})
		all.formulas = append(all.formulas, f)
		all.Places = max(all.Places, p.places)
		if p.rounded && len(all.Warnings) == 0 {
			all.Warnings = append(all.Warnings, line.Place+": a number was rounded to nine decimal places")
		}
	}
	return all, nil
}

// Compile returns the rules for a G that counts in 10^-grid. The strict
// comparisons mean by at least 10^-unit.
func (p *Parsed) Compile(unit, grid int) (*Set, error) {
	set := &Set{Sources: p.sources, indices: p.indices, formulas: p.formulas, unit: unit, grid: grid}
	for k, f := range p.formulas {
		c := compiler{set: set, source: k, column: f.then[0].column}
		if err := c.formula(f); err != nil {
			return nil, err
		}
	}
	return set, nil
}

// Empty says whether the set constrains nothing.
func (s *Set) Empty() bool { return len(s.Rules) == 0 }

// Compact returns the rules on just the indices that they name, renumbered from 0,
// and those indices.
func (s *Set) Compact() (*Set, []int) {
	var indices []int
	for _, source := range s.Sources {
		indices = append(indices, source.Named...)
	}
	slices.Sort(indices)
	indices = slices.Compact(indices)
	compact := new(Set)
	for k := range s.Rules {
		compact.Rules = append(compact.Rules, s.Rules[k].renamed(func(i int32) int32 {
			at, _ := slices.BinarySearch(indices, int(i))
			return int32(at)
		}))
	}
	return compact, indices
}

// Quote lists the texts of some of the sources, for a sentence.
func (s *Set) Quote(sources []int) string {
	const most = 8
	var texts []string
	for _, k := range sources[:min(len(sources), most)] {
		texts = append(texts, "`"+strings.TrimSpace(s.Sources[k].Text)+"`")
	}
	if len(sources) > most {
		texts = append(texts, fmt.Sprintf("and %d more", len(sources)-most))
	}
	return strings.Join(texts, ", ")
}

// errorAt returns the error for a byte offset in a constraint, with a caret under it.
func errorAt(line input.Line, offset int, format string, args ...any) error {
	const shown = 60
	before, after := []rune(line.Text[:offset]), []rune(line.Text[offset:])
	column := len(before) + 1
	if len(before) > shown {
		before = append([]rune("..."), before[len(before)-shown:]...)
	}
	if len(after) > shown {
		after = append(after[:shown], []rune("...")...)
	}
	text := strings.NewReplacer("\t", " ", "\n", " ", "\r", " ").Replace(string(before) + string(after))
	return input.Errorf(line.Place, "column %d: %s\n    %s\n    %s^",
		column, fmt.Sprintf(format, args...), text, strings.Repeat(" ", len(before)))
}
