package llp

import (
	"cmp"
	"slices"

	"github.com/llp/llp/internal/predicates/market"
)

// Marriage asks for a stable matching. Its indices are the proposers.
type Marriage struct {
	Proposers, Receivers []List
	// Capacity has the seats of each receiver that does not have just one.
	Capacity map[string]int
	// Priority lists all proposers, best first, for each receiver or supervisor whose own list is empty.
	Priority    []string
	Supervisors []Supervisor
}

// List is whom one party will take, best first.
type List struct {
	Name    string
	Prefers []string
}

// Supervisor is a limit across several receivers. They use its list, and so are not in Marriage.Receivers.
type Supervisor struct {
	Name               string
	Capacity           int
	Receivers, Prefers []string
}

// Problem returns the instance as a problem. [Solve] reports any mistake in it.
func (m Marriage) Problem() *Problem {
	d := newDocument("marriage")
	lists := func(key, field string, lists []List) {
		d.object(key, field, len(lists), func(k int) { d.member(lists[k].Name, names(lists[k].Prefers)) })
	}
	lists("proposers", "Proposers", m.Proposers)
	lists("receivers", "Receivers", m.Receivers)
	d.capacity(m.Capacity)
	if len(m.Priority) > 0 {
		d.field("priority", "Priority", m.Priority)
	}
	if len(m.Supervisors) > 0 {
		d.object("supervisors", "Supervisors", len(m.Supervisors), func(k int) {
			s := m.Supervisors[k]
			d.member(s.Name, map[string]any{"capacity": s.Capacity, "receivers": names(s.Receivers), "prefers": names(s.Prefers)})
		})
	}
	return d.problem()
}

// Paths asks for the least cost of reaching each vertex. Its indices are the vertices,
// in the order in which the edges name them.
type Paths struct {
	// Source is the first vertex named if it is empty.
	Source     string
	Edges      []Edge
	Undirected bool
}

// Edge leads from one vertex to another.
type Edge struct {
	From, To string
	Weight   float64
}

// Problem returns the instance as a problem. [Solve] reports any mistake in it.
func (p Paths) Problem() *Problem {
	d := newDocument("paths")
	if d.field("directed", "Undirected", !p.Undirected); p.Source != "" {
		d.field("source", "Source", p.Source)
	}
	d.list("edges", "Edges", len(p.Edges), func(k int) { d.put([]any{p.Edges[k].From, p.Edges[k].To, p.Edges[k].Weight}) })
	return d.problem()
}

// Market asks for clearing prices, and a best assignment. Its indices are the items.
type Market struct {
	// Valuations lists the pairs that are allowed.
	Valuations []Valuation
	// Capacity has the seats of each item that does not have just one.
	Capacity map[string]int
	// Minimize says that the values are costs.
	Minimize bool
	// Partial places as many bidders as can be, where not all can.
	Partial bool
}

// Valuation is what an item is worth to a bidder.
type Valuation struct {
	Bidder, Item string
	Value        float64
}

// Problem returns the instance as a problem. [Solve] reports any mistake in it.
func (m Market) Problem() *Problem {
	first, order := map[string]int{}, make([]int, len(m.Valuations))
	for k, v := range m.Valuations {
		order[k], first[v.Bidder] = k, cmp.Or(first[v.Bidder], k+1)
	}
	slices.SortStableFunc(order, func(a, b int) int { return first[m.Valuations[a].Bidder] - first[m.Valuations[b].Bidder] })
	d := newDocument("market")
	d.line("Valuations", -1, `,"valuations": {`)
	for at, k := range order {
		v := m.Valuations[k]
		if d.line("Valuations", k, ""); first[v.Bidder] != k+1 {
			d.text.WriteString(",")
		} else {
			if at > 0 {
				d.text.WriteString("},")
			}
			d.put(v.Bidder)
			d.text.WriteString(": {")
		}
		d.member(v.Item, v.Value)
	}
	if d.text.WriteString("}"); len(order) > 0 {
		d.text.WriteString("}")
	}
	d.capacity(m.Capacity)
	p := d.problem()
	if in, ok := p.statement.Instance.(*market.Instance); ok {
		in.Minimize, in.Partial = m.Minimize, m.Partial
	}
	return p
}

// Jobs asks for the earliest time at which each job can end. Its indices are the jobs.
type Jobs []Job

// Job is a piece of work, and what it waits for.
type Job struct {
	Name     string
	Duration float64
	After    []Link
}

// Link makes a job wait for an earlier one.
type Link struct {
	Job string
	// Kind is "FS" if empty, for finish to start; or "SS", "FF" or "SF".
	Kind string
	// Lag may be negative.
	Lag float64
}

// Problem returns the instance as a problem. [Solve] reports any mistake in it.
func (jobs Jobs) Problem() *Problem {
	d := newDocument("jobs")
	d.object("jobs", "Jobs", len(jobs), func(k int) {
		after := []any{}
		for _, link := range jobs[k].After {
			after = append(after, map[string]any{"job": link.Job, "link": cmp.Or(link.Kind, "FS"), "lag": link.Lag})
		}
		d.member(jobs[k].Name, map[string]any{"duration": jobs[k].Duration, "after": after})
	})
	return d.problem()
}

// Prefix asks, at each place, for the sum of the values before it.
type Prefix []float64

// Problem returns the instance as a problem. [Solve] reports any mistake in it.
func (p Prefix) Problem() *Problem {
	d := newDocument("prefix")
	d.list("values", "Prefix", len(p), func(k int) { d.put(p[k]) })
	return d.problem()
}

// System names variables, which start at 0. [Problem.Where] states the whole predicate.
type System []string

// Problem returns the instance as a problem. [Solve] reports any mistake in it.
func (s System) Problem() *Problem {
	d := newDocument("system")
	d.list("variables", "System", len(s), func(k int) { d.put(s[k]) })
	return d.problem()
}
