// Package atomicfile writes a file whole or not at all: whatever stops the
// program, the path holds either its old content or all of the new.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/llp/llp/internal/values/input"
)

// Write replaces the file at path with what fill writes, unless fill fails. It
// follows symbolic links and keeps the mode of an existing file. Devices, pipes
// and names such as /dev/stdout cannot be replaced, so they are written directly.
//
// The writer is not buffered. An error from fill is returned as it is, and a
// path that cannot be opened is an *input.Error.
func Write(path string, fill func(io.Writer) error) error {
	if stream := standardStream(path); stream != nil {
		return fill(stream)
	}
	t, err := locate(path)
	if err != nil {
		return unwritable(path, err)
	}
	file, err := t.open()
	if err != nil {
		return unwritable(path, err)
	}
	defer t.discard(file)
	if err := fill(file); err != nil {
		return err
	}
	if err := t.commit(file); err != nil {
		return fmt.Errorf("writing %s: %w", path, cause(err))
	}
	return nil
}

// Check returns an *input.Error if Write could not open path, so that a long
// run is not lost at its end. It changes nothing.
func Check(path string) error {
	if standardStream(path) != nil {
		return nil
	}
	t, err := locate(path)
	if err != nil {
		return unwritable(path, err)
	}
	if t.direct {
		return nil // opening a pipe would block, and closing it would end its reader's input
	}
	file, err := t.open()
	if err != nil {
		return unwritable(path, err)
	}
	t.discard(file)
	return nil
}

// standardStream avoids opening these names anew, which fails for a socket and
// loses the position in a redirected file.
func standardStream(path string) *os.File {
	switch path {
	case "/dev/stdout":
		return os.Stdout
	case "/dev/stderr":
		return os.Stderr
	}
	return nil
}

// open returns the file to fill: the target itself, or a new file beside it.
func (t target) open() (*os.File, error) {
	if t.direct {
		return os.OpenFile(t.path, os.O_WRONLY|os.O_APPEND, 0)
	}
	// os.CreateTemp would give a new file mode 0600 whatever the umask allows.
	mode := fs.FileMode(0o666)
	if t.old != nil {
		mode = t.old.Mode().Perm()
	}
	name := filepath.Join(filepath.Dir(t.path), ".llp-"+rand.Text()+".tmp")
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
}

func (t target) commit(file *os.File) error {
	if t.direct {
		return file.Close()
	}
	if t.old != nil {
		// This undoes the umask. Some file systems have no modes to keep.
		_ = file.Chmod(t.old.Mode().Perm())
	}
	if err := file.Sync(); err != nil {
		return err
	}
	// Windows cannot rename an open file.
	if err := file.Close(); err != nil {
		return err
	}
	if err := os.Rename(file.Name(), t.path); err != nil {
		return err
	}
	// This makes the rename last, where a folder can be synced at all.
	if folder, err := os.Open(filepath.Dir(t.path)); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
	return nil
}

// discard undoes open. After commit there is nothing left for it to do.
func (t target) discard(file *os.File) {
	_ = file.Close()
	if !t.direct {
		_ = os.Remove(file.Name())
	}
}

func unwritable(path string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return input.Errorf(path, "cannot be written: its folder does not exist")
	}
	return input.Errorf(path, "cannot be written: %v", cause(err))
}

// cause strips the temporary file's name, which means nothing to the user.
func cause(err error) error {
	if inner := errors.Unwrap(err); inner != nil {
		return inner
	}
	return err
}
