// Package spacetime draws the answer of detect as one HTML page that works
// offline: the events of a log around the cut, and where each condition holds.
// However long the log, the page has a bounded size.
package spacetime

import (
	_ "embed"
	"io"

	"github.com/llp/llp/internal/formats/result"
	"github.com/llp/llp/internal/lab/page"
	"github.com/llp/llp/internal/predicates/cuts"
)

var (
	//go:embed spacetime.css
	style string
	//go:embed spacetime.js
	script string
)

const (
	maxRows = 500
	// colours is how many of them the style has for conditions.
	colours = 5
)

// Write writes the page for a verdict on a log. The title names the log.
func Write(w io.Writer, title string, problem *cuts.Problem, found *result.Result) error {
	g, status, class := cutOf(found), "no such cut", "infeasible"
	if g != nil {
		status, class = "cut found", "solved"
	}
	scene := problem.Scene(g)
	p := page.New(title+": "+status, style)
	p.Add(`<h1>%s<span class="badge %s">%s</span></h1>`, title, class, status)
	if found.Read != nil {
		p.Add("\n<p class=\"note\">%s</p>", found.Read)
	}
	p.Add("\n<ul class=\"legend\">")
	for k, c := range scene.Conditions {
		p.Add(`<li><i class="c%d"></i><code>%s</code></li>`, k%colours, c.Text)
	}
	p.Add("</ul>\n")
	for _, warning := range scene.Warnings {
		p.Add("<p class=\"warning\">%s</p>\n", warning)
	}
	for _, line := range found.Answer.Summary {
		p.Add("<p>%s</p>\n", line)
	}
	if g == nil {
		addReason(p, found.Reason, scene.Pushes)
	}
	lanes := newLanes(scene)
	addDiagram(p, scene, lanes, g != nil)
	addOverview(p, scene, lanes)
	if g != nil {
		p.Add("<section><h2>Each host's last event in the cut</h2>")
		p.Table(found.Answer, maxRows)
		for _, line := range found.Explanation {
			p.Add("<p>%s</p>\n", line)
		}
		p.Add("</section>\n")
	}
	if err := p.Script(script, nil); err != nil {
		return err
	}
	return p.Finish(w)
}

// cutOf returns the cut of a result, or nil.
func cutOf(found *result.Result) (g []int64) {
	for host := 0; found.Values != nil && host < found.Indices.Len(); host++ {
		g = append(g, found.Values(host).Units)
	}
	return g
}

func addReason(p *page.Page, reason string, pushes []string) {
	p.Add("<section><h2>Why there is none</h2><p>Infeasible: %s.</p>\n", page.Shorten(reason, 3000))
	if len(pushes) > 0 {
		p.Add("<details><summary>The last pushes, the latest first</summary><ol>")
		for _, push := range pushes {
			p.Add("<li>%s</li>", push)
		}
		p.Add("</ol></details>")
	}
	p.Add("</section>\n")
}
