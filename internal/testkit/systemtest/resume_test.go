package systemtest

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/llp/llp/internal/cluster/checkpoint"
)

const saved = "saved a checkpoint"

// killAtCheckpoint leaves a job with a checkpoint from the middle of its pass.
func (r ring) killAtCheckpoint(t *testing.T, flags ...string) {
	t.Helper()
	job := r.solve(t, flags...)
	job.await(saved)
	job.kill()
	job.neverSaid("values")
}

// resumes checks that the job ends rightly, and without doing all of its work again.
func (r ring) resumes(t *testing.T, flags ...string) {
	t.Helper()
	job := r.solve(t, flags...)
	job.await("resuming from a checkpoint")
	if s := r.recovers(job, 4); s.Advances == 0 || s.Advances >= int(r) {
		t.Errorf("%d advances, want only the rest of %d", s.Advances, r)
	}
	job.neverSaid("warning")
}

func TestResumeFromStore(t *testing.T) {
	t.Parallel()
	flags := []string{"--job", "night-1", "--store", t.TempDir()}
	longRing.killAtCheckpoint(t, flags...)
	shortRing.solve(t, flags...).exits(2, "night-1", "different instance")
	longRing.solve(t, append(flags, "--where", "a >= 1")...).exits(2, "different constraints")
	longRing.resumes(t, flags...)
}

func TestResumeFromRestartedBroker(t *testing.T) {
	t.Parallel()
	b := startBroker(t, "--store", t.TempDir())
	flags := []string{"--job", "night-2", "--nats", b.url}
	processes := startProcesses(t, 4, b.url)
	longRing.killAtCheckpoint(t, flags...)
	b.kill()
	processes[1].kill() // or the orphaned ring would go on beside the new one
	b.restart()
	startProcess(t, b.url)
	solve(t, figure2, flags...).exits(2, "different instance")
	longRing.resumes(t, flags...)
}

func TestJobWithoutJetStreamIsWarnedOf(t *testing.T) {
	t.Parallel()
	job := solve(t, figure2, "--job", "j")
	checkFigure2(job.exits(0, "cannot be resumed", "--store"))
}

func TestBadObjectIsReportedAndNotTrusted(t *testing.T) {
	t.Parallel()
	b := startBroker(t, "--store", t.TempDir())
	startProcesses(t, 4, b.url)
	checkFigure2(solve(t, figure2, "--nats", b.url, "--job", "j"))

	js, err := jetstream.New(dial(t, b.url))
	must(t, err)
	bucket, err := js.ObjectStore(t.Context(), checkpoint.Bucket)
	must(t, err)
	objects, err := bucket.List(t.Context())
	must(t, err)
	for _, object := range objects {
		data, err := bucket.GetBytes(t.Context(), object.Name)
		must(t, err)
		data[len(data)-1] += 3 // in the newest, a value past the solution
		_, err = bucket.PutBytes(t.Context(), object.Name, data)
		must(t, err)
	}
	job := solve(t, figure2, "--nats", b.url, "--job", "j")
	checkFigure2(job.exits(0, "checkpoint j.2 is damaged"))
	job.neverSaid("resuming")
}

func dial(t *testing.T, url string) *nats.Conn {
	t.Helper()
	conn, err := nats.Connect(url)
	must(t, err)
	t.Cleanup(conn.Close)
	return conn
}

func TestDamagedStoreIsReportedAndNotTrusted(t *testing.T) {
	t.Parallel()
	// A server that is stopped leaves an index, and one that is killed does not.
	stopped, killed := t.TempDir(), t.TempDir()
	checkFigure2(solve(t, figure2, "--job", "j", "--store", stopped))
	b := startBroker(t, "--store", killed)
	startProcesses(t, 4, b.url)
	checkFigure2(solve(t, figure2, "--job", "j", "--nats", b.url))
	b.kill()

	damages := map[string]func([]byte) []byte{
		"value flipped": func(data []byte) []byte {
			if at := bytes.LastIndex(data, []byte("LLPCKPT")); at >= 0 {
				data[at+60] ^= 0x55
			}
			return data
		},
		"last byte flipped": func(data []byte) []byte { return append(data[:len(data)-1], ^data[len(data)-1]) },
		"truncated":         func(data []byte) []byte { return data[:len(data)-len(data)/8] },
		"emptied":           func([]byte) []byte { return nil },
		"zeroed":            func(data []byte) []byte { return make([]byte, len(data)) },
	}
	for how, damage := range damages {
		for _, c := range []struct{ name, store, suffix string }{
			{"messages after a stop", stopped, ".blk"}, {"messages after a kill", killed, ".blk"}, {"all files", stopped, ""},
		} {
			t.Run(c.name+" "+how, func(t *testing.T) {
				t.Parallel()
				store := damagedCopy(t, c.store, c.suffix, damage)
				job := solve(t, figure2, "--job", "j", "--store", store)
				if checkFigure2(job); !strings.Contains(job.log(), "damaged") {
					t.Error("the damage was not reported")
				}
				again := solve(t, figure2, "--job", "j", "--store", store)
				again.await("resuming from a checkpoint")
				checkFigure2(again)
			})
		}
	}
}

func damagedCopy(t *testing.T, store, suffix string, damage func([]byte) []byte) string {
	t.Helper()
	folder := t.TempDir()
	must(t, os.CopyFS(folder, os.DirFS(store)))
	must(t, filepath.WalkDir(folder, func(path string, file fs.DirEntry, err error) error {
		if err != nil || file.IsDir() || !strings.HasSuffix(path, suffix) {
			return err
		}
		data, err := os.ReadFile(path)
		if err != nil || len(data) == 0 {
			return err
		}
		return os.WriteFile(path, damage(data), 0o600)
	}))
	return folder
}

func TestStoreHasOneUserAtATime(t *testing.T) {
	t.Parallel()
	store := t.TempDir()
	first := endlessRing.solve(t, "--job", "first", "--store", store)
	first.await(underWay)
	second, third := solve(t, figure2, "--job", "second", "--store", store), start(t, "coordinator", "broker", "--listen", "127.0.0.1:0", "--store", store)
	second.exits(1, store, "in use")
	third.exits(1, store, "in use")
	first.await(saved)
	first.kill()

	checkFigure2(solve(t, figure2, "--job", "second", "--store", store))
	again := endlessRing.solve(t, "--job", "first", "--store", store)
	again.await("resuming from a checkpoint")
	again.kill()
	again.neverSaid("damaged")
	solve(t, figure2, "--store", write(t, "a-file", nil)).exits(2, "--store")
}
