package checkpoint

import (
	"bytes"
	"context"
	"encoding/base64"
	"errors"
	"os"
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
	// maxReplicas is how many brokers of a cluster keep each checkpoint.
	maxReplicas = 3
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

// emptied says whether a bucket without objects once had some. Whoever creates it
// writes one at once, or in a cluster as soon as there is a leader.
func (b *bucket) emptied(ctx context.Context) bool {
	if b.created || b.conn.ConnectedClusterName() != "" {
		return false
	}
	time.Sleep(retryEvery) // another job may have created it just now
	names, err := b.names(ctx)
	return err == nil && len(names) == 0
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
	data, err := b.objects.GetBytes(long, name)
	if os.IsTimeout(err) { // which is all that the client makes of a chunk that is gone
		err = errors.New("a part of it cannot be read")
	}
	return data, err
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
