package formats

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/llp/llp/internal/predicates/catalog"
	"github.com/llp/llp/internal/predicates/problem"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/input"
)

// recognise chooses the format: by the flag, else the extension, else the content.
func (s *source) recognise() (format, error) {
	f, known := formatNamed(s.opts.Format)
	if !known && !s.Archive {
		f, known = formatNamed(strings.TrimPrefix(s.Ext, "."))
		if head, _ := s.Head(); !known || f.name == "csv" {
			f, known = formatNamed(formatShown(head, s.opts.Problem))
		}
	}
	if !known {
		f, _ = formatNamed("csv")
	}
	switch {
	case f.name != "csv" && len(s.files) > 1:
		return f, s.files[1].Errorf(0, "only the sheets of a marriage come as two files, but %s is in the format %s", s.Name, f.name)
	case s.opts.Weight != "" && f.name != "csv" && f.name != "edges":
		return f, input.Errorf("--weight", "names a column in a table of edges, but %s is in the format %s", s.Name, f.name)
	case s.Archive && !slices.Contains([]string{"csv", "edges", "orlib"}, f.name):
		return f, s.Errorf(0, "is a workbook or an archive, not in the format %s", f.name)
	case f.kind != "" && s.opts.Problem != "" && f.kind != s.opts.Problem:
		return f, input.Errorf("--problem", "%s is in the format %s, which holds %s, not %s; --input-format names another", s.Name, f.name, f.kind, s.opts.Problem)
	}
	return f, nil
}

// formatShown returns the format that a file's first lines show, or "" for a table.
func formatShown(head []byte, kind string) string {
	head = bytes.TrimSpace(head)
	if bytes.HasPrefix(bytes.ToLower(bytes.TrimLeft(head[:min(len(head), 20)], "%")), []byte("matrixmarket")) {
		return "mtx"
	}
	if bytes.Contains(head, []byte("jobs (incl.")) || bytes.Contains(head, []byte("\nPRECEDENCE RELATIONS")) {
		return "psplib"
	}
	var lines [][]string
	for line := range bytes.Lines(head) {
		words := strings.Fields(string(line))
		if len(words) == 0 || words[0][0] == '#' || strings.HasPrefix(words[0], "//") {
			continue
		}
		if len(words) == 4 && words[0] == "p" && words[1] == "sp" {
			return "dimacs"
		}
		if words[0] != "c" {
			if lines = append(lines, words); len(lines) == 4 {
				break
			}
		}
	}
	if len(lines) == 0 {
		return ""
	}
	if name := documentShown(lines); name != "" || kind != "" && kind != "jobs" {
		return name
	}
	return projectShown(lines, kind)
}

func documentShown(lines [][]string) string {
	first := strings.Join(slices.Concat(lines...), " ")
	if rest, ok := strings.CutPrefix(first, "{"); ok {
		if rest = strings.TrimSpace(rest); rest != "" && rest[0] >= 'a' && rest[0] <= 'z' {
			return "yaml" // its keys have no quotes
		}
		return "json"
	}
	key, _, colon := strings.Cut(strings.Join(lines[0], " "), ":")
	key = strings.Trim(key, `"' `)
	switch {
	case first[0] == '[' && (len(lines[0][0]) == 1 || strings.IndexByte(`[{"]0123456789`, first[1]) >= 0):
		return "json"
	case lines[0][0] == "---", lines[0][0] == "%YAML", colon && catalog.IsKey(key):
		return "yaml"
	}
	return ""
}

// projectShown recognises the formats that start with a count and a dummy job 0.
func projectShown(lines [][]string, kind string) string {
	if _, counted := text.Whole(lines[0][0]); !counted || len(lines) < 3 || lines[1][0] != "0" {
		return ""
	}
	if strings.HasSuffix(lines[1][len(lines[1])-1], "]") {
		return "sch"
	}
	if len(lines[0]) == 1 && slices.Equal(lines[1], []string{"0", "0", "0"}) && lines[2][0] == "1" && (len(lines[2]) == 4 || kind == "jobs") {
		return "stg"
	}
	return ""
}

// readTable reads a table of whichever problem the flags or the rows show.
func readTable(s *source) (problem.Instance, error) {
	kind := s.opts.Problem
	if flags := s.opts.problemFlags(); kind == "" && len(s.files) == 2 {
		kind = "marriage"
	} else if kind == "" && len(flags) > 0 && flags[0].kind == "marriage" {
		kind = flags[0].kind
	}
	if (kind == "marriage") != (len(s.files) == 2) {
		return nil, s.Errorf(0, "a marriage in sheets is two files, the proposers and then the receivers; any other problem is one file")
	}
	if kind == "marriage" {
		return readMarriage(s)
	}
	t, err := s.table(0)
	if err != nil {
		return nil, err
	}
	if kind == "" {
		if kind, err = t.kindShown(); err != nil {
			return nil, err
		}
	}
	switch kind {
	case "paths":
		return t.edges()
	case "jobs":
		return t.jobs()
	case "market":
		return t.market()
	}
	return nil, s.Errorf(0, "an instance of %s is written in JSON or YAML, but this is a table", kind)
}

// kindShown tells the problem from a table's header and the flags, else from its shape.
func (t *sheet) kindShown() (string, error) {
	rows := t.Peek(lookahead)
	if len(rows) == 0 {
		_, err := t.All()
		return "", err
	}
	at, columns := jobHeader.find(rows)
	edgeAt, _ := edgeHeader.find(rows)
	switch flags := t.opts.problemFlags(); {
	case at >= 0 && columns[jobAfter] >= 0:
		return "jobs", nil
	case len(flags) > 0:
		return flags[0].kind, t.checkFlag(flags[0], rows)
	case edgeAt >= 0:
		return "paths", nil
	case at >= 0:
		return "jobs", nil
	}
	rows, left := t.bare(rows)
	// An empty corner is a matrix's, whatever is wrong with its numbers.
	if rows[0].Cells[0] == "" && len(rows[0].Cells) > 2 {
		if err := t.checkSigns(rows, left); err != nil {
			return "", err
		}
	}
	if kind := t.kindByShape(rows); kind != "" {
		return kind, nil
	}
	const advice = "give --problem paths, jobs or market, or both sheets of a marriage"
	if err := cmp.Or(t.Err(), t.checkSigns(rows, left)); err != nil {
		return "", err
	}
	if cell, at := strayWord(rows, left); cell != "" {
		return "", t.Errorf(at, "%s is not a number, so the table is no matrix; mend it, or %s", text.Quote(cell), advice)
	}
	return "", t.File.Errorf(0, "the table does not show which problem it is; %s", advice)
}

// bare returns rows without their title and margin, and how wide the margin was.
func (t *sheet) bare(rows []table.Row) (inner []table.Row, left int) {
	inner = slices.Clone(rows[t.titles(rows):])
	left = margin(inner)
	for i := range inner {
		inner[i].Cells = inner[i].Cells[left:]
	}
	return inner, left
}

func (t *sheet) kindByShape(rows []table.Row) string {
	first, body := rows[0], rows[min(1, len(rows)-1):]
	width := widest(body)
	if n, counted := text.Whole(first.Cells[0]); counted && len(first.Cells) == 1 && len(rows) > 1 {
		return kindAfterCount(n, body)
	}
	all := func(holds func(table.Row) bool) bool {
		return !slices.ContainsFunc(body, func(row table.Row) bool { return !holds(row) })
	}
	valued := func(column int) bool {
		return all(func(row table.Row) bool { return row.At(column) == "" || table.IsValue(row.At(column)) })
	}
	numeric := valued(0) && valued(1) && valued(2)
	switch {
	case first.Cells[0] == "" && valued(1), namesAside(rows, 0) > 0 && valued(0):
		return "market"
	case width == 3 && slices.ContainsFunc(first.Cells, func(cell string) bool { return heading(cell) == "weight" }):
		return "paths"
	case len(first.Cells) == 2 && width == 3 && table.IsValue(first.Cells[1]) && valued(1) && !valued(2):
		return "jobs"
	case width > 3 && valued(1) && valued(3):
		return "market"
	case width > 3 || width < 2:
		return ""
	case t.Delimiter == ' ' || t.File.Ext == ".txt" || !valued(1) && valued(2):
		if numeric && width == 3 && len(rows) == 3 && len(first.Cells) == 3 {
			t.File.Warnf(0, "the table is read as three edges; if it is a matrix, give --problem market")
		}
		return "paths"
	case !valued(0) && valued(1) && valued(2):
		return "market"
	case numeric && table.IsValue(first.Cells[0]) && len(rows) != width && all(func(row table.Row) bool { return len(row.Cells) == width }) && len(first.Cells) == width:
		t.File.Warnf(0, "the table has no header and is read as a list of edges; --problem says otherwise")
		return "paths"
	}
	return ""
}

// kindAfterCount tells OR-Library's n and n x n numbers from a count and edges.
func kindAfterCount(n int, body []table.Row) string {
	cells, ends := 0, true
	for _, row := range body {
		cells += len(row.Cells)
		for _, cell := range row.Cells[:min(2, len(row.Cells))] {
			id, ok := text.Whole(cell)
			ends = ends && (ok && id <= n || !table.IsValue(cell))
		}
	}
	switch width := widest(body); {
	case width > 3 && table.IsValue(body[0].Cells[0]) && len(body[0].Cells) > 1 && !strings.HasPrefix(body[0].At(2), "{"), width == 1:
		return "market"
	case len(body) != n || cells != n*n || !table.IsValue(body[0].Cells[0]):
		return "paths"
	case !ends:
		return "market"
	}
	return ""
}
