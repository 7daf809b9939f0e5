package llp_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// The tutorial's files go into a module of their own, as a reader's do. One test binary
// stands for both of its programs, which saves a link.
func TestTheDetectorTutorialDoesWhatItSays(t *testing.T) {
	const module = "github.com/llp/llp"
	dir := t.TempDir()
	read := func(path string) string {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	run := func(name string, args ...string) string {
		cmd := exec.CommandContext(t.Context(), name, args...)
		cmd.Dir = dir
		output, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %v\n%s", cmd, err, output)
		}
		return string(output)
	}
	page := read("docs/detectors.md")
	files := map[string]string{
		"go.mod": strings.Replace(read("go.mod"), module, "waves", 1), "go.sum": read("go.sum"),
		"main_test.go": `package main; import ("os"; "testing"); func TestMain(m *testing.M) { if len(os.Args) > 1 { main() } else { m.Run() } }`,
	}
	for _, block := range regexp.MustCompile("(?s)```go\n// (\\w+\\.go)\n(.*?)```").FindAllStringSubmatch(page, -1) {
		// The fourth message takes ten seconds. scripts/figures.sh runs the page with it.
		files[block[1]] = strings.Replace(block[2], "Messages: 4", "Messages: 3", 1)
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	root, _ := os.Getwd()
	run("go", "mod", "edit", "-require", module+"@v0.0.0", "-replace", module+"="+root)
	waves := filepath.Join(dir, "waves.exe")
	run("go", "test", "-c", "-vet=off", "-o", waves)

	if output := run(waves, "naive"); !strings.Contains(output, "too early") || !strings.Contains(page, "```text\n"+output+"```") {
		t.Errorf("want the refutation that the tutorial shows, but got:\n%s", output)
	}
	if output := run(waves, "mattern"); !strings.HasPrefix(output, "mattern is right in ") {
		t.Error(output)
	}
	medians := run(waves)
	if strings.Count(medians, "\nmattern ") != 4 || !strings.Contains(read(filepath.Join(dir, "mattern.svg")), ">mattern<") {
		t.Errorf("the plot or the medians lack the reader's detector:\n%s", medians)
	}
	if !strings.Contains(read(filepath.Join(dir, "refuted.html")), `id="diagram"`) {
		t.Error("the refutation has no diagram")
	}
}
