package text

import (
	"bytes"
	"compress/gzip"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"
)

func readAll(content io.Reader, encoding string) (all, warnings string, err error) {
	f, err := Open("-", Options{Stdin: content, Encoding: encoding})
	if err != nil {
		return "", "", err
	}
	data, err := f.All(MaxSize)
	return string(data), strings.Join(f.Warnings(), "\n"), err
}

func gzipped(content string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = io.WriteString(w, content)
	_ = w.Close()
	return packed.String()
}

func TestSavedForms(t *testing.T) {
	for _, c := range []struct{ name, saved, encoding, want, message string }{
		{name: "line ends", saved: "a\r\nb\rc\n\x1a", want: "a\nb\nc\n"},
		{name: "mark outranks the flag", saved: "\ufeffé", encoding: "cp1251", want: "é"},
		{name: "UTF-32", saved: "\xff\xfe\x00\x00\xe9\x00\x00\x00", want: "é"},
		{name: "UTF-16 with no mark", saved: "\x00a\x00\xe9", want: "aé"},
		{name: "Western", saved: "x\nS\xe3o Jo\xe3o \x80 é", want: "x\nSão João € é", message: "standard input:2: the text is not UTF-8 and is read as Windows-1252"},
		{name: "Cyrillic", saved: "x\n\xcc\xe8\xf0", message: "standard input:2: the text is not UTF-8; name its encoding with --encoding"},
		{name: "Cyrillic named", saved: "\xcc\xe8\xf0", encoding: "CP1251", want: "Мир"},
		{name: "Japanese", saved: "\x83A\x83C", message: "--encoding"},
		{name: "Japanese named", saved: "\x83A\x83C", encoding: "cp932", want: "アイ"},
		{name: "unknown encoding", saved: "a", encoding: "ebcdic", message: "not a known encoding"},
		{name: "binary", saved: "abc\ndef\x00gh", message: "standard input:2: there is a NUL byte"},
		{name: "code fence", saved: "```csv\na,b\n```", message: "code fence"},
		{name: "old workbook", saved: "\xd0\xcf\x11\xe0", message: "save it as .xlsx"},
		{name: "truncated gzip", saved: gzipped("some text")[:20], message: "truncated"},
		{name: "gzip of zeros", saved: gzipped(strings.Repeat("0,", 4<<20)), want: strings.Repeat("0,", 4<<20)},
		{name: "endless gzip", saved: strings.Repeat(gzipped(strings.Repeat("1 2\n", 1<<20)), 20), message: "expands past the limit"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, message, err := readAll(iotest.HalfReader(strings.NewReader(c.saved)), c.encoding)
			if err != nil {
				message = err.Error()
			}
			if got != c.want || !strings.Contains(message, c.message) || c.message == "" && message != "" {
				t.Errorf("got %.50q, %q; want %q, %q", got, message, c.want, c.message)
			}
		})
	}
}

func TestNothingBreaksBetweenChunks(t *testing.T) {
	for saved, clean := range map[string]string{"\r\n": "\n", "\r": "\n", "e\u0301": "é", "語": "語", "ab\r\n": "ab\n"} {
		for shift := range 4 {
			lead := strings.Repeat("x", shift)
			got, _, err := readAll(strings.NewReader(lead+strings.Repeat(saved, 2*chunkSize)), "")
			if err != nil || got != lead+strings.Repeat(clean, 2*chunkSize) {
				t.Errorf("%q repeated after %d bytes is changed; error %v", saved, shift, err)
			}
		}
	}
}

func linesOf(content string) ([]string, error) {
	f, err := Open("-", Options{Stdin: strings.NewReader(content)})
	if err != nil {
		return nil, err
	}
	var got []string
	lines := f.Lines()
	for lines.Next() {
		got = append(got, string(lines.Text))
	}
	return got, lines.Err()
}

func TestLines(t *testing.T) {
	want := []string{"a", "", strings.Repeat("b", 3*chunkSize), "c"}
	if got, err := linesOf(strings.Join(want, "\n")); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %.20q, %v", got, err)
	}
	if _, err := linesOf("a\n" + strings.Repeat("b", 2*MaxLine)); err == nil || !strings.Contains(err.Error(), ":2: the line is longer") {
		t.Errorf("an endless line gives %v", err)
	}
}

func TestFilesThatCannotBeRead(t *testing.T) {
	for _, name := range []string{t.TempDir(), filepath.Join(t.TempDir(), "missing")} {
		if _, err := Open(name, Options{}); err == nil || !strings.HasPrefix(err.Error(), name+": cannot be read") {
			t.Errorf("%s gives %v", name, err)
		}
	}
}

func TestID(t *testing.T) {
	for name, want := range map[string]string{"7.0": "7", "7,00": "7", "-7.0": "-7", "10": "10", "1.10": "1.10", "1,000": "1,000", "v1.0": "v1.0", ".0": ".0", "7.": "7.", "": ""} {
		if got := ID(name); got != want {
			t.Errorf("ID(%q) = %q, want %q", name, got, want)
		}
	}
}

func FuzzOpen(f *testing.F) {
	for _, seed := range []string{"a\r\nb", "\xff\xfea\x00", "Jos\xe9", gzipped("a\n")} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, saved string) {
		got, _, err := readAll(strings.NewReader(saved), "")
		if err == nil && !strings.HasPrefix(got, "PK") && (!utf8.ValidString(got) || strings.ContainsAny(got, "\r\x00")) {
			t.Errorf("%q is not clean", got)
		}
	})
}
