package protocol

import "strconv"

// Subjects hold fixed words and numbers only, never the user's text.
const (
	// Workers carries Call, Lease and End to every standing process.
	Workers = "llp.workers"
	// Offers carries Offer and Leave to every coordinator.
	Offers = "llp.offers"
)

// WorkerSubject carries Assign to one process.
func WorkerSubject(id uint64) string { return "llp.worker." + strconv.FormatUint(id, 16) }

// Subject carries all frames of a run to one block, or to the Coordinator.
func Subject(run uint64, to int) string {
	last := "coordinator"
	if to != Coordinator {
		last = strconv.Itoa(to)
	}
	return "llp.run." + strconv.FormatUint(run, 16) + "." + last
}
