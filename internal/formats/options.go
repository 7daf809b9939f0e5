package formats

import (
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/llp/llp/internal/predicates/catalog"
	"github.com/llp/llp/internal/predicates/market"
	"github.com/llp/llp/internal/predicates/marriage"
	"github.com/llp/llp/internal/predicates/paths"
	"github.com/llp/llp/internal/values/input"
	"github.com/llp/llp/internal/values/names"
)

// Options are the flags that describe an instance. The zero value leaves
// everything to the files.
type Options struct {
	// Problem and Format are --problem and --input-format.
	Problem, Format string
	// Source and Undirected are for paths, and Minimize is for market, in any format.
	Source               string
	Undirected, Minimize bool
	// Weight is the heading or number of the column of weights in a table of edges.
	Weight string
	// Scores says that the two sheets of a marriage are matrices of scores.
	Scores bool
	// Capacity names a sheet of receivers and their seats.
	Capacity string
	// BreakTies is "order" or a seed. Without it, equal scores are refused.
	BreakTies string
	// Stdin is read for the file "-".
	Stdin io.Reader

	// Encoding is that of files with no byte-order mark, such as "cp1251".
	Encoding string
	// Delimiter is "comma", "semicolon", "tab", "space" or one character.
	Delimiter string
	// Decimal is "point" or "comma"; the other mark may then group thousands.
	Decimal string
	// Header is "yes" or "no": whether a table's first row is something other than data.
	Header string
	// Labels is "yes" or "no": whether a matrix's first column names the rows.
	Labels string
	// Sheet is the name or number of the sheet to read in a workbook. For two
	// files it may be two, with a comma between.
	Sheet string
}

// check refuses flags that are wrong whatever the files hold.
func (o *Options) check(files []string) error {
	o.Problem, o.Format = strings.ToLower(o.Problem), strings.TrimPrefix(strings.ToLower(o.Format), ".")
	if len(files) == 0 || len(files) > 2 {
		return input.Errorf("", "an instance is one file, or the two sheets of a marriage, but %d files are named", len(files))
	}
	if all := append(slices.Clone(files), o.Capacity); slices.Contains(all[slices.Index(all, "-")+1:], "-") {
		return input.Errorf("-", "standard input can stand for one file only")
	}
	if o.Problem != "" {
		if err := catalog.Check(o.Problem, "--problem"); err != nil {
			return err
		}
	}
	if _, ok := formatNamed(o.Format); !ok && o.Format != "" {
		return input.Errorf("--input-format", "%s; the formats are %s", names.Of(Names()...).Unknown(o.Format, "a format"), strings.Join(Names(), ", "))
	}
	if _, err := strconv.ParseInt(o.BreakTies, 10, 64); err != nil && o.BreakTies != "" && o.BreakTies != "order" {
		return input.Errorf("--break-ties", `%q is neither "order" nor a whole number to seed the lottery`, o.BreakTies)
	}
	if o.Scores && len(files) == 1 {
		return input.Errorf("--scores", "needs the two sheets of a marriage: the proposers' scores, then the receivers'")
	}
	return cmp.Or(either("--decimal", o.Decimal, "point", "comma"), either("--header", o.Header, "yes", "no"), either("--labels", o.Labels, "yes", "no"))
}

func either(flag, value, a, b string) error {
	if value == "" || value == a || value == b {
		return nil
	}
	return input.Errorf(flag, "%q is neither %q nor %q", value, a, b)
}

// problemFlag is a flag that belongs to one problem.
type problemFlag struct {
	name, kind string
	given      bool
}

// problemFlags returns those that are given.
func (o *Options) problemFlags() []problemFlag {
	return slices.DeleteFunc([]problemFlag{
		{"--source", "paths", o.Source != ""},
		{"--undirected", "paths", o.Undirected},
		{"--weight", "paths", o.Weight != ""},
		{"--minimize", "market", o.Minimize},
		{"--scores", "marriage", o.Scores},
		{"--capacity", "marriage", o.Capacity != ""},
		{"--break-ties", "marriage", o.BreakTies != ""},
	}, func(flag problemFlag) bool { return !flag.given })
}

// applyFlags applies the flags that mean the same in every format.
func (s *source) applyFlags() error {
	kind := s.statement.Instance.Kind()
	for _, flag := range s.opts.problemFlags() {
		if flag.kind != kind {
			return input.Errorf(flag.name, "applies to %s, but %s is an instance of %s", flag.kind, s.Name, kind)
		}
	}
	switch in := s.statement.Instance.(type) {
	case *paths.Instance:
		in.Undirected = in.Undirected || s.opts.Undirected
		if name := norm.NFC.String(s.opts.Source); name != "" {
			var ok bool
			if in.Source, ok = in.Vertices.Find(name); !ok {
				return input.Errorf("--source", "%s", in.Vertices.Unknown(name, "a vertex of "+s.Name))
			}
		}
	case *market.Instance:
		in.Minimize = s.opts.Minimize
	case *marriage.Instance:
		if s.opts.Capacity != "" {
			return s.readCapacity(in)
		}
	}
	return nil
}
