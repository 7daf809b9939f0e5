package spacetime

import (
	"fmt"
	"math"
	"slices"

	"github.com/llp/llp/internal/lab/page"
	"github.com/llp/llp/internal/predicates/cuts"
)

// Sizes in pixels.
const (
	laneHeight = 46
	headroom   = 22
	// leastSide has room for an event's text, and fullWidth is what a wide page has.
	leastSide = 380
	fullWidth = 1080
	dot       = 4.5
)

type diagram struct {
	*page.Page
	cuts.Scene
	lanes []lane
	// cut is the x of the line, and step the width of a column.
	cut, step, width int
}

func addDiagram(p *page.Page, scene cuts.Scene, lanes []lane, found bool) {
	left, right := 1, 1
	for _, l := range lanes {
		for _, column := range l.column {
			left, right = max(left, -column), max(right, column)
		}
	}
	d := diagram{Page: p, Scene: scene, lanes: lanes, step: min(max(fullWidth/(left+right+1), 22), 110)}
	d.cut = max(left*d.step+d.step/2, leastSide)
	d.width = d.cut + max(right*d.step+d.step/2, leastSide)
	heading, line := "Around the cut", "the cut"
	if !found {
		heading, line = "Where the search ended", "the last cut tried"
	}
	p.Add(`<section><h2>%s</h2><p class="note">Time runs to the right. A dot is an event, an arrow is a message, and a coloured band `+
		`is where a condition holds. No arrow crosses the line leftward, so the hosts could all have been there at the same moment.`, heading)
	if len(lanes) < len(scene.Cut) {
		p.Add(" These are %d of the %s hosts.", len(lanes), page.Count(len(scene.Cut)))
	}
	p.Add("</p>\n<p id=\"picked\" aria-live=\"polite\">Point at an event, or tap it, to read it.</p>\n<div class=\"lanes\"><div class=\"names\">")
	for _, l := range lanes {
		addName(p, scene, l.host)
	}
	height := headroom + laneHeight*len(lanes)
	p.Add(`</div><div class="figure" id="diagram" data-cut="%d"><svg width="%d" height="%d" role="img" aria-label="%s">`, d.cut, d.width, height, heading)
	p.Add(`<defs><marker id="head" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 0L8 4L0 8z"/></marker></defs>`)
	p.Add(`<rect class="past" width="%d" height="%d"/>`, d.cut, height)
	for _, draw := range []func(row int){d.bands, d.messages, d.events} {
		for row := range lanes {
			draw(row)
		}
	}
	p.Add(`<path class="cut" d="M%d 18V%d"/><text class="cut" x="%[1]d" y="13">%[3]s</text></svg></div></div></section>`+"\n", d.cut, height, line)
}

func addName(p *page.Page, scene cuts.Scene, host int) {
	class := "free"
	if host == scene.Stuck {
		class = "stuck"
	} else if scene.Bound[host] {
		class = "bound"
	}
	name := page.Shorten(scene.Hosts.At(host), 200)
	p.Add(`<div class="%s" title="%s">%[2]s</div>`, class, name)
}

func y(row int) int { return headroom + row*laneHeight + 30 }

// x returns where an event is, or the edge beyond which it lies.
func (d *diagram) x(l *lane, k int64) int {
	switch {
	case k <= l.low:
		return 0
	case k > l.high:
		return d.width
	}
	column := l.column[k-l.low-1]
	if column < 0 {
		return d.cut + column*d.step + d.step/2
	}
	return d.cut + column*d.step - d.step/2
}

// bands draws a lane, and the conditions on it. Where events are left out, the
// lane is dotted, and no band claims to know the state.
func (d *diagram) bands(row int) {
	l := &d.lanes[row]
	from, to := 0, d.width
	if l.low > 0 {
		from = max(d.x(l, l.low+1)-d.step/2, 0)
	}
	if l.high < d.Log.Len(l.host) {
		to = min(d.x(l, l.high)+d.step/2, d.width)
	}
	const thick = 16
	conditions := about(d.Scene, l.host)
	for n, c := range conditions {
		height := float64(thick) / float64(len(conditions))
		for first, last := range runs(d.Conditions[c].Holds[l.host][l.low : l.high+1]) {
			left, right := max(d.x(l, l.low+first), from), min(d.x(l, l.low+last+1), to)
			d.Add(`<rect class="c%d" x="%d" y="%.1f" width="%d" height="%.1f"/>`, c%colours, left, float64(y(row)-thick/2)+float64(n)*height, right-left, height)
		}
	}
	d.Add(`<path class="lane more" d="M0 %dH%d"/><path class="lane" d="M%d %[1]dH%[4]d"/>`+"\n", y(row), d.width, from, to)
}

// about returns the positions of the conditions that are about a host.
func about(scene cuts.Scene, host int) (positions []int) {
	for k, c := range scene.Conditions {
		if c.Holds[host] != nil {
			positions = append(positions, k)
		}
	}
	return positions
}

// runs yields the first and the last position of each run of true.
func runs(holds []bool) func(yield func(first, last int64) bool) {
	return func(yield func(int64, int64) bool) {
		for k := 0; k < len(holds); k++ {
			first := k
			for k < len(holds) && holds[k] {
				k++
			}
			if k > first && !yield(int64(first), int64(k-1)) {
				return
			}
		}
	}
}

// messages draws the arrows into a lane. One from an event that is not drawn is a stub.
func (d *diagram) messages(row int) {
	l := &d.lanes[row]
	for k := l.low + 1; k <= l.high; k++ {
		for _, sender := range senders(d.Log, event{l.host, k}) {
			x2, y2 := float64(d.x(l, k)), float64(y(row))
			x1, y1, class := x2-10, y2+18, "message stub"
			if from := slices.IndexFunc(d.lanes, func(l lane) bool { return l.host == sender.host }); from >= 0 && d.lanes[from].has(sender.k) {
				x1, y1, class = float64(d.x(&d.lanes[from], sender.k)), float64(y(from)), "message"
			}
			short := 1 - (dot+1)/math.Hypot(x2-x1, y2-y1)
			d.Add(`<path class="%s" d="M%.0f %.0fL%.1f %.1f"><title>from %s</title></path>`, class, x1, y1, x1+(x2-x1)*short, y1+(y2-y1)*short, d.describe(sender))
		}
	}
}

// events draws a lane's dots, and the texts of the two between which the cut passes.
func (d *diagram) events(row int) {
	l := &d.lanes[row]
	last := d.Cut[l.host]
	for k := l.low + 1; k <= l.high; k++ {
		class, label := "later", fmt.Sprintf("%d: %s", k, page.Shorten(d.Says(l.host, k), 52))
		switch {
		case k == last:
			class = "last"
			d.Add(`<text class="last" x="%d" y="%d">%s</text>`, d.cut-8, y(row)-13, label)
		case k == last+1:
			d.Add(`<text x="%d" y="%d">%s</text>`, d.cut+8, y(row)-13, label)
		case k < last:
			class = "earlier"
		}
		d.Add(`<circle class="%s" cx="%d" cy="%d" r="%g" tabindex="0"><title>%s</title></circle>`+"\n", class, d.x(l, k), y(row), dot, d.describe(event{l.host, k}))
	}
	if last == d.Log.Len(l.host) {
		d.Add(`<text x="%d" y="%d">no more events</text>`, d.cut+8, y(row)-13)
	}
}

func (d *diagram) describe(e event) string {
	return fmt.Sprintf("event %d of %s, %s: %s", e.k, page.Shorten(d.Hosts.At(e.host), 60), d.Line(e.host, e.k), page.Shorten(d.Says(e.host, e.k), 300))
}
