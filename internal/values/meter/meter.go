// Package meter counts the work and the messages of a process.
package meter

// Work counts what a process did. Messages and Bytes are the sums of the four
// classes that follow them, resends included. The local engine encodes nothing,
// so its bytes are 0.
type Work struct {
	Advances int64 `json:"advances"`
	// Steps counts the arcs, choices, valuations or constraints looked at.
	Steps int64 `json:"steps"`

	Messages         int64 `json:"messages"`
	Bytes            int64 `json:"bytes"`
	StateMessages    int64 `json:"state_messages"`
	StateBytes       int64 `json:"state_bytes"`
	AckMessages      int64 `json:"ack_messages"`
	AckBytes         int64 `json:"ack_bytes"`
	DetectorMessages int64 `json:"detector_messages"`
	DetectorBytes    int64 `json:"detector_bytes"`
	ControlMessages  int64 `json:"control_messages"`
	ControlBytes     int64 `json:"control_bytes"`

	// ValuesSent counts the values inside state messages.
	ValuesSent int64 `json:"values_sent"`
	Resends    int64 `json:"resends"`
	// StaleUpdates counts state messages that came twice or after their pass,
	// and values that told their reader nothing new.
	StaleUpdates int64 `json:"stale_updates"`
}

// Class is what a message is for.
type Class uint8

// The classes of message.
const (
	// State carries values of G, or notes, between blocks.
	State Class = iota
	// Ack carries nothing but an acknowledgement.
	Ack
	// Detector belongs to termination and overflow detection.
	Detector
	// Control ships parts, starts passes, collects values, or is a heartbeat.
	Control
)

func (c Class) String() string { return [...]string{"state", "ack", "detector", "control"}[c&3] }

// Count adds one message.
func (w *Work) Count(class Class, bytes int) {
	messages, sizes := &w.ControlMessages, &w.ControlBytes
	switch class {
	case State:
		messages, sizes = &w.StateMessages, &w.StateBytes
	case Ack:
		messages, sizes = &w.AckMessages, &w.AckBytes
	case Detector:
		messages, sizes = &w.DetectorMessages, &w.DetectorBytes
	}
	*messages++
	*sizes += int64(bytes)
	w.Messages++
	w.Bytes += int64(bytes)
}

func (w *Work) counters() []*int64 {
	return []*int64{
		&w.Advances, &w.Steps, &w.Messages, &w.Bytes, &w.StateMessages, &w.StateBytes, &w.AckMessages, &w.AckBytes,
		&w.DetectorMessages, &w.DetectorBytes, &w.ControlMessages, &w.ControlBytes, &w.ValuesSent, &w.Resends, &w.StaleUpdates,
	}
}

// Add adds other to w.
func (w *Work) Add(other Work) {
	values := other.Values()
	for k, counter := range w.counters() {
		*counter += values[k]
	}
}

// Since returns the work done after an earlier reading.
func (w Work) Since(earlier Work) Work {
	values := earlier.Values()
	for k, counter := range w.counters() {
		*counter -= values[k]
	}
	return w
}

// Values returns the counters in a fixed order, which is their form on the wire.
func (w *Work) Values() []int64 {
	counters := w.counters()
	values := make([]int64, len(counters))
	for k, counter := range counters {
		values[k] = *counter
	}
	return values
}

// Raise takes in a reading of Values. An older reading changes nothing.
func (w *Work) Raise(values []int64) {
	for k, counter := range w.counters() {
		if k < len(values) {
			*counter = max(*counter, values[k])
		}
	}
}
