package fault

import (
	"slices"
	"testing"
	"time"
)

const ms = time.Millisecond

func TestFramesQueueForBandwidth(t *testing.T) {
	for shared, want := range map[bool][]time.Duration{
		false: {15 * ms, 25 * ms, 15 * ms, 115 * ms},
		true:  {15 * ms, 25 * ms, 35 * ms, 115 * ms},
	} {
		links := NewLinks(1, Link{MinDelay: 5 * ms, MaxDelay: 5 * ms, Bandwidth: 1e6, Shared: shared}, nil)
		got := links.Carry(nil, 0, 0, 1, 1250)
		got = links.Carry(got, 0, 0, 1, 1250)
		got = links.Carry(got, 0, 1, 0, 1250)
		if got = links.Carry(got, 100*ms, 0, 1, 1250); !slices.Equal(got, want) {
			t.Errorf("shared %v: arrivals %v, want %v", shared, got, want)
		}
	}
}

func TestRulesChangeTheirLinksAlone(t *testing.T) {
	links := NewLinks(1, Link{}, []Rule{
		{From: 1, To: Any, Delay: &[2]time.Duration{ms, ms}, Duplicate: new(1.0)},
		{From: Any, To: 2, Loss: new(1.0)},
	})
	for ends, want := range map[[2]int][]time.Duration{{0, 1}: {0}, {1, 0}: {ms, ms}, {1, 2}: nil, {2, 2}: {0}} {
		if got := links.Carry(nil, 0, ends[0], ends[1], 1); !slices.Equal(got, want) {
			t.Errorf("%v: arrivals %v, want %v", ends, got, want)
		}
	}
}

func TestParseBandwidth(t *testing.T) {
	for text, want := range map[string]int64{
		"10Mbit": 1e7, "64 kbit/s": 64e3, "1.5Gbps": 15e8, "20000bit": 2e4,
		"": 0, "10": 0, "10MB": 0, "Mbit": 0, "-1Mbit": 0, "0Mbit": 0, "1kbit": 0, "1e30Gbit": 0, "NaNbit": 0,
	} {
		if got, err := ParseBandwidth(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q: %d, %v; want %d", text, got, err, want)
		}
	}
}
