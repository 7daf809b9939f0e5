package checkpoint

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/llp/llp/internal/input"
	"github.com/llp/llp/internal/packed"
)

// Bucket is the object store of all jobs. A checkpoint is named ID.SEQUENCE, and
// never overwritten: an overwrite that is cut short can lose both versions.
const Bucket = "llp-checkpoints"

const (
	// kept is how many checkpoints a job has, so that there is one to fall back on.
	kept        = 2
	callTimeout = 5 * time.Second
	// openTimeout lets a cluster of brokers elect its leaders.
	openTimeout = 30 * time.Second
)

// ErrNoJetStream means that the server cannot keep checkpoints.
var ErrNoJetStream = errors.New("the server has no JetStream")

// Job names a run that can be resumed.
type Job struct {
	ID string
	// Instance is the Digest of what it solves.
	Instance []byte
}

// CheckID returns an *input.Error unless id can name a job.
func CheckID(id string) error {
	const allowed = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-"
	if len(id) > 128 || strings.Trim(id, allowed) != "" {
		return input.Errorf("--job", "%.140q is not a job id: use up to 128 letters, digits, _ and -", id)
	}
	return nil
}

// Journal is one job's checkpoints. It writes them in the background, the latest only.
type Journal struct {
	job     Job
	store   jetstream.ObjectStore
	notice  func(string)
	record  *record
	resumed bool
	// written lists the sequence numbers in the store, oldest first.
	written []uint64
	pending chan []byte
	done    chan struct{}
}

// Open reads the job's latest sound checkpoint, or begins the job. It refuses a
// job that was begun on a different instance, and tells notice of damage.
func Open(ctx context.Context, conn *nats.Conn, job Job, notice func(string)) (*Journal, error) {
	j := &Journal{job: job, notice: notice, pending: make(chan []byte, 1), done: make(chan struct{})}
	var refused *input.Error
	for began := time.Now(); ; {
		err := j.open(ctx, conn)
		if err == nil {
			go j.write()
			return j, nil
		}
		if errors.Is(err, ErrNoJetStream) || errors.As(err, &refused) {
			return nil, err
		}
		if conn.ConnectedClusterName() == "" || time.Since(began) > openTimeout {
			return nil, fmt.Errorf("opening the checkpoints of job %s: %w", job.ID, err)
		}
		select {
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		case <-time.After(callTimeout / 20):
		}
	}
}

func (j *Journal) open(ctx context.Context, conn *nats.Conn) error {
	if err := j.openBucket(ctx, conn); err != nil {
		return err
	}
	if err := j.list(ctx); err != nil {
		return err
	}
	for _, sequence := range slices.Backward(j.written) {
		found, err := j.read(ctx, sequence)
		switch {
		case errors.Is(err, errNewer):
			return input.Errorf("--job", "cannot resume %s: %v", j.job.ID, err)
		case err != nil:
			j.notice(fmt.Sprintf("warning: checkpoint %s is damaged, and is not used: %v", j.name(sequence), err))
		case !bytes.Equal(found.Instance, j.job.Instance):
			return input.Errorf("--job", "%s was begun on a different instance, or with different constraints; give this one another id", j.job.ID)
		default:
			j.record, j.resumed = found, true
			return nil
		}
	}
	j.record = &record{Instance: j.job.Instance}
	data, err := j.record.encode()
	if err != nil {
		return err
	}
	return j.put(ctx, data)
}

func (j *Journal) openBucket(ctx context.Context, conn *nats.Conn) error {
	if enabled, _ := conn.ConnectedServerJetStream(); !enabled && conn.ConnectedClusterName() == "" {
		return ErrNoJetStream
	}
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	js, err := jetstream.New(conn)
	if err != nil {
		return err
	}
	if j.store, err = js.ObjectStore(ctx, Bucket); errors.Is(err, jetstream.ErrBucketNotFound) {
		config := jetstream.ObjectStoreConfig{Bucket: Bucket, Replicas: 1}
		if conn.ConnectedClusterName() != "" {
			config.Replicas = min(len(conn.Servers()), 3)
		}
		j.store, err = js.CreateObjectStore(ctx, config)
	}
	if errors.Is(err, nats.ErrNoResponders) || errors.Is(err, jetstream.ErrJetStreamNotEnabled) || errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount) {
		return ErrNoJetStream
	}
	return err
}

func (j *Journal) name(sequence uint64) string { return fmt.Sprintf("%s.%d", j.job.ID, sequence) }

func (j *Journal) list(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	objects, err := j.store.List(ctx)
	if err != nil && !errors.Is(err, jetstream.ErrNoObjectsFound) {
		return err
	}
	j.written = nil
	for _, object := range objects {
		digits, ours := strings.CutPrefix(object.Name, j.job.ID+".")
		if sequence, err := strconv.ParseUint(digits, 10, 64); ours && err == nil {
			j.written = append(j.written, sequence)
		}
	}
	slices.Sort(j.written)
	return nil
}

func (j *Journal) read(ctx context.Context, sequence uint64) (*record, error) {
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	data, err := j.store.GetBytes(ctx, j.name(sequence))
	if err != nil {
		return nil, err
	}
	return decode(data)
}

func (j *Journal) put(ctx context.Context, data []byte) error {
	ctx, cancel := context.WithTimeout(ctx, callTimeout+time.Duration(len(data))*100*time.Nanosecond)
	defer cancel()
	sequence := uint64(1)
	if len(j.written) > 0 {
		sequence += slices.Max(j.written)
	}
	if _, err := j.store.PutBytes(ctx, j.name(sequence), data); err != nil {
		return err
	}
	for j.written = append(j.written, sequence); len(j.written) > kept; j.written = j.written[1:] {
		_ = j.store.Delete(ctx, j.name(j.written[0])) // one that stays is listed, and deleted, by the next run
	}
	return nil
}

func (j *Journal) write() {
	defer close(j.done)
	failed := false
	for data := range j.pending {
		err := j.put(context.Background(), data)
		if err != nil && !failed {
			j.notice(fmt.Sprintf("warning: a checkpoint of job %s was not saved: %v", j.job.ID, err))
		}
		failed = err != nil
	}
}

// Resumed says whether the job had been begun before.
func (j *Journal) Resumed() bool { return j.resumed }

// Recall returns the vector last saved for a stage, or nil.
func (j *Journal) Recall(stage string) []int64 { return j.record.Stages[stage] }

// Save has a copy of g stored, unless a newer one comes first.
func (j *Journal) Save(stage string, g []int64) {
	if j.record.Stages == nil {
		j.record.Stages = map[string]packed.Int64s{}
	}
	j.record.Stages[stage] = slices.Clone(g)
	data, err := j.record.encode()
	if err != nil {
		j.notice(fmt.Sprintf("warning: a checkpoint of job %s was not saved: %v", j.job.ID, err))
		return
	}
	select {
	case <-j.pending:
	default:
	}
	j.pending <- data
}

// Close waits for the last checkpoint to be written.
func (j *Journal) Close() {
	close(j.pending)
	<-j.done
}
