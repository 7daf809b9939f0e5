package detector

import "github.com/llp/llp/internal/protocol"

// counting is the agent of the counters detector. An idle block reports how many
// state messages it has sent and applied on each channel, and the pass is over
// when the latest reports of all blocks agree on every channel.
//
// However stale they are, agreeing reports cannot lie. Take the first block to
// become busy after its report. It applied a message beyond its reported count,
// hence beyond the sender's; so the sender was busy after its own report, earlier.
//
// A block that has sent something since it last applied something keeps quiet
// unless it is probed, so a long chain of messages costs no reports. The block
// that applies the very last message does report, and the probes start there.
type counting struct {
	send     Send
	channels []protocol.Channel // by peer
	changed  []int
	listed   []bool
	// due says that a message was applied, and none sent since.
	due    bool
	probed bool
}

func newCounting(_, blocks int, send Send) Agent {
	return &counting{send: send, channels: make([]protocol.Channel, blocks), listed: make([]bool, blocks), due: true, probed: true}
}

func (a *counting) channel(peer int) *protocol.Channel {
	if !a.listed[peer] {
		a.listed[peer], a.changed = true, append(a.changed, peer)
	}
	return &a.channels[peer]
}

func (a *counting) Sent(to int) {
	a.channel(to).Sent++
	a.due = false
}

func (a *counting) Applied(from int) {
	a.channel(from).Applied++
	a.due = true
}

func (a *counting) Receive(_ int, signal *protocol.Signal) {
	a.probed = a.probed || signal.Kind == protocol.Probe
}

func (a *counting) Idle() {
	if !a.due && !a.probed {
		return
	}
	report := &protocol.Signal{Kind: protocol.Report, Flag: a.due, Channels: make([]protocol.Channel, len(a.changed))}
	for k, peer := range a.changed {
		report.Channels[k] = a.channels[peer]
		report.Channels[k].Peer, a.listed[peer] = peer, false
	}
	a.changed, a.due, a.probed = a.changed[:0], false, false
	a.send(protocol.Coordinator, report)
}

// ledger is the monitor of the counters detector.
type ledger struct {
	send     Send
	channels map[[2]int]counts // by sender and receiver
	blocks   []account
	silent   int // blocks that have not yet reported
	differ   int // channels whose counts differ
	wave     int // unprompted reports so far
}

type counts struct{ sent, applied int64 }

type account struct {
	reported bool
	// behind counts channels on which its report has the lower count, and so is stale.
	behind int
	// probedIn is the wave of its last probe, and probing says that it has not reported since.
	probedIn int
	probing  bool
}

func newLedger(blocks int, send Send) Monitor {
	return &ledger{send: send, channels: map[[2]int]counts{}, blocks: make([]account, blocks), silent: blocks}
}

func (l *ledger) Receive(from int, signal *protocol.Signal) bool {
	if signal.Kind != protocol.Report {
		return false
	}
	if !l.blocks[from].reported {
		l.silent--
	}
	if l.blocks[from].reported, l.blocks[from].probing = true, false; signal.Flag {
		l.wave++
	}
	for _, c := range signal.Channels {
		if c.Peer >= 0 && c.Peer < len(l.blocks) {
			l.update([2]int{from, c.Peer}, func(n *counts) { n.sent = c.Sent })
			l.update([2]int{c.Peer, from}, func(n *counts) { n.applied = c.Applied })
		}
	}
	// A stale block is probed once in each wave. The last wave begins after the
	// last message was applied, so every answer to it is final.
	for block := range l.blocks {
		if a := &l.blocks[block]; a.reported && a.behind > 0 && a.probedIn < l.wave && !a.probing {
			a.probedIn, a.probing = l.wave, true
			l.send(block, &protocol.Signal{Kind: protocol.Probe})
		}
	}
	return l.silent == 0 && l.differ == 0
}

func (l *ledger) update(ends [2]int, change func(*counts)) {
	n := l.channels[ends]
	l.tally(ends, n, -1)
	change(&n)
	l.tally(ends, n, +1)
	l.channels[ends] = n
}

func (l *ledger) tally(ends [2]int, n counts, by int) {
	switch {
	case n.sent < n.applied:
		l.blocks[ends[0]].behind += by
	case n.applied < n.sent:
		l.blocks[ends[1]].behind += by
	default:
		return
	}
	l.differ += by
}
