//go:build unix

package atomicfile

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"syscall"
	"testing"
)

func mode(t *testing.T, path string) fs.FileMode {
	t.Helper()
	info, err := os.Lstat(path)
	must(t, err)
	return info.Mode()
}

func TestModeFollowsTheUmaskThenTheOldFile(t *testing.T) {
	t.Chdir(t.TempDir())
	defer syscall.Umask(syscall.Umask(0o027))
	for _, want := range []fs.FileMode{0o640, 0o600, 0o666} {
		if want != 0o640 {
			must(t, os.Chmod("out", want))
		}
		must(t, Write("out", with("x")))
		if got := mode(t, "out"); got != want {
			t.Errorf("got mode %v, want %v", got, want)
		}
	}
}

func TestLinksAreFollowed(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("deep/inner", 0o755))
	must(t, os.Symlink("deep/inner", "short"))
	must(t, os.Symlink("../real", "deep/inner/second"))
	must(t, os.Symlink("short/second", "first"))
	for _, text := range []string{"while the link dangles", "once it does not"} {
		must(t, Write("first", with(text)))
		expectContent(t, "deep/real", text)
	}
	if mode(t, "first").Type() != fs.ModeSymlink {
		t.Error("the link was replaced")
	}
	must(t, os.Symlink("loop", "loop"))
	expectRefusal(t, "loop", "symbolic links")
}

func TestPipeIsWrittenDirectly(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, syscall.Mkfifo("pipe", 0o600))
	must(t, Check("pipe")) // with no reader yet, so it must not open the pipe
	reader, err := os.OpenFile("pipe", os.O_RDONLY|syscall.O_NONBLOCK, 0)
	must(t, err)
	must(t, Write("pipe", with("streamed")))
	if got, err := io.ReadAll(reader); err != nil || string(got) != "streamed" {
		t.Errorf("read %q, error %v", got, err)
	}
	must(t, reader.Close())
}

func TestDeviceIsNeverReplaced(t *testing.T) {
	if got, err := locate(os.DevNull); err != nil || !got.direct {
		t.Errorf("got %+v, error %v", got, err)
	}
}

func TestRedirectedStreamIsAddedTo(t *testing.T) {
	t.Chdir(t.TempDir())
	log, err := os.Create("log")
	must(t, err)
	stdout := os.Stdout
	os.Stdout = log
	err = Write("/dev/stdout", with("one "))
	os.Stdout = stdout
	must(t, err)
	must(t, Write(fmt.Sprintf("/dev/fd/%d", log.Fd()), with("two")))
	expectContent(t, "log", "one two")
	must(t, log.Close())
}
