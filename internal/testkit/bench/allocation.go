package main

import "fmt"

func (b *bench) allocation() {
	_, students := b.instance("students", 100_000)
	_, hospitals := b.instance("hospitals", 100_000)
	command := func(file string) func() float64 { return b.whole("coordinator", "solve", file, "--format", "csv") }
	m := b.medians(command(students), command(hospitals), b.solving("local", students), b.solving("local", hospitals),
		b.solving("nats", students), b.solving("nats", hospitals), b.localPeak(students), b.localPeak(hospitals))
	row("100,000 students with a priority and supervisors, against `hospitals`: the whole default command", m[0], m[1], 2, milliseconds)
	row("The same: `solve_seconds`, `local`", m[2], m[3], 2, milliseconds)
	row("The same, `nats`", m[4], m[5], 2, milliseconds)
	row("The same: peak memory, `local`", m[6], m[7], 2, megabytes)
}

func (b *bench) fairest() {
	for _, c := range []struct {
		name, kind string
		size       int
		target     float64
	}{{"Irving and Leather's 64", "marriage-xor", 64, 3}, {"1000 random lists", "marriage", 1000, 0}} {
		_, file := b.instance(c.kind, c.size)
		optimize := func(objective string) func() float64 {
			return b.whole("coordinator", "solve", file, "--optimize", objective, "--format", "json")
		}
		m := b.medians(b.whole("coordinator", "slice", file, "--format", "json"), optimize("egalitarian"), optimize("regret"))
		row(fmt.Sprintf("`--optimize egalitarian`, %s, against `slice`: whole default commands", c.name), m[1], m[0], c.target, milliseconds)
		row("The same, `regret`", m[2], m[0], c.target, milliseconds)
	}
}
