package checkpoint

import (
	"bytes"
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// Bucket is the object store of all jobs.
const Bucket = "llp-checkpoints"

const (
	// stream and entries are where NATS keeps the bucket, and its objects' descriptions.
	stream  = "OBJ_" + Bucket
	entries = "$O." + Bucket + ".M."

	callTimeout = 5 * time.Second
	// perByte lengthens a call that moves an object: it allows for 10 MB a second.
	perByte = 100 * time.Nanosecond
	// Replicas is how many brokers of a cluster keep each checkpoint.
	Replicas = 3
)

// ErrNoJetStream means that the server cannot keep checkpoints.
var ErrNoJetStream = errors.New("the server has no JetStream (the embedded one has it with --store DIR)")

// bucket is the object store, with a time limit on every call.
type bucket struct {
	conn    *nats.Conn
	objects jetstream.ObjectStore
	stream  jetstream.Stream
	// created says that the bucket was not there before.
	created bool
}

func openBucket(ctx context.Context, conn *nats.Conn, replicas int) (*bucket, error) {
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	js, err := jetstream.New(conn)
	if err != nil {
		return nil, err
	}
	b := &bucket{conn: conn}
	if b.objects, err = js.ObjectStore(ctx, Bucket); errors.Is(err, jetstream.ErrBucketNotFound) {
		b.objects, err = js.CreateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: Bucket, Replicas: replicas})
		b.created = true
	}
	if err == nil {
		b.stream, err = js.Stream(ctx, stream)
	}
	enabled, _ := conn.ConnectedServerJetStream() // then it is silent only while it starts
	if errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount) ||
		!enabled && (errors.Is(err, nats.ErrNoResponders) || errors.Is(err, jetstream.ErrJetStreamNotEnabled)) {
		return nil, ErrNoJetStream
	}
	return b, err
}

// lost says whether the server has dropped damaged data from the bucket's files.
// The client's own StreamInfo leaves that field out.
func (b *bucket) lost(ctx context.Context) bool {
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	var info struct {
		State struct{ Lost *json.RawMessage }
	}
	reply, err := b.conn.RequestWithContext(ctx, jetstream.DefaultAPIPrefix+"STREAM.INFO."+stream, nil)
	return err == nil && json.Unmarshal(reply.Data, &info) == nil && info.State.Lost != nil
}

// names lists the objects. It reads their subjects alone, so that it works
// whatever has become of their content.
func (b *bucket) names(ctx context.Context) ([]string, error) {
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	info, err := b.stream.Info(ctx, jetstream.WithSubjectFilter(entries+">"))
	if err != nil {
		return nil, err
	}
	var names []string
	for subject := range info.State.Subjects {
		if name, err := base64.URLEncoding.DecodeString(subject[len(entries):]); err == nil {
			names = append(names, string(name))
		}
	}
	return names, nil
}

func (b *bucket) get(ctx context.Context, name string) ([]byte, error) {
	brief, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	info, err := b.objects.GetInfo(brief, name)
	if err != nil {
		return nil, err
	}
	long, cancel := context.WithTimeout(ctx, callTimeout+time.Duration(info.Size)*perByte)
	defer cancel()
	return b.objects.GetBytes(long, name)
}

func (b *bucket) put(ctx context.Context, name string, data []byte) error {
	ctx, cancel := context.WithTimeout(ctx, callTimeout+time.Duration(len(data))*perByte)
	defer cancel()
	chunk := uint32(min(b.conn.MaxPayload()/2, 128<<10))
	_, err := b.objects.Put(ctx, jetstream.ObjectMeta{Name: name, Opts: &jetstream.ObjectMetaOptions{ChunkSize: chunk}}, bytes.NewReader(data))
	return err
}

// remove deletes an object, and the marker that would stand in its place for ever.
// What it fails to remove is listed, and removed, by the job's next run.
func (b *bucket) remove(ctx context.Context, name string) {
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	_ = b.objects.Delete(ctx, name)
	_ = b.stream.Purge(ctx, jetstream.WithPurgeSubject(entries+base64.URLEncoding.EncodeToString([]byte(name))))
}
