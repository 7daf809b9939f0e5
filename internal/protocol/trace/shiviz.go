package trace

import (
	"bufio"
	"io"
	"slices"
	"strconv"
)

// Pattern is the first line of a log, by which ShiViz reads the rest.
const Pattern = `(?<event>.*)\n(?<host>\S*) (?<clock>{.*})`

// MaxLogBytes is about the most that a log should take. A line grows with the
// number of hosts, so a bound on events does not bound the file.
const MaxLogBytes = 128 << 20

// Log is a history as ShiViz reads it.
type Log struct {
	History *History
	Labels  Labels
	// Verdict is the coordinator's last event: printable text of one line.
	Verdict string
	// Limit is the size in bytes at which the log is cut short.
	Limit int
}

// Write writes the log, and returns how many steps fitted. Any prefix of a history
// is a consistent cut, so a log that is cut short is still valid.
//
// A Received takes in the clock of the first Sent of its message, because a resend
// says nothing that the first copy did not.
func (l Log) Write(w io.Writer) (steps int, err error) {
	out := &logWriter{Writer: bufio.NewWriterSize(w, 64<<10), numbers: map[Host]int32{}}
	out.put([]byte(Pattern + "\n\n"))
	// Only clocks that have been written are held, so Limit bounds memory as well.
	carried := map[ID]clock{}
	for ; steps < len(l.History.Steps) && out.size < l.Limit; steps++ {
		s := &l.History.Steps[steps]
		var heard clock
		if s.Kind == Received {
			heard = carried[s.Message.ID]
		}
		now := out.event(s.Host, s.Describe(l.Labels), heard)
		if s.Kind == Sent && carried[s.Message.ID] == nil {
			carried[s.Message.ID] = slices.Clone(now)
		}
	}
	if l.History.Cut || steps < len(l.History.Steps) {
		out.event(Host{Block: coordinator}, "the log is cut short here", nil)
	}
	out.event(Host{Block: coordinator}, "the run ends: "+l.Verdict, nil)
	return steps, out.Flush()
}

type logWriter struct {
	*bufio.Writer
	size int
	line []byte
	// Hosts are numbered as they appear.
	numbers map[Host]int32
	names   []string
	clocks  []clock
}

func (w *logWriter) put(text []byte) {
	_, _ = w.Write(text) // Flush returns the error
	w.size += len(text)
}

// event writes a host's next event, and returns its clock.
func (w *logWriter) event(host Host, text string, heard clock) clock {
	self, known := w.numbers[host]
	if !known {
		self = int32(len(w.names))
		w.numbers[host], w.names, w.clocks = self, append(w.names, host.String()), append(w.clocks, clock{{host: self}})
	}
	now := w.clocks[self].join(heard)
	w.clocks[self] = now
	line := append(append(w.line[:0], text...), '\n')
	line = append(append(line, w.names[self]...), " {"...)
	for k := range now {
		if now[k].host == self {
			now[k].count++
		}
		line = append(append(append(line, '"'), w.names[now[k].host]...), `":`...)
		line = append(strconv.AppendInt(line, int64(now[k].count), 10), ',')
	}
	w.line = append(line[:len(line)-1], "}\n"...)
	w.put(w.line)
	return now
}

// clock is a vector clock without its zeros, by ascending host.
type clock []entry

type entry struct{ host, count int32 }

// join returns the greater of two clocks in each entry. It may return c itself.
func (c clock) join(other clock) clock {
	if len(other) == 0 {
		return c
	}
	joined := make(clock, 0, max(len(c), len(other)))
	for len(c) > 0 && len(other) > 0 {
		switch a, b := c[0], other[0]; {
		case a.host < b.host:
			joined, c = append(joined, a), c[1:]
		case b.host < a.host:
			joined, other = append(joined, b), other[1:]
		default:
			joined, c, other = append(joined, entry{a.host, max(a.count, b.count)}), c[1:], other[1:]
		}
	}
	return append(append(joined, c...), other...)
}
