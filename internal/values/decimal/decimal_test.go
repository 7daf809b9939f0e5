package decimal

import (
	"errors"
	"math/big"
	"slices"
	"testing"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"0": "0", "-0.0": "0", "+12": "12", "1200": "1200", ".5": "0.5", "5.": "5", "2.50": "2.5",
		"-0.007": "-0.007", "1e12": "1000000000000", "1.5E-3": "0.0015", "0e999999999999": "0",
		"4000000000000000000.000000000000": "4000000000000000000", "000000000000000000000007": "7",
	} {
		n, rounded, err := Parse(text)
		if err != nil || rounded || n.String() != want || n != n.Reduced() {
			t.Errorf("Parse(%q) = %+v, %v, %v; want %s", text, n, rounded, err, want)
		}
	}
	for text, want := range map[string]string{
		"0.1234567894": "0.123456789", "0.9999999995": "1", "-5e-10": "-0.000000001", "1e-400": "0",
		"100.0000000005": "100.000000001", "0.30000000000000004": "0.3",
	} {
		if n, rounded, err := Parse(text); err != nil || !rounded || n.String() != want {
			t.Errorf("Parse(%q) = %v, %v, %v; want %s, rounded", text, n, rounded, err, want)
		}
	}
	for text, want := range map[string]error{
		"": ErrSyntax, ".": ErrSyntax, "NaN": ErrSyntax, "1e": ErrSyntax, "1.2.3": ErrSyntax, "0x10": ErrSyntax,
		"4000000000000000001": ErrRange, "1e19": ErrRange, "-1e400": ErrRange, "5000000000.000000001": ErrRange,
	} {
		if _, _, err := Parse(text); !errors.Is(err, want) {
			t.Errorf("Parse(%q): %v, want %v", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"1", "-0.25", "12e-11", "99.9999999999"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, rounded, err := Parse(text)
		if err != nil || n.Units == 0 {
			return
		}
		exact, ok := new(big.Rat).SetString(text)
		if !ok {
			t.Fatalf("accepted %q", text)
		}
		miss := exact.Sub(exact, big.NewRat(n.Units, Pow10(n.Places)))
		if (miss.Sign() != 0) != rounded || miss.Abs(miss).Cmp(big.NewRat(1, 2e9)) > 0 {
			t.Fatalf("%q read as %v, rounded %v", text, n, rounded)
		}
	})
}

func TestColumnMovesToTheFinestUnit(t *testing.T) {
	var c Column
	for _, n := range []Number{{3, 0}, {25, 2}, {1, 1}} {
		if err := c.Append(n); err != nil {
			t.Fatal(err)
		}
	}
	if c.Places != 2 || !slices.Equal(c.Units, []int64{300, 25, 10}) {
		t.Errorf("got %+v", c)
	}
	if err := c.Append(Number{Max, 0}); !errors.Is(err, ErrRange) {
		t.Errorf("appending Max: %v", err)
	}
}
