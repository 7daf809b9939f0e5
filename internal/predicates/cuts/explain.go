package cuts

import (
	"fmt"
	"slices"
	"strings"

	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/text"
)

// retrace walks from the empty cut, and keeps the causes. Unlike the order in which
// the nodes advanced, they are the same on every engine.
func (p *Problem) retrace() (w *walk, found bool) {
	w = newWalk(p.forward, p.Rules.Rules, p.Program.Start())
	w.last = make([]*push, len(w.g))
	return w, w.all(p.leaders())
}

// Explain implements problem.Problem.
func (p *Problem) Explain(g []int64, host int) []string {
	const steps = 6
	if g[host] == 0 {
		return []string{"a cut cannot hold fewer events than none"}
	}
	w, _ := p.retrace()
	return p.chain(w.last[host], steps)
}

// chain words a push and then its causes, up to a number of steps.
func (p *Problem) chain(at *push, steps int) (lines []string) {
	for ; at != nil && len(lines) < steps; at = at.cause {
		lines = append(lines, p.step(at))
	}
	if earlier := len(causes(at)); earlier > 0 {
		lines = append(lines, "and so on, for "+counted(earlier, "earlier step"))
	}
	return lines
}

func causes(at *push) (all []*push) {
	for ; at != nil; at = at.cause {
		all = append(all, at)
	}
	return all
}

func (p *Problem) step(at *push) string {
	needs := "the cut needs " + p.event(at.host, at.to)
	switch {
	case at.by >= 0:
		return fmt.Sprintf("%s, which happened before event %d of %s", needs, at.cause.to, p.Names.At(at.by))
	case at.rule != nil:
		return fmt.Sprintf("%s, by the constraint %s", needs, p.Rules.Quote([]int{at.rule.Source}))
	case at.cause == nil:
		return needs + ", where that host's condition first holds"
	}
	return fmt.Sprintf("%s, where that host's condition next holds after event %d", needs, at.cause.to)
}

// event names event k of a host, with its line and text.
func (p *Problem) event(host int, k int64) string {
	return fmt.Sprintf("event %d of %s (%s: %s)", k, p.Names.At(host), p.in.Line(host, k), text.Quote(p.in.Says(host, k)))
}

// demand quotes the conditions that must hold at a host, as one.
func (p *Problem) demand(host int) string {
	var quoted []string
	for _, c := range p.binding[host] {
		quoted = append(quoted, "`"+c.What+"`")
	}
	return strings.Join(quoted, " with ")
}

// ranOut says why a walk is stuck, and what kept pushing it there.
func (p *Problem) ranOut(w *walk) string {
	const steps = 3
	stuck := &w.stuck
	host, name, spans := stuck.host, p.Names.At(stuck.host), &w.spans[stuck.host]
	var reason string
	switch own := stuck.by < 0 && stuck.rule == nil; {
	case stuck.rule != nil && stuck.rule.Ceiling():
		reason = fmt.Sprintf("the constraint %s cannot hold", p.Rules.Quote([]int{stuck.rule.Source}))
	case stuck.to <= p.in.Len(host):
		if reason = fmt.Sprintf("%s must rise to %d, past its top, T = %d", name, stuck.to, p.Top); stuck.to > 0 {
			reason += ": " + p.step(stuck)
		}
	case !own:
		reason = fmt.Sprintf("%s runs out of events: it has %d, and the constraint %s needs more", name, p.in.Len(host), p.Rules.Quote([]int{stuck.rule.Source}))
	case len(spans.To) == 0:
		return fmt.Sprintf("%s runs out of events: %s never holds in its %s", name, p.demand(host), counted(p.in.Len(host), "event"))
	default:
		reason = fmt.Sprintf("%s runs out of events: %s does not hold from its event %d on", name, p.demand(host), spans.To[len(spans.To)-1]+1)
	}
	lines := p.chain(stuck.cause, steps)
	for _, line := range lines[:min(len(lines), steps)] {
		reason += ". " + strings.ToUpper(line[:1]) + line[1:]
	}
	return reason + p.pushers(stuck)
}

// pushers counts what pushed the stuck host along the chain of causes.
func (p *Problem) pushers(stuck *push) string {
	var pushers []string
	times := map[string]int{}
	for _, at := range causes(stuck) {
		var pusher string
		switch {
		case at.host != stuck.host || at.by < 0 && (at.rule == nil || at.rule.Ceiling()):
			continue
		case at.by >= 0:
			pusher = "the clock of " + p.Names.At(at.by)
		default:
			pusher = p.Rules.Quote([]int{at.rule.Source})
		}
		if times[pusher]++; times[pusher] == 1 {
			pushers = append(pushers, pusher)
		}
	}
	if len(pushers) == 0 {
		return ""
	}
	slices.SortStableFunc(pushers, func(a, b string) int { return times[b] - times[a] })
	for k, pusher := range pushers {
		if pushers[k] = fmt.Sprintf("%d times by %s", times[pusher], pusher); times[pusher] == 1 {
			pushers[k] = "once by " + pusher
		}
	}
	return fmt.Sprintf(". In all, %s was pushed %s", p.Names.At(stuck.host), problem.Enumerate(pushers))
}

// tooFew says that "any K" has fewer than K hosts to choose from.
func (p *Problem) tooFew(c *Condition) string {
	where := "none"
	if len(p.candidates) > 0 {
		where = problem.Enumerate(p.Names.Pick(p.candidates)) + " alone"
	}
	return fmt.Sprintf("`%s` needs %s, but can hold at %s", c.Text, counted(c.Any, "host"), where)
}
