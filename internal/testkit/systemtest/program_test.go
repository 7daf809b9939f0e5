package systemtest

import (
	"bufio"
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

// patience turns a hang into a failure. No test that passes waits for it.
const patience = 2 * time.Minute

const repository = "../../.."

var binaries string

func TestMain(m *testing.M) {
	// The tests mostly wait, so more of them can run at once than there are cores.
	if runtime.GOMAXPROCS(0) < 4 {
		_ = flag.Set("test.parallel", "4") // the command line is read later, and overrides it
	}
	code, err := buildAndRun(m)
	if err != nil {
		fmt.Fprintln(os.Stderr, "building the programs:", err)
	}
	os.Exit(code)
}

func buildAndRun(m *testing.M) (code int, err error) {
	if binaries, err = os.MkdirTemp("", "llp-systemtest"); err != nil {
		return 1, err
	}
	defer func() { _ = os.RemoveAll(binaries) }()
	build := exec.Command("go", "build", "-o", binaries+string(filepath.Separator), "./cmd/coordinator", "./cmd/process")
	build.Dir, build.Stderr = repository, os.Stderr
	if err := build.Run(); err != nil {
		return 1, err
	}
	return m.Run(), nil
}

// watchSources makes "go test" drop its cached verdict when a source file changes.
// It knows of the folders that a test reads, but not of what "go build" does.
var watchSources = sync.OnceFunc(func() {
	for _, folder := range []string{"cmd", "internal"} {
		_ = filepath.WalkDir(filepath.Join(repository, folder), func(string, fs.DirEntry, error) error { return nil })
	}
})

// program is a running binary, which is killed when its test ends.
type program struct {
	t      *testing.T
	cmd    *exec.Cmd
	stdout bytes.Buffer
	// ended is closed when the program has exited and its standard error has closed.
	// Children inherit that, so it also says that no child is left.
	ended chan struct{}

	mu    sync.Mutex
	lines []string
	grown chan struct{}
	// read counts the lines that await has gone past.
	read int
}

// start runs a command line. Leading NAME=VALUE words go to the environment.
func start(t *testing.T, words ...string) *program {
	t.Helper()
	watchSources()
	env := slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "NATS_") })
	for ; strings.Contains(words[0], "="); words = words[1:] {
		env = append(env, words[0])
	}
	p := &program{
		t: t, cmd: exec.Command(filepath.Join(binaries, words[0]), words[1:]...),
		ended: make(chan struct{}), grown: make(chan struct{}, 1),
	}
	p.cmd.Env, p.cmd.Stdout = env, &p.stdout
	stderr, err := p.cmd.StderrPipe()
	must(t, err)
	must(t, p.cmd.Start())
	go func() {
		defer close(p.ended)
		for lines := bufio.NewScanner(stderr); lines.Scan(); {
			p.mu.Lock()
			p.lines = append(p.lines, lines.Text())
			p.mu.Unlock()
			select {
			case p.grown <- struct{}{}:
			default:
			}
		}
		_ = p.cmd.Wait() // wait reads the exit code
	}()
	t.Cleanup(func() {
		p.kill()
		if t.Failed() {
			t.Logf("%s\n%s", strings.Join(words, " "), p.log())
		}
	})
	return p
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (p *program) log() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return strings.Join(p.lines, "\n")
}

// await returns the next line of standard error that has all the texts in it.
func (p *program) await(texts ...string) string {
	p.t.Helper()
	for deadline, ended := time.After(patience), false; ; {
		if line, found := p.next(texts); found {
			return line
		} else if ended {
			p.t.Fatalf("the program ended without saying %q", texts)
		}
		select {
		case <-p.grown:
		case <-p.ended:
			ended = true
		case <-deadline:
			p.t.Fatalf("the program has not said %q", texts)
		}
	}
}

func (p *program) next(texts []string) (string, bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for p.read < len(p.lines) {
		line := p.lines[p.read]
		if p.read++; !slices.ContainsFunc(texts, func(text string) bool { return !strings.Contains(line, text) }) {
			return line, true
		}
	}
	return "", false
}

// entry is the fields of log entries that tests use.
type entry struct {
	PID, Block   int
	Run, Address string
}

// event is await for a log entry.
func (p *program) event(texts ...string) (e entry) {
	p.t.Helper()
	must(p.t, json.Unmarshal([]byte(p.await(texts...)), &e))
	return e
}

// wait returns the exit code once the program and all of its children are gone.
func (p *program) wait() int {
	p.t.Helper()
	select {
	case <-p.ended:
	case <-time.After(patience):
		p.t.Fatal("the program, or a child of it, is still there")
	}
	return p.cmd.ProcessState.ExitCode()
}

// exits checks the exit code, and that standard error has had each of the texts.
func (p *program) exits(code int, texts ...string) *program {
	p.t.Helper()
	if got := p.wait(); got != code {
		p.t.Fatalf("exit code %d, want %d", got, code)
	}
	for _, text := range texts {
		if !strings.Contains(p.log(), text) {
			p.t.Errorf("standard error lacks %q", text)
		}
	}
	return p
}

// neverSaid checks both outputs of a program that has ended.
func (p *program) neverSaid(text string) {
	p.t.Helper()
	if p.wait(); strings.Contains(p.log()+p.stdout.String(), text) {
		p.t.Errorf("the program said %q", text)
	}
}

// kill is kill -9.
func (p *program) kill() {
	p.t.Helper()
	_ = p.cmd.Process.Kill() // it may have ended
	p.wait()
}
