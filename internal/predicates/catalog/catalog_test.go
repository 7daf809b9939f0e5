package catalog

import (
	"fmt"
	"strings"
	"testing"

	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/document"
)

func decode(content, kind string) string {
	top, err := document.ReadJSON("-", text.Options{Stdin: strings.NewReader(content)})
	if err != nil {
		return err.Error()
	}
	statement, err := Decode(top, kind)
	if err != nil {
		return err.Error()
	}
	var constraints []struct{ text, place string }
	for _, line := range statement.Constraints {
		constraints = append(constraints, struct{ text, place string }{line.Text, line.Where()})
	}
	return fmt.Sprintln(statement.Instance.Kind(), constraints, statement.Top)
}

var instances = []struct{ content, kind, want string }{
	{"{\"top\": 2.5, \"variables\": [], \"constraints\": [\n \"x >= 1\"], \"version\": 1, \"problem\": \"system\"}", "", "system [{x >= 1 standard input:2:2}] 2.5"},
	{`{"values": [1]}`, "prefix", "prefix [] <nil>"},
	{`{"problem": "marriage", "proposers": {"a": ["x"]}, "receivers": {"x": ["a"]}, "capacity": {"x": 2}}`, "", "marriage []"},
	{`{"problem": "paths", "source": "a", "edges": [["a", "b", 2]], "directed": true}`, "", "paths []"},
	{`{"problem": "market", "valuations": {"x": {"a": 1, "b": null}}}`, "", "market []"},
	{`{"problem": "jobs", "jobs": {"a": {"duration": 1, "after": [{"job": "a", "link": "SS", "lag": 0}]}}}`, "", "jobs []"},
	{`{"values": [1]}`, "", "give --problem"},
	{`{"problem": "prefix", "values": [1]}`, "jobs", `--problem says "jobs"`},
	{`{"problem": "prefx"}`, "", `did you mean "prefix"?`},
	{`{"problem": "new", "version": 2}`, "", "expected version 1, found 2"},
	{`{"problem": "prefix", "values": [], "edges": []}`, "", `unknown key: "edges"`},
	{`{"problem": "prefix", "values": [], "constraints": [3]}`, "", "expected text, found 3"},
	{`[]`, "", "expected an instance"},
}

func TestDecode(t *testing.T) {
	for _, c := range instances {
		if got := decode(c.content, c.kind); !strings.Contains(got, c.want) {
			t.Errorf("%s gives %s, want %s", c.content, got, c.want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, c := range instances {
		f.Add(c.content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		got := decode(content, "")
		if kind, _, _ := strings.Cut(got, " "); Check(kind, "") != nil && !strings.HasPrefix(got, "standard input:") {
			t.Errorf("%q is neither an instance nor an error with a place", got)
		}
	})
}
