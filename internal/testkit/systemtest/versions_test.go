package systemtest

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/nats-io/nats.go"

	"github.com/llp/llp/internal/protocol"
)

// ofNextVersion returns a frame as a program of the next wire version would begin it.
func ofNextVersion(m protocol.Message) []byte {
	data := protocol.Encode(&protocol.Frame{Message: m})
	data[len("LLP")]++
	return data
}

func TestProcessOfAnotherVersionIsNamed(t *testing.T) {
	t.Parallel()
	b := startBroker(t)
	conn := dial(t, b.url)
	_, err := conn.Subscribe(protocol.Workers, func(*nats.Msg) {
		_ = conn.Publish(protocol.Offers, ofNextVersion(protocol.Message{Kind: protocol.Offer})) // the job would wait in vain
	})
	must(t, err)
	must(t, conn.Flush())
	startProcesses(t, 1, b.url)
	solve(t, figure2, "--nats", b.url, "--processes", "2").exits(1, "speaks protocol version 2", "this program speaks version 1", "1 of the 2")
	checkFigure2(solve(t, figure2, "--nats", b.url, "--processes", "1"))
}

func TestCoordinatorOfAnotherVersionIsAnswered(t *testing.T) {
	t.Parallel()
	b := startBroker(t)
	process, conn := startProcesses(t, 1, b.url)[0], dial(t, b.url)
	offers, err := conn.SubscribeSync(protocol.Offers)
	must(t, err)
	must(t, conn.Publish(protocol.Workers, ofNextVersion(protocol.Message{Kind: protocol.Call})))
	_, err = offers.NextMsg(patience)
	must(t, err)
	process.await("protocol version 2", "speaks version 1")
}

// LLP_RELEASE names a folder with the programs of the first release. Each kind of job
// must be solved with one of them on either side, or be refused in plain words.
func TestWorkingWithTheRelease(t *testing.T) {
	folder := os.Getenv("LLP_RELEASE")
	if folder == "" {
		t.Skip("LLP_RELEASE is not set")
	}
	t.Parallel()
	older, err := filepath.Rel(binaries, folder)
	must(t, err)
	b := startBroker(t)
	startProcesses(t, 1, b.url)
	start(t, filepath.Join(older, "process"), "--nats", b.url).await("ready for jobs")
	for kind, size := range map[string]int{"marriage": 200, "paths": 20_000, "market": 100, "jobs": 20_000, "prefix": 20_000, "system": 100} {
		file := generate(t, kind, size)
		for _, coordinator := range []string{"coordinator", filepath.Join(older, "coordinator")} {
			job := start(t, coordinator, "solve", file, "--format", "json", "--nats", b.url, "--processes", "2", "--trace", filepath.Join(t.TempDir(), "log"))
			if job.wait() == 0 {
				checkAgainstLocal(job, file)
			} else {
				t.Logf("%s, %s: %s", coordinator, kind, job.exits(1, "does not know the predicate", "version 1.0", "version 1.1").log())
			}
		}
	}
}
