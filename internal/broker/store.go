package broker

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"github.com/llp/llp/internal/input"
)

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
