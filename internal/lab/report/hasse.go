package report

import (
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/llp/llp/internal/formats/output"
	"github.com/llp/llp/internal/formats/result"
	"github.com/llp/llp/internal/lab/page"
)

const (
	// maxElements is the most elements in a Hasse diagram.
	maxElements = 400
	// maxBends bounds the places kept free for covers that skip levels.
	maxBends = 10_000
	// A box has room for lineLength characters on each line. The rest are in pixels.
	lineLength           = 24
	boxWidth, lineHeight = 176, 15
	gapAcross, gapUp     = 18, 38
)

const hasseStyle = `.hasse line { stroke: var(--control); stroke-width: 1.5; }
.hasse rect { fill: #eef4fd; stroke: var(--state); }
.hasse .bottom rect { fill: #e1f5ec; stroke: var(--advance); }
.hasse text { fill: var(--ink); font-size: 12px; text-anchor: middle; }
.hasse .name { font-weight: 600; }
#bottom table { width: auto; min-width: 320px; }
`

// Slice writes the page with the Hasse diagram of a slice.
func Slice(w io.Writer, title string, s *result.Slice) error {
	p := page.New(title+": slice", hasseStyle)
	p.Add(`<h1>%s<span class="badge solved">slice</span></h1>`, title)
	p.Add(`<p class="note">%s · %s · %s</p>`, s.Bottom.Problem,
		counted(len(s.Elements), "join-irreducible solution", "join-irreducible solutions"), counted(len(s.Covers), "cover", "covers"))
	p.Add(`<section><h2>Hasse diagram</h2><p class="note">Each solution is the bottom joined with a set of elements that holds all that lie below them. A box says what its element changes.</p>`)
	if len(s.Elements) == 0 {
		p.Add("<p>The bottom is the only solution.</p>")
	}
	drawn := lowest(s, maxElements)
	if len(drawn.Elements) < len(s.Elements) {
		p.Add(`<p class="warning">Only the first %d elements are drawn; --format dot gives them all.</p>`, maxElements)
	}
	addHasse(p, drawn)
	p.Add("</section>\n<section id=\"bottom\"><h2>The bottom: the least solution</h2>")
	addAnswer(p, s.Bottom)
	p.Add("</section>\n")
	return p.Finish(w)
}

// EmptySlice writes the page for the slice of an infeasible instance.
func EmptySlice(w io.Writer, title string, refuted *result.Result) error {
	p := page.New(title+": infeasible", "")
	p.Add(`<h1>%s<span class="badge infeasible">infeasible</span></h1><section><h2>There is no solution to draw</h2>`, title)
	addAnswer(p, refuted)
	p.Add("</section>\n")
	return p.Finish(w)
}

// lowest returns the first elements of a slice, which hold all that lie below them.
func lowest(s *result.Slice, most int) *result.Slice {
	covers := slices.DeleteFunc(slices.Clone(s.Covers), func(cover [2]int) bool { return cover[1] >= most })
	return &result.Slice{Bottom: s.Bottom, Elements: s.Elements[:min(most, len(s.Elements))], Covers: covers}
}

// box is an element, the bottom, or without a name a bend in a cover. Its place is
// the middle of its upper edge.
type box struct {
	name, label string
	lines       []string
	below       []*box
	level       int
	x, y        float64
	height      float64
}

func (b *box) width() float64 {
	if b.name == "" {
		return 0
	}
	return boxWidth
}

// boxes returns the bottom, then the elements.
func boxes(s *result.Slice) []*box {
	all := []*box{{name: "bottom", label: "the least solution"}}
	for e, label := range output.SliceLabels(s) {
		all = append(all, &box{name: "element " + strconv.Itoa(e), label: label, lines: wrap(label)})
	}
	for _, cover := range s.Covers {
		all[cover[1]+1].below = append(all[cover[1]+1].below, all[cover[0]+1])
	}
	for _, b := range all[1:] {
		if b.below == nil {
			b.below = []*box{all[0]}
		}
		for _, lower := range b.below {
			b.level = max(b.level, lower.level+1)
		}
	}
	for _, b := range all {
		b.height = float64(lineHeight*(len(b.lines)+1) + 10)
	}
	return append(all, bends(all)...)
}

// bends leads each cover through the levels that it skips. Drawn straight, it could
// pass behind a box and seem to end there.
func bends(all []*box) (added []*box) {
	for _, b := range all {
		for k, lower := range b.below {
			for level := lower.level + 1; level < b.level && len(added) < maxBends; level++ {
				b.below[k] = &box{level: level, below: []*box{b.below[k]}}
				added = append(added, b.below[k])
			}
		}
	}
	return added
}

func wrap(label string) (lines []string) {
	const maxLines = 9
	for _, change := range strings.SplitAfterN(label, ", ", maxLines) {
		if last := len(lines) - 1; last >= 0 && utf8.RuneCountInString(lines[last]+change) <= lineLength {
			lines[last] += change
		} else {
			lines = append(lines, page.Shorten(change, lineLength))
		}
	}
	return lines
}

// arrange places the boxes level by level, each as near as it can be to the middle
// of those that it covers, and returns the size of the drawing.
func arrange(all []*box) (width, height float64) {
	const pitch = boxWidth + gapAcross
	var levels [][]*box
	for _, b := range all {
		if b.level == len(levels) {
			levels = append(levels, nil)
		}
		levels[b.level] = append(levels[b.level], b)
	}
	var left, right float64
	for _, level := range levels {
		var tallest, pushed float64
		for _, b := range level {
			for _, lower := range b.below {
				b.x += lower.x / float64(len(b.below))
			}
			tallest = max(tallest, b.height)
		}
		slices.SortStableFunc(level, func(a, b *box) int { return cmp.Compare(a.x, b.x) })
		for k, b := range level[1:] {
			push := max(level[k].x+(level[k].width()+b.width())/2+gapAcross-b.x, 0)
			b.x, pushed = b.x+push, pushed+push
		}
		height += tallest + gapUp
		for _, b := range level {
			if b.name == "" {
				b.height = tallest
			}
			b.x, b.y = b.x-pushed/float64(len(level)), height-(tallest-b.height)/2
			left, right = min(left, b.x), max(right, b.x)
		}
	}
	for _, b := range all {
		b.x, b.y = b.x-left+pitch/2, height-b.y+gapUp/2
	}
	return right - left + pitch, height
}

func addHasse(p *page.Page, s *result.Slice) {
	all := boxes(s)
	width, height := arrange(all)
	p.Add(`<div class="figure"><svg class="hasse" role="img" aria-label="Hasse diagram" width="%.0f" height="%.0f">`, width, height)
	for _, b := range all {
		for _, lower := range b.below {
			p.Add(`<line x1="%.0f" y1="%.0f" x2="%.0f" y2="%.0f"/>`, b.x, b.y+b.height, lower.x, lower.y)
		}
	}
	for _, b := range all {
		if b.name == "" {
			p.Add(`<line x1="%.0f" y1="%.0f" x2="%.0[1]f" y2="%.0[3]f"/>`, b.x, b.y, b.y+b.height)
			continue
		}
		class, _, _ := strings.Cut(b.name, " ")
		p.Add("\n"+`<g class="%s" transform="translate(%.0f %.0f)"><title>%s</title>`, class, b.x, b.y, page.Shorten(b.label, 1000))
		p.Add(`<rect x="%d" width="%d" height="%.0f" rx="6"/><text class="name" y="17">%s</text>`, -boxWidth/2, boxWidth, b.height, b.name)
		for k, line := range b.lines {
			p.Add(`<text y="%d">%s</text>`, 17+lineHeight*(k+1), line)
		}
		p.Add("</g>")
	}
	p.Add("</svg></div>\n")
}
