package broker

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"github.com/llp/llp/internal/values/input"
)

const damaged = "the store is damaged; only sound checkpoints will be used"

// messageFiles returns the sizes of the files in which a store has its messages. A
// server that starts cuts such a file short at its first bad record and says
// nothing, so their sizes are the only sign.
func messageFiles(folder string) map[string]int64 {
	if folder == "" {
		return nil
	}
	sizes := map[string]int64{}
	paths, _ := fs.Glob(os.DirFS(folder), "jetstream/$G/streams/*/msgs/*.blk") // the pattern is well formed
	for _, path := range paths {
		path = filepath.Join(folder, path)
		if info, err := os.Stat(path); err == nil {
			sizes[path] = info.Size()
		}
	}
	return sizes
}

// lockStore keeps a second server out of a store, which JetStream itself does not:
// two would write over each other's files. The system drops the lock of a program
// that is killed.
func lockStore(folder string) (unlock func(), err error) {
	if folder == "" {
		return func() {}, nil
	}
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, input.Errorf("--store", "%v", err)
	}
	// The last holder may be on its way out.
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	lock := flock.New(filepath.Join(folder, "lock"))
	if _, err := lock.TryLockContext(ctx, 20*time.Millisecond); errors.Is(err, context.DeadlineExceeded) {
		return nil, fmt.Errorf("the store %s is in use by another coordinator or broker; give this one its own folder, "+
			"or let jobs share one through \"coordinator broker --store\" and --nats", folder)
	} else if err != nil {
		return nil, input.Errorf("--store", "%v", err)
	}
	return func() { _ = lock.Unlock() }, nil // if that fails, the lock goes with the program
}
