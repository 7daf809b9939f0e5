package formats

import (
	"slices"
	"strings"
	"testing"

	"github.com/llp/llp/internal/values/input"
)

func TestFlagsAndFiles(t *testing.T) {
	graph, values := file("a.gr", "p sp 1 0\n"), file("a.json", `{"problem": "market", "valuations": {"x": {"a": 1}}}`)
	check(t, []example{
		{name: "costs in JSON", files: values, opts: Options{Minimize: true}, want: "[x] x [a]: 1 as costs"},
		{name: "flag of another problem", files: values, opts: Options{Undirected: true}, refusal: "--undirected: applies to paths, but a.json is an instance of market"},
		{name: "format of another problem", files: graph, opts: Options{Problem: "jobs"}, refusal: "--problem: a.gr is in the format dimacs"},
		{name: "format outranks extension", files: file("a.json", "a b\n"), opts: Options{Format: "edges"}, want: "[a|b] from a: a>b=1"},
		{name: "YAML on one line", files: file("-", "{problem: system, variables: [x]}"), want: "system [x]"},
		{name: "unknown format", files: graph, opts: Options{Format: "dimax"}, refusal: `did you mean "dimacs"?`},
		{name: "unknown problem", files: graph, opts: Options{Problem: "path"}, refusal: `did you mean "paths"?`},
		{name: "bad seed", files: graph, opts: Options{BreakTies: "random"}, refusal: "--break-ties:"},
		{name: "bad choice", files: graph, opts: Options{Header: "maybe"}, refusal: "--header:"},
		{name: "bad delimiter", files: file("a.el", "a b\n"), opts: Options{Delimiter: "::"}, refusal: "--delimiter:"},
		{name: "own delimiter", files: file("a.el", "a:b\n"), opts: Options{Delimiter: ":"}, want: "[a|b] from a: a>b=1"},
		{name: "two graphs", files: slices.Concat(graph, values), refusal: "only the sheets of a marriage come as two files"},
		{name: "piped twice", files: []string{"-", "", "-", ""}, refusal: "one file only"},
		{name: "no file", refusal: "0 files"},
		{name: "empty", files: file("a.csv", " \n"), refusal: "a.csv: the file is empty"},
		{name: "long name", files: file("a.el", "a "+strings.Repeat("b", 5000)), refusal: "longer than the limit of 4096 bytes"},
		{name: "table of a system", files: file("a.csv", "x,y\n"), opts: Options{Problem: "system"}, refusal: "JSON or YAML"},
	})
}

func TestReadConstraints(t *testing.T) {
	content := "# all of it\r\n  x >= 1 # why\r\n\r\nG[a[1]#2] <= G[O'Neil] # it's late\npair(\"a#b\", \"\\\"#\")\npair(O'Neil, x) # it's so\n"
	want := []input.Line{
		{Text: "  x >= 1", Place: "standard input:2"},
		{Text: "G[a[1]#2] <= G[O'Neil]", Place: "standard input:4"},
		{Text: `pair("a#b", "\"#")`, Place: "standard input:5"},
		{Text: "pair(O'Neil, x)", Place: "standard input:6"},
	}
	got, err := ReadConstraints("-", Options{Stdin: strings.NewReader(content)})
	for k, line := range got {
		got[k] = input.Line{Text: line.Text, Place: line.Where()}
	}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v\nwant %q", got, err, want)
	}
}

func FuzzReadConstraints(f *testing.F) {
	f.Add("x >= 1 # why\nG[\"#]\"] <= 'a'\n")
	f.Fuzz(func(t *testing.T, content string) {
		lines, _ := ReadConstraints("-", Options{Stdin: strings.NewReader(content)})
		for _, line := range lines {
			if start := strings.TrimLeft(line.Text, " \t"); start == "" || start[0] == '#' {
				t.Errorf("%q is no constraint", line.Text)
			}
		}
	})
}
