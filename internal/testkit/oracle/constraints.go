package oracle

import "fmt"

type form struct {
	text  string
	holds func(g []int64) bool
	joins bool
}

func (d *draft) constrain(count int) {
	texts := []string{}
	for range count {
		x, y, z := d.IntN(len(d.low)), d.IntN(len(d.low)), d.IntN(len(d.low))
		f := d.form(x, y, z)
		texts, d.Joins = append(texts, f.text), d.Joins && f.joins
		d.holds = append(d.holds, f.holds)
	}
	d.document["constraints"] = texts
}

// form draws a constraint on some of three indices, which need not differ.
func (d *draft) form(x, y, z int) form {
	a, b, c := d.name(x), d.name(y), d.name(z)
	k, m := d.between(0, 4), d.between(1, 5)
	// A constraint that names an unreachable vertex fails.
	on := func(named int, joins bool, holds func(x, y, z int64) bool, format string, args ...any) form {
		return form{fmt.Sprintf(format, args...), func(g []int64) bool {
			for _, i := range []int{x, y, z}[:named] {
				if g[i] == None {
					return false
				}
			}
			return holds(g[x], g[y], g[z])
		}, joins}
	}
	if d.pair != nil && d.IntN(2) == 0 {
		receiver := d.IntN(d.receivers)
		position := d.pair(x, receiver)
		if d.IntN(3) == 0 {
			return on(1, true, func(x, _, _ int64) bool { return x == position }, "pair(%s, r%d)", a, receiver)
		}
		return on(1, true, func(x, _, _ int64) bool { return x != position }, "not pair(%s, r%d)", a, receiver)
	}
	forms := []form{
		on(1, true, func(x, _, _ int64) bool { return x >= k }, "%s >= %d", a, k),
		on(1, true, func(x, _, _ int64) bool { return x > k }, "%d < %s", k, a),
		on(1, true, func(x, _, _ int64) bool { return x <= k+m }, "%s <= %d", a, k+m),
		on(1, true, func(x, _, _ int64) bool { return x != k }, "%s != %d", a, k),
		on(2, true, func(x, y, _ int64) bool { return x >= y }, "%s <= %s", b, a),
		on(2, true, func(x, y, _ int64) bool { return x > y }, "%s > %s", a, b),
		on(2, true, func(x, y, _ int64) bool { return x >= y+k-2 }, "%s + 2 >= %s + %d", a, b, k),
		on(2, true, func(x, y, _ int64) bool { return x == y+k/2 }, "%s == %s + %d", a, b, k/2),
		on(2, true, func(x, y, _ int64) bool { return max(x-y, y-x) <= k }, "abs(%s - %s) <= %d", a, b, k),
		on(2, true, func(x, y, _ int64) bool { return x >= 2*y-k }, "%s >= 2 * %s - %d", a, b, k),
		on(2, true, func(x, y, _ int64) bool { return 2*x >= y+k }, "2 * %s >= %s + %d", a, b, k),
		on(2, true, func(x, y, _ int64) bool { return x < k || y >= m }, "%s >= %d => %s >= %d", a, k, b, m),
		on(2, true, func(x, y, _ int64) bool { return x > k || y <= m }, "%s <= %d => %s <= %d", a, k, b, m),
		on(2, true, func(x, y, _ int64) bool { return y < m || x > y }, "%s >= %d => %s > %s", b, m, a, b),
		on(2, true, func(x, y, _ int64) bool { return x >= min(y+1, m) }, "%s >= min(%s + 1, %d)", a, b, m),
		on(3, true, func(x, y, z int64) bool { return x >= max(y, z+1)-k }, "%s >= max(%s, %s + 1) - %d", a, b, c, k),
		on(3, false, func(x, y, z int64) bool { return x >= min(y, z)+k/2 }, "%s >= min(%s, %s) + %d", a, b, c, k/2),
		on(3, false, func(x, y, z int64) bool { return x >= y+z-k }, "%s >= %s + %s - %d", a, b, c, k),
		on(3, false, func(x, y, z int64) bool { return 2*x > y+z }, "2 * %s > %s + %s", a, b, c),
		on(3, false, func(x, y, z int64) bool { return x >= min(y+1, m)+min(z, k)-2 }, "%s >= min(%s + 1, %d) + min(%s, %d) - 2", a, b, m, c, k),
		on(2, false, func(x, y, _ int64) bool { return x+y <= 2*m+k }, "%s + %s <= %d", a, b, 2*m+k),
		on(3, false, func(x, y, z int64) bool { return x < m || y >= z }, "%s >= %d => %s >= %s", a, m, b, c),
	}
	return forms[d.IntN(len(forms))]
}
