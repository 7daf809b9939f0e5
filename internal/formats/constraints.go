package formats

import (
	"strings"

	"github.com/llp/llp/internal/input"
	"github.com/llp/llp/internal/text"
)

// ReadConstraints reads a file of constraints, one a line, without its comments
// and empty lines. Leading blanks stay, so that columns are those of the file.
func ReadConstraints(file string, opts Options) ([]input.Line, error) {
	f, err := text.Open(file, text.Options{Encoding: opts.Encoding, Stdin: opts.Stdin})
	if err != nil {
		return nil, err
	}
	defer f.Close()
	if f.Archive {
		return nil, f.Errorf(0, "is a workbook or an archive; constraints are text, one a line")
	}
	var constraints []input.Line
	lines := f.Lines()
	for lines.Next() {
		if line := withoutComment(string(lines.Text)); strings.TrimSpace(line) != "" {
			constraints = append(constraints, input.Line{Text: strings.TrimRight(line, " \t"), Place: f.Place(lines.Number)})
		}
	}
	return constraints, lines.Err()
}

// withoutComment cuts line at the first # that is outside G[...] and quotes.
func withoutComment(line string) string {
	for at := 0; at < len(line); at++ {
		closer := line[at]
		switch {
		case closer == '#':
			return line[:at]
		case closer == '[':
			closer = ']'
			if strings.HasPrefix(line[at+1:], `"`) { // the quotes may hold a bracket
				continue
			}
		case closer == '"':
		case closer == '\'' && (at == 0 || strings.IndexByte(" \t(,", line[at-1]) >= 0): // not the apostrophe of O'Neil
		default:
			continue
		}
		length := strings.IndexByte(line[at+1:], closer)
		if length < 0 {
			return line // the parser will name what is not closed
		}
		at += length + 1
	}
	return line
}
