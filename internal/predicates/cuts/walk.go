package cuts

import (
	"slices"

	"github.com/llp/llp/internal/predicates"
	"github.com/llp/llp/internal/predicates/constraint"
)

// push is one advance of a walk, or the one that it could not make.
type push struct {
	host int
	to   int64
	// by is the host whose clock made it, or -1. Then rule is the constraint that did,
	// or nil for the host's own conditions.
	by   int
	rule *constraint.Rule
	// cause is the push that made this one necessary, or nil.
	cause *push
}

// walk follows pushes from host to host in the coordinator. Two hosts that take
// turns at a lock push each other once a turn, which costs a walk two searches and
// the nodes a round of messages. So a walk sets floors when the nodes take long,
// tries the sets of "any K", and retraces an answer to explain it.
type walk struct {
	*course
	rules []constraint.Rule
	g     []int64
	list  *predicates.Queue
	// last, if it is not nil, takes the latest push of each host.
	last []*push
	// stuck is the push that would have passed a top.
	stuck push
}

func newWalk(c *course, rules []constraint.Rule, g []int64) *walk {
	return &walk{course: c, rules: rules, g: g, list: predicates.NewQueue(len(g))}
}

// all raises g to the least solution above it, and says whether there is one. The
// leaders go first: only they can be pushed beyond what a clock asks.
func (w *walk) all(leaders []int) bool {
	everyone := make([]int, len(w.g))
	for host := range everyone {
		if everyone[host] = host; w.g[host] > w.top[host] {
			w.stuck = push{host: host, to: w.g[host], by: -1}
			return false
		}
	}
	return w.among(leaders) && w.among(everyone)
}

// among follows the constraints, and the pushes between some hosts, which are in
// ascending order. It returns false if one of them would pass its top.
func (w *walk) among(hosts []int) bool {
	stairs := make([][]Stair, len(hosts))
	w.list.Clear()
	for position, host := range hosts {
		w.list.Push(int32(position))
		if stairs[position] = w.stairs[host]; len(hosts) < len(w.g) {
			stairs[position] = toward(w.stairs[host], hosts)
		}
	}
	for {
		for w.list.Len() > 0 {
			position := w.list.Pop()
			host := hosts[position]
			if to := w.spans[host].next(w.g[host]); to > w.g[host] && !w.advance(push{host: host, to: to, by: -1}) {
				return false
			}
			for s := range stairs[position] {
				stair := &stairs[position][s]
				if !w.raise(hosts, push{host: int(stair.Peer), to: stair.Known(w.g[host]), by: host}) {
					return false
				}
			}
		}
		for k := range w.rules {
			if rule := &w.rules[k]; !w.raise(hosts, push{host: int(rule.Target), to: rule.Alpha(w.g), by: -1, rule: rule}) {
				return false
			}
		}
		if w.list.Len() == 0 {
			return true
		}
	}
}

// toward returns those of a host's stairs that lead to the given hosts.
func toward(stairs []Stair, hosts []int) (kept []Stair) {
	for _, stair := range stairs {
		if _, found := slices.BinarySearch(hosts, int(stair.Peer)); found {
			kept = append(kept, stair)
		}
	}
	return kept
}

// raise makes a push if it is one, and lists its host if that is among hosts.
func (w *walk) raise(hosts []int, p push) bool {
	if p.to <= w.g[p.host] {
		return true
	}
	if position, found := slices.BinarySearch(hosts, p.host); found {
		w.list.Push(int32(position))
	}
	return w.advance(p)
}

func (w *walk) advance(p push) bool {
	if w.last != nil {
		p.cause = w.cause(p)
	}
	if p.to > w.top[p.host] {
		w.stuck = p
		return false
	}
	if w.g[p.host] = p.to; w.last != nil {
		w.last[p.host] = new(p)
	}
	return true
}

func (w *walk) cause(p push) (cause *push) {
	switch {
	case p.by >= 0:
		return w.last[p.by]
	case p.rule == nil:
		return w.last[p.host]
	}
	p.rule.Reads(func(i int32) {
		if cause == nil {
			cause = w.last[i]
		}
	})
	return cause
}
