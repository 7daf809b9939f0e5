package page

import (
	"errors"
	"strings"
	"testing"
)

func TestAddEscapesTextAndKeepsNumbers(t *testing.T) {
	var m Markup
	m.Add(`<a title="%s">%v %.1f</a>`, `"><b>`, errors.New("x & y\n"), 1.5)
	if want := `<a title="&#34;&gt;&lt;b&gt;">x &amp; y\n 1.5</a>`; m.String() != want {
		t.Errorf("got %s, want %s", m.String(), want)
	}
}

func TestDataCannotEndItsScript(t *testing.T) {
	var p Page
	if err := p.Script("", "</script><!--"); err != nil {
		t.Fatal(err)
	}
	if text := p.String(); strings.Count(text, "<") != 4 {
		t.Errorf("there is markup besides two script elements: %s", text)
	}
}

func TestShortenAndCount(t *testing.T) {
	got := strings.Join([]string{Shorten("żółw", 4), Shorten("żółw", 2), Count(999), Count(1234567)}, " ")
	if want := "żółw żó… 999 1,234,567"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
