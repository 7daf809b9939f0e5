package document

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/llp/llp/internal/text"
)

// show writes out every value of a document, or returns the first error.
func show(parse func(*text.File) (Value, error), content string) (string, error) {
	file, err := text.Open("-", text.Options{Stdin: strings.NewReader(content)})
	if err != nil {
		return "", err
	}
	file.Name = "f"
	top, err := parse(file)
	if err != nil {
		return "", err
	}
	shown, err := plain(top)
	return fmt.Sprint(shown), err
}

func plain(v Value) (any, error) {
	var parts []any
	add := func(v Value) error {
		part, err := plain(v)
		parts = append(parts, part)
		return err
	}
	switch v.Kind() {
	case Bool:
		return v.Bool()
	case Number:
		return v.Number()
	case String:
		s, err := v.Text()
		return "'" + s + "'", err
	case List:
		err := v.Elements(add)
		return parts, err
	case Object:
		keys, values, err := v.Members()
		for i := 0; i < len(values) && err == nil; i++ {
			parts = append(parts, keys.At(i)+":")
			err = add(values[i])
		}
		return parts, err
	}
	return "null", nil
}

func check(t *testing.T, parse func(*text.File) (Value, error), cases map[string]string) {
	t.Helper()
	for content, want := range cases {
		if got, err := show(parse, content); err == nil && got != want || err != nil && !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.80q gives %.200s, %v; want %s", content, got, err, want)
		}
	}
}

func TestJSON(t *testing.T) {
	check(t, JSON, map[string]string{
		` {"a" : [1.50, -2e3, true, null, {}], "b\"]": "\u00e9\n"} `: "[a: [1.5 -2000 true null []] b\"]: 'é\n']",
		`{"a": [` + strings.Repeat(" ", 5000) + `1], "b": 2}`:        "[a: [1] b: 2]",
		"{\"é\": 1,\n \"b\": 2, \"\\u00e9\": 3}":                     `f:2:10: "é" is repeated; it is first at f:1:2`,
		"[1,\n 2,]":                  "f:2:3: JSON allows no comma",
		"// note\n1":                 "f:1:1: JSON allows no comments",
		`{"é": NaN}`:                 "f:1:7: NaN is not a number",
		`{"a": [1, 2`:                `f:1:12: the file ends where "," or "]" should be`,
		`{a: 1}`:                     "f:1:2: expected a key in double quotes",
		`["C:\dir"]`:                 "f:1:5: this is not an escape",
		`[01]`:                       "f:1:2: expected a value",
		`{} {}`:                      "f:1:4: expected the end of the file",
		`[1e400]`:                    `f:1:2: "1e400" does not fit`,
		`{"": 1}`:                    "f:1:2: a name is empty",
		strings.Repeat("[", 100_000): "f:1:101: the nesting is deeper",
		"":                           "f: the file is empty",
	})
}

// laughs returns ten levels of aliases, each ten times the one before.
func laughs(first, level string) string {
	content := "a0: &a0 " + first + "\n"
	for i := 1; i <= 10; i++ {
		content += fmt.Sprintf("a%d: &a%[1]d "+level+"\n", i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 10))
	}
	return content
}

func TestYAML(t *testing.T) {
	check(t, YAML, map[string]string{
		"1: [.5, '2', no, True, ~, .nan]\n007: \"a\\\"\\tb\"\n2.0:\n": "[1: [0.5 '2' 'no' true null '.nan'] 007: 'a\"\tb' 2: null]",
		"a: &x {k: 1, l: 2}\nb: *x\nc: {<<: *x, k: 3}\n":              "[a: [k: 1 l: 2] b: [k: 1 l: 2] c: [k: 3 l: 2]]",
		"---\na: 1\n---\n":        "[a: 1]",
		"a: 1\n---\nb: 2\n":       "f:2: a second YAML document",
		"a:\n  b: 1\n  b: 2\n":    `f:3:3: "b" is repeated; it is first at f:2:3`,
		"a: 1\nb: c: d\n":         "f:2: bad YAML",
		"a: 1\nb:\u00a02\nc: 3\n": "f:2: bad YAML: a no-break space",
		"[a]: 1\n":                "f:1:1: a key must be a name",
		"a: &x [*x]\n":            "f:1:8: the nesting is deeper",
		"a: &x {<<: *x}\n":        "f:1:12: the nesting is deeper",
		"# nothing\n":             "f: the file is empty",
	})
	for _, content := range []string{laughs("[x]", "[%s]"), laughs("{k: 1}", "{<<: [%s]}")} {
		if _, err := show(YAML, content); err == nil || !strings.Contains(err.Error(), "aliases expand past the limit") {
			t.Errorf("endless aliases give %v", err)
		}
	}
}

func TestRecord(t *testing.T) {
	for content, want := range map[string]string{
		`{"lag": 1}`:           `standard input:1:1: the key "job" is missing`,
		`{"jobs": 1}`:          `standard input:1:2: unknown key: "jobs" is not a key here (did you mean "job"?); the keys are job, lag`,
		`{"job": 1, "job": 2}`: `standard input:1:12: "job" is repeated; it is first at standard input:1:2`,
		`["job"]`:              "standard input:1:1: expected an object, found a list",
	} {
		top, err := ReadJSON("-", text.Options{Stdin: strings.NewReader(content)})
		if err != nil {
			t.Fatal(err)
		}
		record, err := top.Record("job", "lag")
		if err == nil {
			_, err = record.Need("job")
		}
		if err == nil || err.Error() != want {
			t.Errorf("%s gives %v, want %s", content, err, want)
		}
	}
}

// FuzzJSON holds the syntax check to that of encoding/json.
func FuzzJSON(f *testing.F) {
	f.Add(`{"a": [1.5e-3, true, null, "\u00e9\\"], "b": {}}`)
	f.Fuzz(func(t *testing.T, content string) {
		if strings.Contains(content, "\r") || strings.Count(content, "[")+strings.Count(content, "{") > MaxDepth {
			return
		}
		top, err := parseJSON(&text.File{}, []byte(content))
		if valid := json.Valid([]byte(content)); valid != (err == nil) {
			t.Fatalf("error %v, but json.Valid says %v", err, valid)
		}
		if err == nil {
			_, _ = plain(top) // must not panic
		}
	})
}

func FuzzYAML(f *testing.F) {
	f.Add("a: &x {k: [1, .5, 'b', !!str 3, !!int '4']}\nc: {<<: [*x], ? d : ~}\ne: |\n  text\n")
	f.Fuzz(func(t *testing.T, content string) {
		if _, err := show(YAML, content); err != nil && !strings.HasPrefix(err.Error(), "f:") && !strings.HasPrefix(err.Error(), "standard input") {
			t.Errorf("%v has no place", err)
		}
	})
}
