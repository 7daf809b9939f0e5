package result

// Stats measures one run. Its JSON form is the "stats" of a result.
type Stats struct {
	Engine    string `json:"engine"`
	Algorithm string `json:"algorithm"`
	Detector  string `json:"detector"`
	Processes int    `json:"processes"`
	Passes    int    `json:"passes"`
	// Restarts counts blocks that were recovered.
	Restarts int `json:"restarts"`
	// Work sums the blocks' work, and the coordinator's messages.
	Work

	LoadSeconds   float64 `json:"load_seconds"`
	StartSeconds  float64 `json:"start_seconds"`
	SolveSeconds  float64 `json:"solve_seconds"`
	VerifySeconds float64 `json:"verify_seconds"`

	Sim    *SimStats    `json:"sim,omitempty"`
	Blocks []BlockStats `json:"blocks"`
}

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

// BlockStats is the work of one block, over all of its owners.
type BlockStats struct {
	// Indices counts the indices that it owns, and Reads the others that it reads.
	Indices  int `json:"indices"`
	Reads    int `json:"reads"`
	Restarts int `json:"restarts"`
	Work
}

// SimStats is what only the simulator can see.
type SimStats struct {
	Seed       uint64 `json:"seed"`
	Lost       int64  `json:"lost"`
	Duplicated int64  `json:"duplicated"`
	Crashes    int    `json:"crashes"`
	Partitions int    `json:"partitions"`
	Pauses     int    `json:"pauses"`
	// DetectionSeconds is the time from true termination to its announcement,
	// summed over the passes.
	DetectionSeconds float64 `json:"detection_seconds"`
}
