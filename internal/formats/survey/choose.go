package survey

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/llp/llp/internal/formats/cell"
	"github.com/llp/llp/internal/formats/reading"
	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/decimal"
	"github.com/llp/llp/internal/values/input"
)

// fit is how well the evidence supports a candidate.
type fit int

const (
	unfit fit = iota
	// possible is not enough to be chosen unasked, but enough to be named as the other reading.
	possible
	// likely is chosen, with a warning if another is possible.
	likely
	// certain is chosen in silence.
	certain
)

// candidate is one thing that a single table can be.
type candidate struct {
	problem string
	layout  reading.Layout
	noun    string
	// roles are those that the user may state for it, beside "ignore".
	roles  string
	weigh  func(*shape) fit
	survey func(*Sheet) error
}

// Where the evidence is even, and the problem is known, the earlier is chosen.
var candidates = []candidate{
	{"jobs", reading.Rows, "a plan", "id name duration predecessors successors level parent link lag", (*shape).asPlan, (*Sheet).plan},
	{"paths", reading.Rows, "a list of edges", "from to weight direction", (*shape).asEdges, (*Sheet).edges},
	{"paths", reading.Matrix, "an adjacency matrix", "from name id", (*shape).asAdjacency, (*Sheet).adjacency},
	{"market", reading.Matrix, "a market's matrix", "bidder name id", (*shape).asMatrix, (*Sheet).market},
	{"market", reading.Rows, "a market's list of pairs", "bidder item value capacity", (*shape).asPairs, (*Sheet).pairs},
}

func (c candidate) flags() string {
	if c.problem == "jobs" {
		return "--problem jobs"
	}
	return fmt.Sprintf("--problem %s --layout %s", c.problem, c.layout)
}

// One works out the reading of a table that is a whole instance. Format is "edges"
// or "orlib" if the file is known to be in that format.
func (s *Sheet) One(format string) error {
	if len(s.Peek(1)) == 0 {
		return s.Empty()
	}
	if format == "orlib" {
		s.Problem = "market"
		return s.stream()
	}
	chosen, doubt, err := s.choose(format == "edges")
	if err != nil {
		return err
	}
	s.Problem, s.Layout = chosen.problem, chosen.layout
	if doubt != "" {
		s.File.Warnf(0, "%s", doubt)
	}
	err = chosen.survey(s)
	if refusal, ok := errors.AsType[*input.Error](err); ok && doubt != "" {
		return input.Errorf(refusal.Place, "%s (%s; --columns says what each column holds)", refusal.Cause, doubt)
	}
	return err
}

// allows says whether the flags leave a candidate open.
func (s *Sheet) allows(c candidate) bool {
	if s.opts.Layout == string(reading.Matrix) {
		c.roles += map[string]string{"paths": " to weight value", "market": " item value"}[c.problem]
	}
	return (s.opts.Layout == "" || s.opts.Layout == string(c.layout)) && (s.opts.Weight == "" || c.layout == reading.Rows) &&
		every(s.stated, func(stated reading.Stated) bool { return cell.OneOf(string(stated.Role), "ignore "+c.roles) })
}

// choose weighs the candidates that the flags leave open, and says what doubt remains.
func (s *Sheet) choose(edgeFormat bool) (chosen candidate, doubt string, err error) {
	problem, implied := s.opts.Problem, reading.ProblemFlag{}
	if flags := s.opts.ProblemFlags(); edgeFormat {
		problem = "paths"
	} else if problem == "" && len(flags) > 0 {
		implied, problem = flags[0], flags[0].Problems[len(flags[0].Problems)-1]
	}
	open := slices.DeleteFunc(slices.Clone(candidates), func(c candidate) bool { return problem != "" && c.problem != problem || !s.allows(c) })
	switch {
	case len(open) == 0:
		return chosen, "", s.noCandidate(problem)
	case edgeFormat:
		return open[0], "", nil
	case every(open, func(c candidate) bool { return c.problem == open[0].problem }):
		problem = open[0].problem
	}
	sh := s.shape(problem)
	fits, best := make([]fit, len(open)), 0
	for k, c := range open {
		if fits[k] = c.weigh(sh); fits[k] > fits[best] {
			best = k
		}
	}
	if implied.Name != "" && fits[best] < certain && s.stated == nil && s.opts.Layout == "" {
		for _, c := range candidates {
			if c.problem != problem && c.weigh(sh) == certain && (c.problem != "market" || c.layout != reading.Rows || fits[best] == unfit) {
				return c, "", input.Errorf(implied.Name, "applies to %s, but %s looks like an instance of %s; drop the flag, or give --problem %[1]s", problem, s.File.Name, c.problem)
			}
		}
	}
	var rivals []string
	tied := false
	for k, c := range open {
		if k != best && fits[k] > unfit {
			rivals, tied = append(rivals, fmt.Sprintf("for %s, give %s", c.noun, c.flags())), tied || fits[k] == fits[best]
		}
	}
	switch chosen = open[best]; {
	case sh.isChoices() && (problem == "" || problem == "market") && s.opts.Layout == "" && s.stated == nil:
		return chosen, "", s.File.Errorf(0, "the table lists each one's choices, so name the sheet of those who are chosen after it; if it is a matrix of numbers, give --problem market --layout matrix")
	case problem == "" && fits[best] == unfit:
		return chosen, "", sh.unknown()
	case problem == "" && (fits[best] == possible || tied && fits[best] == likely):
		rivals = append([]string{fmt.Sprintf("for %s, give %s", chosen.noun, chosen.flags())}, rivals...)
		return chosen, "", cmp.Or(sh.checkSigns(), s.File.Errorf(0, "the table does not show which problem it is: %s", strings.Join(rivals, "; ")))
	case fits[best] < certain && rivals != nil:
		doubt = fmt.Sprintf("the table is read as %s; %s", chosen.noun, strings.Join(rivals, "; "))
	case problem == "" && chosen.problem == "market" && chosen.layout == reading.Matrix && sh.onlyNumbers():
		doubt = "the table is read as a market's matrix by its shape alone; to confirm, give --problem market, with --labels yes if its first column names the rows; " +
			"for a list of edges or pairs, give --columns from=1,to=2,weight=3 or --columns bidder=1,item=2,value=3, with their own columns"
	}
	return chosen, doubt, nil
}

// noCandidate says why the flags fit no table of one file.
func (s *Sheet) noCandidate(problem string) error {
	switch {
	case problem == "marriage" || s.said(reading.Choices):
		return s.File.Errorf(0, "a marriage in sheets is two files, the proposers and then the receivers; any other problem is one file")
	case problem != "" && !slices.ContainsFunc(candidates, func(c candidate) bool { return c.problem == problem }):
		return s.File.Errorf(0, "an instance of %s is written in JSON or YAML, but this is a table", problem)
	}
	var kinds []string
	for _, c := range candidates {
		if problem == "" || c.problem == problem {
			kinds = append(kinds, fmt.Sprintf("%s has the layout %s and the roles %s", c.noun, c.layout, strings.ReplaceAll(c.roles, " ", ", ")))
		}
	}
	return s.File.Errorf(0, "no table fits --columns, --layout and the other flags together: %s", strings.Join(kinds, "; "))
}

// unknown is the refusal of a table that fits nothing.
func (sh *shape) unknown() error {
	const advice = "give --problem paths, jobs or market and --columns ROLE=COLUMN,..., or both sheets of a marriage"
	if err := cmp.Or(sh.Err(), sh.checkSigns()); err != nil {
		return err
	}
	words, values := 0, 0
	var stray table.Row
	for _, row := range sh.rows[1:] {
		values += count(row.Cells[1:], table.IsValue)
		if words += count(row.Cells[1:], not(cell.Numeric)); words > 0 && stray.Cells == nil {
			stray = row
		}
	}
	if words > 0 && values >= 3*words {
		i := 1 + slices.IndexFunc(stray.Cells[1:], not(cell.Numeric))
		return sh.Errorf(stray.Place(sh.indent+i), "%s is not a number, so the table is no matrix; mend it, or %s", text.Quote(stray.Cells[i]), advice)
	}
	return sh.File.Errorf(0, "the table does not show which problem it is; %s", advice)
}

// checkSigns refuses the first cell beside the rows' names that is a number but for a sign such as "£".
func (sh *shape) checkSigns() error {
	for k, row := range sh.rows {
		if k == 0 && (row.Cells[0] == "" || isCorner(row.Cells[0])) {
			continue
		}
		for i, c := range row.Cells {
			if i > 0 && table.Sign(c) != "" {
				return sh.Refuse(c, row.Place(sh.indent+i), decimal.ErrSyntax)
			}
		}
	}
	return nil
}
