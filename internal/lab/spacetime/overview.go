package spacetime

import (
	"github.com/llp/llp/internal/lab/page"
	"github.com/llp/llp/internal/predicates/cuts"
)

// addOverview draws all of each host's events as one bar, with the spans of its
// conditions and the cut. A part of a bar is coloured if the condition holds anywhere in it.
func addOverview(p *page.Page, scene cuts.Scene, lanes []lane) {
	const parts, barHeight, thick = 500, 22, 12
	p.Add(`<section><h2>The whole log</h2><p class="note">Each bar is all of one host's events, from its first to its last.</p>`)
	p.Add(`<div class="lanes whole"><div class="names">`)
	for _, l := range lanes {
		addName(p, scene, l.host)
	}
	p.Add(`</div><svg viewBox="0 0 %d %d" height="%[2]d" preserveAspectRatio="none" role="img" aria-label="The whole log">`, parts, barHeight*len(lanes))
	for row, l := range lanes {
		top, states := row*barHeight+(barHeight-thick)/2, scene.Len(l.host)+1
		p.Add(`<rect class="bar" y="%d" width="%d" height="%d"/>`, top, parts, thick)
		conditions := about(scene, l.host)
		for n, c := range conditions {
			held, height := make([]bool, parts), float64(thick)/float64(len(conditions))
			for first, last := range runs(scene.Conditions[c].Holds[l.host]) {
				for part := first * parts / states; part*states < (last+1)*parts; part++ {
					held[part] = true
				}
			}
			for first, last := range runs(held) {
				p.Add(`<rect class="c%d" x="%d" y="%.1f" width="%d" height="%.1f"/>`, c%colours, first, float64(top)+float64(n)*height, last-first+1, height)
			}
		}
	}
	p.Add(`<polyline class="cut" points="`)
	for row, l := range lanes {
		x := (float64(scene.Cut[l.host]) + 0.5) * parts / float64(scene.Len(l.host)+1)
		p.Add("%.1f,%d %.1f,%d ", x, row*barHeight+4, x, (row+1)*barHeight-4)
	}
	p.Add("\"/></svg></div></section>\n")
}
