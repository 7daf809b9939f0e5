package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// paceCollector lets garbage grow with the heap that the collector must scan, and
// not with all that is live, unless the user has set GOGC. A large instance is
// mostly arrays of numbers, which cost a collection nothing. Collecting sooner then
// reuses memory, which is quicker than touching more, and lowers the peak.
func paceCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	// The cleanup of an object that nothing refers to runs after the next collection.
	runtime.AddCleanup(new([32]byte), func(struct{}) {
		const leastGarbage = 12 << 20
		heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
		metrics.Read(heap)
		garbage := leastGarbage + 2*heap[1].Value.Uint64()
		debug.SetGCPercent(int(min(max(100*garbage/(heap[0].Value.Uint64()+1), 5), 100)))
		paceCollector()
	}, struct{}{})
}
