// Package metrics serves a program's state over HTTP: /metrics for Prometheus,
// and /healthz for whatever supervises it.
//
// It writes the text format itself. Every child process is another start of the
// coordinator's binary, and linking prometheus/client_golang adds 2 to 3 ms of
// package initialisation to each start, whether metrics are on or not.
package metrics

import (
	"fmt"
	"strings"

	"github.com/llp/llp/internal/values/meter"
)

// Source is a program's state. Its methods must be safe for concurrent use.
type Source interface {
	// Collect writes the current values.
	Collect(p Page)
	// Health returns why the program cannot work just now, or nil.
	Health() error
}

// Page is one answer to /metrics.
type Page struct{ w *strings.Builder }

// add writes one metric. By Prometheus's convention, the name says if it is a counter.
func (p Page) add(name, help string, value int64) {
	kind := "gauge"
	if strings.HasSuffix(name, "_total") {
		kind = "counter"
	}
	p.family(name, kind, help)
	fmt.Fprintf(p.w, "llp_%s %d\n", name, value)
}

func (p Page) family(name, kind, help string) {
	fmt.Fprintf(p.w, "# HELP llp_%[1]s %[2]s\n# TYPE llp_%[1]s %[3]s\n", name, help, kind)
}

// byClass writes a counter that has a value for each meter.Class, in their order.
func (p Page) byClass(name, help string, values ...int64) {
	p.family(name, "counter", help)
	for class, value := range values {
		fmt.Fprintf(p.w, "llp_%s{class=%q} %d\n", name, meter.Class(class), value)
	}
}

func (p Page) work(w meter.Work) {
	p.add("advances_total", "Advances of forbidden indices.", w.Advances)
	p.add("steps_total", "Arcs, choices, valuations and constraints looked at.", w.Steps)
	p.byClass("sent_messages_total", "Messages sent, resends included.", w.StateMessages, w.AckMessages, w.DetectorMessages, w.ControlMessages)
	p.byClass("sent_bytes_total", "Bytes sent, resends included.", w.StateBytes, w.AckBytes, w.DetectorBytes, w.ControlBytes)
	p.add("resends_total", "Messages sent again for want of an acknowledgement.", w.Resends)
	p.add("stale_updates_total", "Updates that told their reader nothing new.", w.StaleUpdates)
}
