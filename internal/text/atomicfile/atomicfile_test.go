package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/llp/llp/internal/values/input"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func with(text string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	}
}

func expectContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %q (error %v), want %q", path, got, err, want)
	}
}

func expectFiles(t *testing.T, folder string, want int) {
	t.Helper()
	if entries, err := os.ReadDir(folder); err != nil || len(entries) != want {
		t.Errorf("the folder holds %v (error %v), want %d files", entries, err, want)
	}
}

func TestOldContentStandsUntilTheNewIsWhole(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Write("out", with("the old result")))
	must(t, Write("out", func(w io.Writer) error {
		defer expectContent(t, "out", "the old result")
		return with("new")(w)
	}))
	expectContent(t, "out", "new")
	expectFiles(t, ".", 1)
}

func TestFailureAndCheckLeaveNothingBehind(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Write("old", with("kept")))
	for _, path := range []string{"old", "new", strings.Repeat("n", 200)} {
		must(t, Check(path))
		err := Write(path, func(w io.Writer) error { return errors.Join(with("half")(w), io.ErrShortWrite) })
		if !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("%s: got %v", path, err)
		}
	}
	expectContent(t, "old", "kept")
	expectFiles(t, ".", 1)
}

func expectRefusal(t *testing.T, path, cause string) {
	t.Helper()
	for _, err := range []error{Check(path), Write(path, with("x"))} {
		if bad, ok := errors.AsType[*input.Error](err); !ok || bad.Place != path || !strings.Contains(bad.Cause, cause) {
			t.Errorf("%q: got %v, want %q", path, err, cause)
		}
	}
}

func TestUnwritablePathIsBadInput(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Write("file", with("")))
	expectRefusal(t, "", "name is empty")
	expectRefusal(t, ".", "it is a folder")
	expectRefusal(t, filepath.Join("missing", "out"), "folder does not exist")
	expectRefusal(t, "missing/", "folder does not exist")
	expectRefusal(t, filepath.Join("file", "out"), "cannot be written")
	expectFiles(t, ".", 1)
}

func TestProtectedFileIsNotReplaced(t *testing.T) {
	if os.Getuid() == 0 {
		t.Skip("root may write any file")
	}
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("out", []byte("kept"), 0o444))
	expectRefusal(t, "out", "denied")
	expectContent(t, "out", "kept")
}
