package systemtest

import (
	"archive/zip"
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
)

// release holds what commit 93c1e5e wrote: its flags, and for each line of jobs.txt a
// result and the checkpoints in store.zip. The job "ring" was killed in mid-pass.
// These files stand for what users have stored, so they are never made again.
const release = "testdata/release"

func released(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(release, name))
	must(t, err)
	return string(data)
}

func TestReleasedStoresAndResultsOpen(t *testing.T) {
	t.Parallel()
	for line := range strings.Lines(released(t, "jobs.txt")) {
		words := strings.Fields(line)
		id, files, flags := words[0], []string{}, words[1:]
		for ; len(flags) > 0 && !strings.HasPrefix(flags[0], "--"); flags = flags[1:] {
			files = append(files, filepath.Join(release, flags[0]))
		}
		t.Run(id, func(t *testing.T) {
			t.Parallel()
			job := solve(t, files[0], append(append(files[1:len(files):len(files)], flags...), "--job", id, "--store", releasedStore(t))...)
			job.exits(0, "resuming from a checkpoint").neverSaid("warning")

			var got, want map[string]any
			must(t, json.Unmarshal(job.stdout.Bytes(), &got))
			must(t, json.Unmarshal([]byte(released(t, "results/"+id+".json")), &want))
			for key := range want {
				if key != "stats" && !reflect.DeepEqual(got[key], want[key]) {
					t.Errorf("%s is %v, and was %v", key, got[key], want[key])
				}
			}

			verify := append([]string{"coordinator", "verify"}, files...)
			verify = append(verify, filepath.Join(release, "results", id+".json"))
			if !strings.Contains(line, "--greatest") { // which describes the search, and not the instance
				verify = append(verify, flags...)
			}
			start(t, verify...).exits(0)
		})
	}
}

func releasedStore(t *testing.T) string {
	t.Helper()
	archive, err := zip.OpenReader(filepath.Join(release, "store.zip"))
	must(t, err)
	defer archive.Close()
	store := t.TempDir()
	must(t, os.CopyFS(store, archive))
	return store
}

// usage is what a script may rely on in a flag.
type usage struct {
	takesValue bool
	byDefault  string
}

var flagLine = regexp.MustCompile(`(?m)^ +(?:-\w, )?(--[\w-]+)( \S+)?  .*?(?:\(default (\S+)\))?$`)

func flagsIn(help string) map[string]usage {
	flags := map[string]usage{}
	for _, m := range flagLine.FindAllStringSubmatch(help, -1) {
		flags[m[1]] = usage{m[2] != "", m[3]}
	}
	return flags
}

func TestReleasedFlagsRemain(t *testing.T) {
	t.Parallel()
	for _, section := range strings.Split(released(t, "help.txt"), "== ")[1:] {
		command, help, _ := strings.Cut(section, "\n")
		was := flagsIn(help)
		if lines := strings.Count(help, "\n"); len(was) != lines {
			t.Fatalf("%s: %d flags were found in %d lines", command, len(was), lines)
		}
		now := flagsIn(start(t, append(strings.Fields(command), "--help")...).exits(0).stdout.String())
		for name, want := range was {
			if got, ok := now[name]; !ok {
				t.Errorf("%s has lost %s", command, name)
			} else if got != want {
				t.Errorf("%s %s is %+v, and was %+v", command, name, got, want)
			}
		}
	}
}
