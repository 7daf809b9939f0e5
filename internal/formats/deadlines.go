package formats

import (
	"fmt"
	"slices"
	"strings"

	"github.com/llp/llp/internal/text/table"
	"github.com/llp/llp/internal/values/decimal"
)

func isDeadline(cell string) bool {
	word := heading(cell)
	return strings.Contains(word, "deadline") ||
		oneOf(word, "due duedate dueday duetime dueby latestfinish latestend finishby endby completeby finishnolaterthan")
}

func isRelease(cell string) bool {
	word := heading(cell)
	return strings.HasPrefix(word, "release") ||
		oneOf(word, "earlieststart notbefore startafter startnoearlierthan ready readytime readydate available availablefrom")
}

// warnOtherColumns names what a table of jobs leaves out, and says how to state
// the columns that limit when a job runs.
func (s *schedule) warnOtherColumns(rows []table.Row, id int) {
	others := leftOut(s.header, rows, append(s.columns[:], id)...)
	headed := func(is func(string) bool) int {
		return slices.IndexFunc(others, func(i int) bool { return is(s.header.At(i)) })
	}
	var advice []string
	if k := headed(isDeadline); k >= 0 {
		job, time, _ := s.sample(rows, others[k])
		advice = append(advice, fmt.Sprintf("state a deadline as --where 'G[%s] <= %s'", job, time))
	}
	if k := headed(isRelease); k >= 0 {
		job, time, duration := s.sample(rows, others[k])
		advice = append(advice, fmt.Sprintf("G is when a job ends, so state a release time plus the duration, as --where 'G[%s] >= %s + %s'", job, time, duration))
	}
	s.warnLeftOut(s.header, others, advice...)
}

// sample returns the first job whose name and time in column can be pasted into
// a shell as they are, or else placeholders.
func (s *schedule) sample(rows []table.Row, column int) (job, time, duration string) {
	for j, row := range rows {
		number, unit := cutUnit(row.At(column))
		n, _, err := decimal.Parse(number)
		if name := s.in.Jobs.At(j); err == nil && (unit == "" || unit == s.unit) && !strings.ContainsAny(name, "[]'\"\n") {
			return name, n.String(), s.in.Durations.Number(j).String()
		}
	}
	return "JOB", "TIME", "DURATION"
}
