package formats

import (
	"os"
	"regexp"
	"slices"
	"testing"
)

// Each example on the pages is fenced with the name of its format.
func TestDocumentedExamplesAreRecognised(t *testing.T) {
	var page []byte
	for _, name := range []string{"formats", "tables"} {
		text, err := os.ReadFile("../../docs/" + name + ".md")
		if err != nil {
			t.Fatal(err)
		}
		page = append(page, text...)
	}
	missing := Names()
	for _, block := range regexp.MustCompile("(?s)```(\\w+)\r?\n(.*?)```").FindAllStringSubmatch(string(page), -1) {
		name, files := block[1], file("-", block[2])
		named, _, refusal := example{files: files, opts: Options{Format: name}}.read(t)
		recognised, _, _ := example{files: files}.read(t)
		if refusal != "" || recognised != named {
			t.Errorf("%s\nas %s gives %q, refusal %q; by its content it gives %q", block[2], name, named, refusal, recognised)
		}
		missing = slices.DeleteFunc(missing, func(other string) bool { return other == name })
	}
	if len(missing) > 0 {
		t.Errorf("there is no example of %q", missing)
	}
}
