package experiment

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/llp/llp/internal/lab/plot"
	"github.com/llp/llp/internal/solve"
	"github.com/llp/llp/internal/values/input"
	"github.com/llp/llp/internal/values/names"
)

// View is how an experiment is plotted. Every factor that varies is the horizontal
// axis, the series, or else splits the plot into panels, so that the samples of a
// point differ in nothing but their seed.
type View struct {
	*Experiment
	x Factor
	// series has one factor, or none.
	series, panels []Factor
	measures       []measure
}

// levels lists what a factor is set to anywhere in the grid. If all are numbers,
// it sorts them, and gives their values too.
func (e *Experiment) levels(f Factor) (levels []string, numbers []float64) {
	seen := map[string]bool{"": true}
	for _, s := range e.sources {
		for _, setting := range s.settings {
			if !seen[setting[f]] {
				seen[setting[f]], levels = true, append(levels, setting[f])
			}
		}
	}
	value := map[string]float64{}
	for _, level := range levels {
		number, err := strconv.ParseFloat(level, 64)
		if err != nil || f == Instance || f == Delay || f == Scenario {
			return levels, nil
		}
		value[level], numbers = number, append(numbers, number)
	}
	slices.SortFunc(levels, func(a, b string) int { return cmp.Compare(value[a], value[b]) })
	slices.Sort(numbers)
	return levels, numbers
}

// varied lists the factors that were given more than one level.
func (e *Experiment) varied() (varied []Factor) {
	for f := range factors {
		if levels, _ := e.levels(f); len(levels) > 1 && (f != Size || len(e.grid.Levels[Size]) > 1) {
			varied = append(varied, f)
		}
	}
	return varied
}

// View returns the view with the named axis, series and measures, and chooses those
// that are not named. Its errors are *input.Error.
func (e *Experiment) View(x, series string, measured []string) (*View, error) {
	v, free := &View{Experiment: e}, e.varied()
	take := func(f Factor) Factor {
		free = slices.DeleteFunc(free, func(other Factor) bool { return other == f })
		return f
	}
	if series != "" {
		f, err := lookUp("--series", series, "a factor", FactorNames())
		if err != nil {
			return nil, err
		}
		v.series = []Factor{take(Factor(f))}
	}
	if x == "" {
		v.x = take(e.bestAxis(free))
	} else if f, err := lookUp("--x", x, "a factor", FactorNames()); err != nil {
		return nil, err
	} else if v.x = take(Factor(f)); x == series {
		return nil, input.Errorf("--series", "%s is already the horizontal axis", x)
	}
	if levels, _ := e.levels(v.x); len(levels) == 0 {
		return nil, input.Errorf("--x", "%s needs --engine sim", x)
	}
	if series == "" && len(free) > 0 {
		v.series = []Factor{take(bestSeries(free))}
	}
	if v.panels = free; len(measured) == 0 {
		measured = e.bestMeasures()
	}
	for _, name := range measured {
		k, err := lookUp("--measure", name, "a measure", MeasureNames())
		if err != nil {
			return nil, err
		}
		v.measures = append(v.measures, measures()[k])
	}
	return v, nil
}

func lookUp(flag, name, role string, known []string) (int, error) {
	if k := slices.Index(known, name); k >= 0 {
		return k, nil
	}
	return 0, input.Errorf(flag, "%s; there are %s", names.Of(known...).Unknown(name, role), strings.Join(known, ", "))
}

// bestAxis prefers numbers to names, and then many levels to few.
func (e *Experiment) bestAxis(free []Factor) Factor {
	if len(free) == 0 {
		return Instance
	}
	return slices.MaxFunc(free, func(a, b Factor) int {
		levelsA, numbersA := e.levels(a)
		levelsB, numbersB := e.levels(b)
		return cmp.Or(len(numbersA)-len(numbersB), len(levelsA)-len(levelsB))
	})
}

// bestSeries prefers the things that one compares to the conditions that one compares them in.
func bestSeries(free []Factor) Factor {
	for _, f := range []Factor{Detector, Algorithm, Engine} {
		if slices.Contains(free, f) {
			return f
		}
	}
	return free[0]
}

// bestMeasures picks those that the varied factors act on.
func (e *Experiment) bestMeasures() (best []string) {
	varied := e.varied()
	if slices.Contains(varied, Detector) {
		if best = append(best, "detector_messages"); slices.Contains(e.grid.Levels[Engine], solve.Sim) {
			best = append(best, "detection_seconds")
		}
	}
	if slices.Contains(varied, Algorithm) {
		best = append(best, "state_messages", "advances")
	}
	return append(best, "messages", "solve_seconds")
}

// figure plots one measure of the runs that have it.
func (v *View) figure(m measure) *plot.Figure {
	f := &plot.Figure{Title: strings.ReplaceAll(m.name, "_", " "), XLabel: v.x.String()}
	f.Levels, f.Numbers = v.levels(v.x)
	var series, panels names.List
	for k := range v.Rows {
		row := &v.Rows[k]
		value, measured := m.of(row)
		if !measured {
			continue
		}
		var point plot.Point
		point.Series, _ = series.Add(row.Setting.describe(v.series))
		if point.Series == len(f.Series) {
			f.Series = append(f.Series, series.At(point.Series))
		}
		panel, added := panels.Add(row.Setting.describe(v.panels))
		if added {
			f.Panels = append(f.Panels, plot.Panel{Title: panels.At(panel), Samples: map[plot.Point][]float64{}})
		}
		// An engine that lacks a fault has no level of it, and goes with the mildest.
		point.Level = max(slices.Index(f.Levels, row.Setting[v.x]), 0)
		f.Panels[panel].Samples[point] = append(f.Panels[panel].Samples[point], value)
	}
	return f
}
