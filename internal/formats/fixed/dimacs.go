package fixed

import (
	"github.com/llp/llp/internal/formats/reading"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/text"
)

// DIMACS reads the shortest-path format of the 9th DIMACS Challenge.
func DIMACS(file *text.File, opts *reading.Options) (problem.Instance, error) {
	const header, arc = `"p sp VERTICES ARCS"`, `"a FROM TO WEIGHT"`
	w := newWords(file, opts, "cC#%")
	if w.need("the line %s", header) && (len(w.list) != 4 || string(w.list[0]) != "p" || string(w.list[1]) != "sp") {
		w.fail("expected %s, found %s", header, text.Quote(w.Text))
	}
	g := w.declare(2, 3)
	for w.err == nil && w.Next() {
		if line := w.Text; len(line) > 2 && line[0] == 'a' && line[1] == ' ' && g.addPlain(line[2:]) || !w.split() {
			continue
		}
		if string(w.list[0]) != "a" {
			w.fail("expected %s, found %s", arc, text.Quote(w.Text))
		}
		if w.shape(4, arc) {
			g.add(w, 1)
		}
	}
	return g.Instance, g.finish(w)
}
