// Command bench measures the built programs against plain baselines, and prints
// each result as a ratio in a Markdown table. scripts/bench.sh builds and runs it.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
)

// section is a group of measurements that can be run by name.
type section struct {
	name string
	run  func(*bench)
}

var sections = []section{
	{"grid", func(b *bench) { b.paths("grid", 1000, "1000 x 1000 grid") }},
	{"powerlaw", func(b *bench) { b.paths("powerlaw", 1_000_000, "power-law graph") }},
	{"weights", (*bench).weights},
	{"marriage", (*bench).marriage},
	{"market", (*bench).market},
	{"division", (*bench).marketDivision},
	{"sparse", (*bench).sparseMarket},
	{"jobs", (*bench).jobs},
	{"command", (*bench).wholeCommand},
	{"memory", (*bench).memory},
	{"growth", (*bench).growth},
	{"start", (*bench).start},
	{"slice", (*bench).slice},
	{"network", (*bench).network},
	{"loopback", (*bench).loopback},
	{"logs", (*bench).logs},
	{"constraints", (*bench).constraints},
	{"allocation", (*bench).allocation},
	{"fairest", (*bench).fairest},
}

func main() {
	log.SetFlags(0)
	b := new(bench)
	flag.StringVar(&b.bin, "bin", "", "the `folder` of the built programs")
	flag.StringVar(&b.work, "work", "", "a `folder` for instances, which are kept there")
	flag.StringVar(&b.python, "python", "python3", "a Python `program` that has scipy")
	flag.StringVar(&b.earlier, "earlier", "", "the `folder` of an earlier build, for the section loopback")
	flag.IntVar(&b.runs, "runs", 5, "how many runs each median is of")
	flag.Parse()
	for _, name := range flag.Args() {
		if !slices.ContainsFunc(sections, func(s section) bool { return s.name == name }) {
			log.Fatalf("there is no section %q", name)
		}
	}
	check(os.MkdirAll(b.work, 0o755))
	fmt.Println("| Work | llp | Against | Ratio | Target | |\n|---|--:|--:|--:|--:|---|")
	for _, s := range sections {
		if flag.NArg() == 0 || slices.Contains(flag.Args(), s.name) {
			s.run(b)
		}
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// row prints a measurement against its baseline. A target of 0 means that there is none.
func row(work string, ours, theirs, target float64, unit func(float64) string) {
	goal, verdict := "", ""
	if target > 0 {
		if goal, verdict = fmt.Sprint(target), "met"; ours/theirs > target {
			verdict = "**missed**"
		}
	}
	fmt.Printf("| %s | %s | %s | %.2f | %s | %s |\n", work, unit(ours), unit(theirs), ours/theirs, goal, verdict)
}

func milliseconds(seconds float64) string { return fmt.Sprintf("%.1f ms", seconds*1e3) }
func megabytes(bytes float64) string      { return fmt.Sprintf("%.0f MB", bytes/1e6) }
