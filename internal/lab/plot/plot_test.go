package plot

import (
	"encoding/xml"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/llp/llp/internal/lab/page"
)

func TestQuantile(t *testing.T) {
	for q, want := range map[float64]float64{0: 1, 0.25: 1.75, 0.5: 3, 1: 10} {
		if got := Quantile([]float64{10, 2, 4, 1}, q); got != want {
			t.Errorf("quantile %v is %v, want %v", q, got, want)
		}
	}
}

func figureOf(samples ...float64) *Figure {
	return &Figure{
		Title: "<t>", XLabel: "a & b", Levels: []string{"<l>"}, Series: []string{"<s>\x00"},
		Panels: []Panel{{Title: `"<p>`, Samples: map[Point][]float64{{}: samples}}},
	}
}

func TestTicksAreRoundAndSpanTheSamples(t *testing.T) {
	for want, samples := range map[string][]float64{
		"0 1":                       {0},
		"0 10 20 30 40 50":          {12, 47},
		"0 0.1 0.2 0.3 0.4":         {0.31},
		"0 500 1k 1.5k 2k":          {0, 2000},
		"3 10 30 100 300 1k":        {5, 400},
		"1 10 100 1k 10k 100k 1M":   {1, 1e6},
		"0.001 0.003 0.01 0.03 0.1": {0.001, 0.09},
	} {
		var ticks []string
		for _, tick := range figureOf(samples...).verticalAxis().ticks {
			ticks = append(ticks, tickText(tick))
		}
		if got := strings.Join(ticks, " "); got != want {
			t.Errorf("%v has the ticks %s, want %s", samples, got, want)
		}
	}
}

func TestDoublingsAndEqualStepsAreEvenlySpaced(t *testing.T) {
	for _, numbers := range [][]float64{{2, 4, 8}, {16, 64, 256}, {0, 0.1, 0.2}, {10, 20, 30}} {
		if places := (&Figure{Levels: make([]string, 3), Numbers: numbers}).places(); math.Abs(places[1]-0.5) > 1e-9 {
			t.Errorf("%v are placed at %v", numbers, places)
		}
	}
}

func TestAFigureIsXMLAndItsLabelsAreText(t *testing.T) {
	var m page.Markup
	figureOf(1, 2, 6).Draw(&m)
	if text := m.String(); strings.Contains(text, "NaN") || strings.Contains(text, "%!") {
		t.Errorf("the figure has a hole:\n%s", text)
	}
	var texts []string
	for decoder := xml.NewDecoder(&m); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
	for _, want := range []string{"<t>", "a & b", "<l>", `"<p>`, `<s>\x00 a & b <l>: median 2, from 1 to 6 in 3 runs`} {
		if !slices.Contains(texts, want) {
			t.Errorf("%q is not among %q", want, texts)
		}
	}
}
