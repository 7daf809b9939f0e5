package formats

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
)

// BenchmarkTables reads large tables, and reports its time over that of encoding/csv,
// which only splits the same text into cells.
func BenchmarkTables(b *testing.B) {
	const rows, items = 200_000, 1000
	random := rand.New(rand.NewPCG(1, 0))
	for name, shape := range map[string]struct {
		header string
		rows   int
		row    func(k int) string
	}{
		"edges": {"from,to,weight", rows, func(int) string { return fmt.Sprint(random.IntN(rows), ",", random.IntN(rows), ",", random.IntN(1000)) }},
		"plan":  {"id,duration,predecessors\n0,1,", rows, func(k int) string { return fmt.Sprint(k+1, ",3,", random.IntN(k+1), ";", k, "SS+1") }},
		"pairs": {"bidder,item,value", rows, func(k int) string { return fmt.Sprint("b", k/10, ",i", k%items, ",", random.IntN(1000)) }},
		"matrix": {"", items, func(k int) string {
			return fmt.Sprint("b", k, strings.Repeat(fmt.Sprint(",", 100+random.IntN(1000)), items))
		}},
	} {
		lines := []string{shape.header}
		for k := range shape.rows {
			lines = append(lines, shape.row(k))
		}
		content := strings.Join(lines, "\n")
		b.Run(name, func(b *testing.B) {
			var ours, theirs time.Duration
			for b.Loop() {
				began := time.Now()
				if _, err := Read([]string{"-"}, Options{Stdin: strings.NewReader(content)}); err != nil {
					b.Fatal(err)
				}
				ours, began = ours+time.Since(began), time.Now()
				if _, err := csv.NewReader(strings.NewReader(content)).ReadAll(); err != nil {
					b.Fatal(err)
				}
				theirs += time.Since(began)
			}
			b.ReportMetric(float64(ours)/float64(theirs), "x-csv")
		})
	}
}
