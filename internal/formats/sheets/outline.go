package sheets

import (
	"slices"

	"github.com/llp/llp/internal/formats/reading"
	"github.com/llp/llp/internal/predicates/jobs"
)

// outline is the summary tasks of a plan. A nil outline has none.
type outline struct {
	parents []int
	// leaves holds the plain tasks under each summary, at any depth.
	leaves map[int][]int
}

func newOutline(parents []int) *outline {
	if parents == nil {
		return nil
	}
	o := &outline{parents, map[int][]int{}}
	for _, parent := range parents {
		o.leaves[parent] = nil
	}
	for j := range parents {
		for above := parents[j]; above >= 0 && !o.isSummary(j); above = parents[above] {
			o.leaves[above] = append(o.leaves[above], j)
		}
	}
	return o
}

func (o *outline) isSummary(job int) bool {
	if o == nil {
		return false
	}
	_, summary := o.leaves[job]
	return summary
}

// within says whether a job is under a summary.
func (o *outline) within(job, summary int) bool {
	for job >= 0 && o.parents[job] != summary {
		job = o.parents[job]
	}
	return job >= 0
}

// expand restates the links of summary tasks as links of plain ones. A summary takes
// no time and follows its tasks, and what holds back its start holds back each of them.
func (o *outline) expand(t *reading.Table, in *jobs.Instance) error {
	if o == nil {
		return nil
	}
	stated := *in
	in.From, in.To, in.Links, in.Lags.Units = nil, nil, nil, nil
	add := func(from, to int, link jobs.Link, lag int64) {
		in.AddLink(from, to, link)
		in.Lags.Units = append(in.Lags.Units, lag)
	}
	behind := map[int][]int{} // for each job, those that it cannot start before
	for e, link := range stated.Links {
		if to := int(stated.To[e]); (link == jobs.FS || link == jobs.SS) && stated.Lags.Units[e] >= 0 {
			behind[to] = append(behind[to], int(stated.From[e]))
		}
	}
	for e, link := range stated.Links {
		from, to := int(stated.From[e]), int(stated.To[e])
		if o.within(from, to) || o.within(to, from) {
			return t.File.Errorf(t.Rows[to].Line, "%q and %q are linked, but one is a summary of the other; if the rows are no outline, give --columns level=none", t.Names.At(from), t.Names.At(to))
		}
		if o.isSummary(from) && (link == jobs.SS || link == jobs.SF) {
			first := o.firstTasks(from, behind)
			if len(first) != 1 {
				return t.File.Errorf(t.Rows[to].Line, "a link from the start of the summary task %q is not supported, since more than one of its tasks could start first; link to one of them", t.Names.At(from))
			}
			from = first[0]
		}
		held := []int{to}
		if o.isSummary(to) && (link == jobs.FS || link == jobs.SS) {
			held = o.leaves[to]
		}
		if len(in.From)+len(held) > reading.MaxEdges {
			return t.File.Errorf(t.Rows[to].Line, "the links of the summary tasks are past the limit of %d", reading.MaxEdges)
		}
		for _, job := range held {
			add(from, job, link, stated.Lags.Units[e])
		}
	}
	for j, parent := range o.parents {
		if parent >= 0 {
			add(j, parent, jobs.FS, 0)
		}
	}
	return nil
}

// firstTasks returns those tasks of a summary that no link holds behind another of its tasks.
func (o *outline) firstTasks(summary int, behind map[int][]int) []int {
	inside := func(job int) bool { return o.within(job, summary) }
	return slices.DeleteFunc(slices.Clone(o.leaves[summary]), func(job int) bool {
		for job != summary && !slices.ContainsFunc(behind[job], inside) {
			job = o.parents[job]
		}
		return job != summary
	})
}
