package output

import (
	"encoding/csv"
	"strconv"
	"strings"
	"testing"
)

func TestCSVKeepsTextAsTextAndNumbersAsNumbers(t *testing.T) {
	for name, want := range map[string]string{
		"w1":          "w1",
		"":            "",
		"a-b=c":       "a-b=c",
		"=1+1":        "'=1+1",
		"+1":          "'+1",
		"-5":          "'-5",
		"@SUM(A1)":    "'@SUM(A1)",
		"\tx":         "\"'\tx\"",
		"\rx":         "\"'\rx\"",
		" =1":         `"' =1"`,
		"a;=1":        `"a;=1"`,
		`=T("a","b")`: `"'=T(""a"",""b"")"`,
		"two\nlines":  "\"two\nlines\"",
	} {
		expect(t, written(t, matching([]int64{-3}, name), CSV), "proposer,receiver,choice\nP1,"+want+",-3\n")
	}
}

func TestCSVHasAByteOrderMarkOnlyBeyondASCII(t *testing.T) {
	const rows = 20_000 // several chunks
	for last, want := range map[string]int{"Zoe": 0, "Zoë": 1} {
		partners := make([]string, rows)
		partners[rows-1] = last
		got := written(t, matching(make([]int64, rows), partners...), CSV)
		if strings.Count(got, byteOrderMark) != want || strings.Index(got, byteOrderMark) != want-1 {
			t.Errorf("with %s the file begins %q", last, got[:20])
		}
	}
}

func TestCSVBeyondTheLookaheadLosesNoRow(t *testing.T) {
	const rows = 150_000
	got := written(t, numbers(rows), CSV)
	records, err := csv.NewReader(strings.NewReader(got)).ReadAll()
	if err != nil || len(records) != rows+1 || len(got) < csvLookahead+2*chunk {
		t.Fatalf("%d records in %d bytes, error %v", len(records), len(got), err)
	}
	for row, record := range records[1:] {
		if record[0] != strconv.Itoa(row) {
			t.Fatalf("row %d is %q", row, record)
		}
	}
}
