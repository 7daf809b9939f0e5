package formats

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"errors"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"github.com/llp/llp/internal/text/xlsx/xlsxtest"
	"github.com/llp/llp/internal/values/input"
)

const sampleProject = `****************************************
jobs (incl. supersource/sink ):  3
****************************************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        1          1           3
   3        1          0
****************************************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1
----------------------------------------
  1      1     0       0
  2      1     8       4
  3      1     0       0
****************************************
`

// samples has a clean file, or two, of every format.
var samples = []example{
	{name: "json", files: file("a.json", "{\"problem\": \"paths\",\n\"edges\": [[\"café\", \"b\", 2.5]]}\n"), want: "[café|b] from café: café>b=2.5"},
	{name: "yaml", files: file("a.yaml", "problem: paths\nedges:\n  - [café, b, 2.5]\n"), want: "[café|b] from café: café>b=2.5"},
	{name: "dimacs", files: file("a.gr", "c a café\np sp 3 2\na 2 1 7\na 1 3 0.5\n"), want: "[1|2|3] from 1: 2>1=7 1>3=0.5"},
	{name: "mtx", files: file("a.mtx", "%%MatrixMarket matrix coordinate real symmetric\n% note\n3 3 2\n2 1 4\n3 2 1.5\n"), want: "[1|2|3] from 1: 2-1=4 3-2=1.5"},
	{name: "edges", files: file("a.wel", "# roads\ncafé b 2.5\nb c 4\n"), want: "[café|b|c] from café: café>b=2.5 b>c=4"},
	{name: "counted edges", files: file("a.txt", "4\n2\n2 0 0.25\n0 1 3\n"), want: "[0|1|2|3] from 2: 2>0=0.25 0>1=3"},
	{name: "psplib", files: file("a.sm", sampleProject), want: "1=0 2=8 3=0 1>2:FS0 1>3:FS0 2>3:FS0", warning: "resources are ignored"},
	{
		name: "sch", files: file("a.sch", "1\t1\t0\t0\n0\t1\t1\t1\t[0]\n1\t1\t2\t2\t0\t[4]\t[-6]\n2\t1\t0\n0\t1\t0\t0\n1\t1\t4\t2\n2\t1\t0\t0\n3\n"),
		want: "0=0 1=4 2=0 0>1:SS0 1>2:SS4 1>0:SS-6", warning: "resources are ignored",
	},
	{name: "stg", files: file("a.stg", "2\n0 0 0\n1 4 1 0\n2 3 1 1\n3 0 2 1 2\n# note\n"), want: "0=0 1=4 2=3 3=0 0>1:FS0 1>2:FS0 1>3:FS0 2>3:FS0"},
	{name: "orlib", files: file("a.txt", "2\n 4 1 3\n 9\n"), want: "[1|2] x [1|2]: 4 1 3 9"},
	{name: "edge table", files: file("a.csv", "from,to,weight\nLe Café,b,2.5\nb,7,1200\n"), want: "[Le Café|b|7] from Le Café: Le Café>b=2.5 b>7=1200"},
	{
		name: "job table", files: file("a.csv", "id,duration,predecessors\n1,2.5,\n2,4,1\ncafé,3,1;2\n4,1,2SS-1;caféFF+2\n"),
		want: "1=2.5 2=4 café=3 4=1 1>2:FS0 1>café:FS0 2>café:FS0 2>4:SS-1 café>4:FF2",
	},
	{name: "matrix", files: file("a.csv", "bidder,café,b,c\nx,12,4.5,\ny,8,,1\n"), want: "[x|y] x [café|b|c]: 12 4.5 - 8 - 1"},
	{
		name: "lists", files: sides("name,choice 1,choice 2\nZoé,St Mary,7\n2,7\nCy\n", "name,capacity,choice 1,choice 2\n7,2,2,Zoé\nSt Mary,1,Zoé\n"),
		want: "Zoé[St Mary|7] 2[7] Cy[] 7*2[2|Zoé] St Mary*1[Zoé]",
	},
	{
		name: "scores", files: sides("student,1,2\nZoé,0.5,1\n2,0,\n", "student,1,2\nZoé,0.25,3\n2,0.75,\n"), opts: Options{Scores: true},
		want: "Zoé[2|1] 2[1] 1*1[2|Zoé] 2*1[Zoé]",
	},
}

func TestSamples(t *testing.T) { check(t, samples) }

func gzipped(content string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(content))
	_ = w.Close()
	return packed.String()
}

func encoded(code encoding.Encoding) func(string) string {
	return func(content string) string {
		saved, _ := code.NewEncoder().String(content)
		return saved
	}
}

func replacing(old, with string) func(string) string {
	return func(content string) string { return strings.ReplaceAll(content, old, with) }
}

// resave checks that a sample states the same once each of its files is changed.
func resave(t *testing.T, e example, how string, change func(string) string) {
	t.Run(e.name+"/"+how, func(t *testing.T) {
		e.files = slices.Clone(e.files)
		for i := 1; i < len(e.files); i += 2 {
			e.files[i] = change(e.files[i])
		}
		if got, _, refusal := e.read(t); got != e.want {
			t.Errorf("%q\ngot %q, refusal %q\nwant %q", e.files, got, refusal, e.want)
		}
	})
}

func TestEveryWayOfSavingText(t *testing.T) {
	for how, change := range map[string]func(string) string{
		"gzip":           gzipped,
		"mark":           encoded(unicode.UTF8BOM),
		"utf-16le":       encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"utf-16be":       encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"utf-16 no mark": encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"cp1252":         encoded(charmap.Windows1252),
		"decomposed":     norm.NFD.String,
		"crlf":           replacing("\n", "\r\n"),
		"cr":             replacing("\n", "\r"),
		"empty lines":    replacing("\n", "\n\n"),
		"end blanks":     replacing("\n", " \n"),
		"no last end":    func(content string) string { return strings.TrimSuffix(content, "\n") },
	} {
		for _, e := range samples {
			resave(t, e, how, change)
		}
	}
}

func TestContentShowsTheFormat(t *testing.T) {
	for _, e := range samples {
		e.files = slices.Clone(e.files)
		e.files[0] = "-"
		resave(t, e, "piped", gzipped)
	}
}

func cells(content string) [][]string {
	r := csv.NewReader(strings.NewReader(content))
	r.FieldsPerRecord = -1
	rows, _ := r.ReadAll()
	return rows
}

// delimited rewrites a CSV file with each cell changed, and between between them.
func delimited(between string, change func(cell string) string) func(string) string {
	return func(content string) string {
		var lines []string
		for _, row := range cells(content) {
			for i := range row {
				row[i] = change(row[i])
			}
			lines = append(lines, strings.Join(row, between)+"\n")
		}
		return strings.Join(lines, "")
	}
}

func TestEveryWayOfSavingTables(t *testing.T) {
	same, quoted := strings.Clone, func(cell string) string { return `"` + cell + `"` }
	numbers := func(with string) func(string) string {
		return func(cell string) string { return regexp.MustCompile(`^\d+$`).ReplaceAllString(cell, with) }
	}
	above := func(top string) func(string) string { return func(content string) string { return top + content } }
	for how, change := range map[string]func(string) string{
		"semicolons":            delimited(";", same),
		"tabs":                  delimited("\t", same),
		"bars":                  delimited("|", same),
		"quotes":                delimited(",", quoted),
		"blanks":                delimited(" , ", quoted),
		"decimal commas":        delimited(";", replacing(".", ",")),
		"quoted decimal commas": delimited(",", func(cell string) string { return quoted(replacing(".", ",")(cell)) }),
		"ids with a point":      delimited(",", numbers("${0}.0")),
		"ids with a comma":      delimited(";", func(cell string) string { return replacing(".", ",")(numbers("${0}.0")(cell)) }),
		"title":                 above("Plan for the spring\n\n"),
		"padded title":          above("Plan for the spring,,\n,,\n"),
		"title with no gap":     above("Plan for the spring\n"),
		"separator line":        func(content string) string { return "sep=;\n" + delimited(";", same)(content) },
		"comment":               above("# made by hand, in May\n"),
		"last column empty":     replacing("\n", ",\n"),
		"first column empty":    func(content string) string { return "," + replacing("\n", "\n,")(content) },
		"empty rows":            func(content string) string { return content + ",,\n , ,\n" },
		"workbook":              func(content string) string { return xlsxtest.Workbook(cells(content)) },
	} {
		for _, e := range samples {
			if strings.HasSuffix(e.files[0], ".csv") {
				resave(t, e, how, change)
			}
		}
	}
}

// A file that declares its size must not pass for a smaller instance when it is cut at a line.
func TestTruncatedSamples(t *testing.T) {
	for _, e := range samples {
		if !slices.Contains([]string{"json", "dimacs", "mtx", "counted edges", "psplib", "sch", "stg", "orlib"}, e.name) {
			continue
		}
		lines := strings.SplitAfter(e.files[1], "\n")
		for kept := range lines {
			e.files = file(e.files[0], strings.Join(lines[:kept], ""))
			if got, _, refusal := e.read(t); refusal == "" && got != e.want {
				t.Errorf("%s, cut to %d lines, is read as %q", e.name, kept, got)
			}
		}
	}
}

// FuzzRead feeds every format that is one file, named or left to be recognised.
func FuzzRead(f *testing.F) {
	options := []Options{{}, {Problem: "paths"}, {Problem: "jobs"}, {Problem: "market"}, {Header: "yes", Problem: "market", Labels: "yes"}, {Header: "yes", Problem: "paths"}, {Header: "yes", Problem: "jobs"}}
	for _, name := range Names() {
		options = append(options, Options{Format: name})
	}
	for _, e := range slices.Concat(samples, graphs, schedules, markets, graphExports, marketExports, planExports, choiceExports) {
		choice := slices.IndexFunc(options, func(opts Options) bool { return reflect.DeepEqual(opts, e.opts) })
		if choice < 0 {
			choice, options = len(options), append(options, e.opts)
		}
		f.Add(e.files[1], uint8(choice))
	}
	f.Fuzz(func(t *testing.T, content string, choice uint8) {
		opts := options[int(choice)%len(options)]
		opts.Stdin = strings.NewReader(content)
		in, err := Read([]string{"-"}, opts)
		if _, ok := errors.AsType[*input.Error](err); err != nil && !ok {
			t.Fatalf("%v is not an *input.Error", err)
		}
		if err == nil {
			describe(in.Instance)
		}
	})
}

// FuzzMarriageSheets feeds two sheets and perhaps a third, which has seats or supervisors.
func FuzzMarriageSheets(f *testing.F) {
	var options []Options
	for _, e := range slices.Concat(samples, marriages, choiceExports) {
		if len(e.files) >= 4 {
			f.Add(e.files[1], e.files[3], append(e.files, "", "")[5], uint8(len(options)))
			options = append(options, e.opts)
		}
	}
	f.Fuzz(func(t *testing.T, proposers, receivers, third string, choice uint8) {
		e := example{files: sides(proposers, receivers), opts: options[int(choice)%len(options)]}
		if e.opts.Capacity != "" {
			e.opts.Capacity = "-"
		}
		if third != "" {
			e.files = append(e.files, "-", third)
		}
		if got, _, refusal := e.read(t); got == "" && refusal == "" {
			t.Error("there is neither an instance nor an error")
		}
	})
}
