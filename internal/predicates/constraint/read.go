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
	all := &Parsed{written: written{scope: scope, lines: lines, sources: make([]source, len(lines)), starts: make([]int32, len(lines)+1)}}
	shares, err := inShares(len(lines), func(from, to int) (share, error) { return all.parse(from, to) })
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
func (w *written) parse(from, to int) (share, error) {
	s, p := share{named: make([]int32, 0, 2*(to-from))}, new(parser)
	for k := from; k < to; k++ {
		*p = parser{line: w.lines[k], scope: w.scope, named: p.named[:0], reusable: p.reusable}
		if w.sources[k] = p.usual(); w.sources[k].op == noSign {
			f, err := w.read(p, k)
			if err != nil {
				return s, err
			}
			if w.sources[k] = newSource(f, p.hasPair, len(w.lines) <= mostKept); w.sources[k].formula != nil {
				p.reusable = p.spare
			}
		}
		slices.Sort(p.named)
		named := slices.Compact(p.named)
		w.starts[k+1] = int32(len(named))
		if s.named, s.places = append(s.named, named...), max(s.places, p.places); p.rounded && s.rounded == "" {
			s.rounded = p.line.Where() + ": a number was rounded to nine decimal places"
		}
	}
	return s, nil
}

// read parses source k. The formula lasts until the parser's next read.
func (w *written) read(p *parser, k int) (formula, error) {
	if len(p.reusable.terms) < 16 || len(p.reusable.comparisons) < 2 {
		p.reusable = spare{make([]multiple, 64), make([]comparison, 16)}
	}
	*p = parser{line: w.lines[k], scope: w.scope, named: p.named[:0], spare: p.reusable, reusable: p.reusable}
	return p.constraint()
}

// formula returns what a source says, reading it again if it was not kept.
func (w *written) formula(p *parser, k int) formula {
	if f := w.sources[k].formula; f != nil {
		return *f
	}
	f, _ := w.read(p, k) // it was read before
	return f
}

// Compile returns the rules for a G that counts in 10^-grid. The strict
// comparisons mean by at least 10^-unit.
func (p *Parsed) Compile(unit, grid int) (*Set, error) {
	set := &Set{Rules: make([]Rule, len(p.sources)), written: p.written, unit: unit, grid: grid}
	// Where there is a rule for each source, as is usual, the shares fill set.Rules in place.
	var uneven atomic.Bool
	shares, err := inShares(len(p.sources), func(from, to int) (rules []Rule, err error) {
		own, reader := *set, new(parser)
		own.Rules = set.Rules[from:from:to]
		for k := from; k < to && err == nil; k++ {
			err = own.compile(reader, k)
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
func (s *Set) compile(p *parser, k int) error {
	if source := &s.sources[k]; source.op != noSign {
		if rules, fits := source.links(s.Rules, k, s.unit, s.grid); fits {
			s.Rules = rules
			return nil
		}
	}
	f := s.formula(p, k)
	c := compiler{set: s, source: k, column: f.then[0].column}
	return c.formula(f)
}
