package survey

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/llp/llp/internal/formats/cell"
	"github.com/llp/llp/internal/formats/reading"
	"github.com/llp/llp/internal/values/decimal"
)

func isDeadline(heading string) bool {
	return strings.Contains(cell.Word(heading), "deadline") || among("due duedate dueday duetime dueby latestfinish latestend finishby endby completeby finishnolaterthan")(heading)
}

func isRelease(heading string) bool {
	return strings.HasPrefix(cell.Word(heading), "release") || among("earlieststart notbefore startafter startnoearlierthan ready readytime readydate available availablefrom")(heading)
}

// planAdvice says how to state the columns that limit when a job runs.
func (s *Sheet) planAdvice(columns []int) string {
	var advice []string
	if k := slices.IndexFunc(columns, s.headed(isDeadline)); k >= 0 {
		job, time, _ := s.example(columns[k])
		advice = append(advice, fmt.Sprintf("state a deadline as --where 'G[%s] <= %s'", job, time))
	}
	if k := slices.IndexFunc(columns, s.headed(isRelease)); k >= 0 {
		job, time, duration := s.example(columns[k])
		advice = append(advice, fmt.Sprintf("G is when a job ends, so state a release time plus the duration, as --where 'G[%s] >= %s + %s'", job, time, duration))
	}
	return strings.Join(advice, "; ")
}

// example returns the first job whose name and time in a column can be pasted into
// a shell as they are, or else placeholders.
func (s *Sheet) example(column int) (job, time, duration string) {
	for j, row := range s.Rows {
		number, unit := cell.CutUnit(row.At(column))
		length, own := cell.CutUnit(row.At(s.At(reading.Duration)))
		n, _, err := decimal.Parse(number)
		d, _, bad := decimal.Parse(length)
		if name := s.Names.At(j); cmp.Or(err, bad) == nil && (unit == "" || unit == own) && !strings.ContainsAny(name, "[]'\"\n") {
			return name, n.String(), d.String()
		}
	}
	return "JOB", "TIME", "DURATION"
}
