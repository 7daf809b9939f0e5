package systemtest

import (
	"io"
	"net/http"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"testing"
)

// scrape returns the samples at /metrics, and checks that each has a declared type.
func scrape(t *testing.T, address string) map[string]int {
	t.Helper()
	response, err := http.Get("http://" + address + "/metrics")
	must(t, err)
	body, err := io.ReadAll(response.Body)
	must(t, err)
	must(t, response.Body.Close())
	page, samples := string(body), map[string]int{}
	sample := regexp.MustCompile(`^(((?:llp|go|process)_[a-z_]+?)(?:_sum|_count)?(?:\{\w+="[^"]+"\})?) (\S+)\n$`)
	for line := range strings.Lines(page) {
		if m := sample.FindStringSubmatch(line); m != nil && strings.Contains(page, "# TYPE "+m[2]+" ") {
			value, err := strconv.ParseFloat(m[3], 64)
			must(t, err)
			samples[m[1]] = int(value)
		} else if !strings.HasPrefix(line, "# ") {
			t.Errorf("%q is not a sample of a declared metric", line)
		}
	}
	if samples["go_goroutines"] == 0 || runtime.GOOS == "linux" && samples["process_resident_memory_bytes"] == 0 {
		t.Errorf("the runtime's or the process's metrics are missing from %v", samples)
	}
	return samples
}

func health(t *testing.T, address string) *program { return start(t, "coordinator", "health", address) }

func TestProcessMetricsAndHealth(t *testing.T) {
	t.Parallel()
	b := startBroker(t)
	process := startProcess(t, b.url, "--metrics", "127.0.0.1:0")
	address := process.event("serving metrics").Address
	startProcess(t, b.url, "--metrics", address).exits(1, "--metrics", address)
	startProcess(t, b.url, "--metrics", "9090").exits(2, "HOST:PORT")

	s := checkFigure2(solve(t, figure2, "--nats", b.url, "--processes", "1"))
	process.await("freed a block")
	health(t, address).exits(0)
	got := scrape(t, address)
	if got["llp_connected"] != 1 || got["llp_blocks"] != 0 || got["llp_blocks_taken_total"] != 1+s.Restarts ||
		got["llp_advances_total"] != s.Advances || got[`llp_sent_bytes_total{class="control"}`] == 0 {
		t.Errorf("after a job of %+v: %v", s, got)
	}

	b.kill()
	process.await("lost the broker")
	health(t, address).exits(1, "503", "not connected")
	process.kill()
	health(t, address).exits(1, "does not answer")
	health(t, "nonsense").exits(2, "HOST:PORT")
}

func TestCoordinatorMetricsAndHealth(t *testing.T) {
	t.Parallel()
	job := endlessRing.solve(t, "--metrics", "127.0.0.1:0", "--store", t.TempDir())
	address := job.event("serving metrics").Address
	killChild(t, job.children()[0])
	job.await(saved)
	job.await(saved) // heartbeats have told of work by now
	health(t, address).exits(0)
	got := scrape(t, address)
	if got["llp_job_blocks"] != 4 || got["llp_restarts_total"] == 0 || got["llp_passes_total"] == 0 || got["llp_advances_total"] == 0 {
		t.Errorf("in a job that has lost a block: %v", got)
	}
}
