package xlsx

import (
	"fmt"
	"strings"
	"testing"

	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/xlsx/xlsxtest"
)

func read(workbook, sheet string) string {
	file, err := text.Open("-", text.Options{Stdin: strings.NewReader(workbook)})
	if err != nil {
		return err.Error()
	}
	rows, err := Read(file, sheet)
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(rows, file.Warnings())
}

func TestRead(t *testing.T) {
	three := xlsxtest.Workbook([][]string{{"Cover"}}, [][]string{{"a", "", "1.1"}, nil, {"x<y"}}, [][]string{{"b"}})
	row := func(cells string) string {
		return xlsxtest.FromXML("<si><r><t>ri</t></r><r><t>ch</t></r><rPh><t>guide</t></rPh></si>", "<row>"+cells+"</row>")
	}
	for _, c := range []struct{ name, workbook, sheet, want string }{
		{"first with a table", three, "", `[{1 [a  1.1]} {3 [x<y]}] [standard input[S2]: this is the sheet that is read`},
		{"by name", three, "s3", "[{1 [b]}] []"},
		{"by number", three, "3", "[{1 [b]}] []"},
		{"no such sheet", three, "4", "is none of its sheets"},
		{"kinds of cell", row(`<c t="s"><v>0</v></c><c t="inlineStr"><is><t>in</t></is></c><c><f>1+1</f><v>2</v></c><c t="e"><v>#REF!</v></c>`), "", "[rich in 2 #REF!]"},
		{"dates", row(`<c s="1"><v>5</v></c><c s="2"><v>6</v></c><c s="3"><v>7</v></c>`), "", "[date or time 5 date or time 6 7]"},
		{"formula never worked out", row(`<c><f>1+1</f></c>`), "", "row 1, column 1: the formula has no saved value"},
		{"missing text", row(`<c t="s"><v>9</v></c>`), "", "missing from the workbook"},
		{"truncated", three[:len(three)/2], "", "damaged or truncated"},
		{"endless", row(strings.Repeat(" ", 2*text.FreeExpansion)), "", "expands past the limit"},
	} {
		if got := read(c.workbook, c.sheet); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func FuzzSheet(f *testing.F) {
	f.Add("<si><t>a</t></si>", `<row r="2"><c r="B2" t="s" s="1"><v>0</v></c><c><f>1</f><v>1.5</v></c></row>`)
	f.Fuzz(func(t *testing.T, shared, rows string) {
		if got := read(xlsxtest.FromXML(shared, rows), ""); !strings.HasPrefix(got, "[{") && !strings.HasPrefix(got, "standard input: ") {
			t.Errorf("%q is neither rows nor an error with a place", got)
		}
	})
}
