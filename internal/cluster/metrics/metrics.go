// Package metrics serves a program's state over HTTP: /metrics for Prometheus,
// and /healthz for whatever supervises it.
package metrics

import (
	"strings"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"

	"github.com/llp/llp/internal/values/meter"
)

// Source is a program's state. Its methods must be safe for concurrent use.
type Source interface {
	// Collect writes the current values.
	Collect(p Page)
	// Health returns why the program cannot work just now, or nil.
	Health() error
}

// registry holds a source's metrics, and those of its process and of Go's runtime.
func registry(source Source) *prometheus.Registry {
	r := prometheus.NewRegistry()
	r.MustRegister(
		prometheus.CollectorFunc(func(samples chan<- prometheus.Metric) { source.Collect(samples) }),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}),
		collectors.NewGoCollector(),
	)
	return r
}

// Page is one answer to /metrics.
type Page chan<- prometheus.Metric

// add writes one metric. By Prometheus's convention, the name says if it is a counter.
func (p Page) add(name, help string, value int64) {
	kind := prometheus.GaugeValue
	if strings.HasSuffix(name, "_total") {
		kind = prometheus.CounterValue
	}
	p <- prometheus.MustNewConstMetric(prometheus.NewDesc("llp_"+name, help, nil, nil), kind, float64(value))
}

// byClass writes a counter that has a value for each meter.Class, in their order.
func (p Page) byClass(name, help string, values ...int64) {
	family := prometheus.NewDesc("llp_"+name, help, []string{"class"}, nil)
	for class, value := range values {
		p <- prometheus.MustNewConstMetric(family, prometheus.CounterValue, float64(value), meter.Class(class).String())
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
