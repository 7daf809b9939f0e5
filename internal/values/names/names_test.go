package names

import "testing"

func TestAddAndFind(t *testing.T) {
	for _, all := range [][]string{{"7", "8", "08", "9", "a", ""}, {"j9", "j10", "j", "10", "j11", "j010"}, {"a01", "a2"}} {
		addAndFind(t, all)
	}
	if _, ok := Numbered(1, 3).Find("4"); ok {
		t.Error("found 4 among 1..3")
	}
}

func addAndFind(t *testing.T, all []string) {
	var l List
	for want, name := range all {
		if got, added := l.Add(name); got != want || !added {
			t.Fatalf("Add(%q) = %d, %v", name, got, added)
		}
	}
	for want, name := range all {
		if got, added := l.Add(name); got != want || added || l.At(want) != name {
			t.Errorf("second Add(%q) = %d, %v", name, got, added)
		}
	}
}

func TestUnknown(t *testing.T) {
	l := Of("St Mary's", "General", "x")
	for name, want := range map[string]string{
		"St Marys": `"St Marys" is not a receiver (did you mean "St Mary's"?)`,
		"X":        `"X" is not a receiver (did you mean "x"?)`,
		"y":        `"y" is not a receiver`,
	} {
		if got := l.Unknown(name, "a receiver"); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
