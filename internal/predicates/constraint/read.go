package constraint

import (
	"cmp"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/text/unicode/norm"

	"github.com/llp/llp/internal/values/input"
)

// inShares divides count sources among the cores, and returns what each share gave, in
// order. The error is that of the first source that has one.
func inShares[T any](count int, do func(from, to int) (T, error)) ([]T, error) {
	shares := min(runtime.GOMAXPROCS(0), 1+count/bulk)
	results, errs := make([]T, shares), make([]error, shares)
	var running sync.WaitGroup
	for k := range shares {
		running.Go(func() { results[k], errs[k] = do(count*k/shares, count*(k+1)/shares) })
	}
	running.Wait()
	return results, cmp.Or(errs...)
}

// Parse reads constraints. Its errors are *input.Error, and point at the column.
func Parse(lines []input.Line, scope Scope) (*Parsed, error) {
	if slices.ContainsFunc(lines, func(line input.Line) bool { return norm.NFC.QuickSpanString(line.Text) < len(line.Text) }) {
		lines = slices.Clone(lines)
		for k := range lines {
			lines[k].Text = norm.NFC.String(lines[k].Text) // as the readers leave names
		}
	}
	all := &Parsed{written: written{indices: scope.Indices, lines: lines, sources: make([]source, len(lines)), starts: make([]int32, len(lines)+1)}}
	shares, err := inShares(len(lines), func(from, to int) (share, error) { return all.parse(from, to, scope) })
	if err != nil {
		return nil, err
	}
	for _, s := range shares {
		if all.named, all.Places = append(all.named, s.named...), max(all.Places, s.places); s.rounded != "" && all.Warnings == nil {
			all.Warnings = []string{s.rounded}
		}
	}
	for k := range lines {
		all.starts[k+1] += all.starts[k]
	}
	return all, nil
}

// share is what a run of sources adds to a Parsed.
type share struct {
	named   []int32
	places  int
	rounded string
}

// parse reads a run of sources. It leaves in starts how many indices each names.
func (w *written) parse(from, to int, scope Scope) (share, error) {
	s, p := share{named: make([]int32, 0, 2*(to-from))}, new(parser)
	for k := from; k < to; k++ {
		before := p.spare
		*p = parser{line: w.lines[k], scope: scope, named: p.named[:0], spare: before}
		f, err := p.constraint()
		if err != nil {
			return s, err
		}
		slices.Sort(p.named)
		named := slices.Compact(p.named)
		w.sources[k], w.starts[k+1] = newSource(f, p.hasPair), int32(len(named))
		if w.sources[k].formula == nil && len(before.terms) >= len(p.terms) && len(before.comparisons) > len(p.comparisons) {
			p.spare = before
		}
		if s.named, s.places = append(s.named, named...), max(s.places, p.places); p.rounded && s.rounded == "" {
			s.rounded = p.line.Place + ": a number was rounded to nine decimal places"
		}
	}
	return s, nil
}

// Compile returns the rules for a G that counts in 10^-grid. The strict
// comparisons mean by at least 10^-unit.
func (p *Parsed) Compile(unit, grid int) (*Set, error) {
	set := &Set{Rules: make([]Rule, len(p.sources)), written: p.written, unit: unit, grid: grid}
	// Where there is a rule for each source, as is usual, the shares fill set.Rules in place.
	var uneven atomic.Bool
	shares, err := inShares(len(p.sources), func(from, to int) (rules []Rule, err error) {
		own := *set
		own.Rules = set.Rules[from:from:to]
		for k := from; k < to && err == nil; k++ {
			err = own.compile(k)
		}
		if len(own.Rules) != to-from || cap(own.Rules) != to-from {
			uneven.Store(true)
		}
		return own.Rules, err
	})
	if err != nil {
		return nil, err
	}
	if uneven.Load() {
		set.Rules = slices.Concat(shares...)
	}
	return set, nil
}

// compile adds the rules of one source.
func (s *Set) compile(k int) error {
	f := s.sources[k].formula
	if f == nil {
		if rules, fits := s.sources[k].links(s.Rules, k, s.unit, s.grid); fits {
			s.Rules = rules
			return nil
		}
		again, _ := (&parser{line: s.lines[k], scope: Scope{Indices: s.indices}}).constraint() // it was read before
		f = &again
	}
	c := compiler{set: s, source: k, column: f.then[0].column}
	return c.formula(*f)
}
