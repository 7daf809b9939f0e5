package formats

import (
	"strconv"
	"strings"

	"github.com/llp/llp/internal/text"
	"github.com/llp/llp/internal/values/input"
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
	constraints := make([]input.Line, 0, f.LikelyLines())
	lines := f.Lines()
	for lines.Next() {
		if line := withoutComment(string(lines.Text)); strings.TrimSpace(line) != "" {
			constraints = append(constraints, input.Line{Text: strings.TrimRight(line, " \t"), Place: f.Name, Row: int32(lines.Number)})
		}
	}
	return constraints, lines.Err()
}

// withoutComment cuts line at the first # that is outside G[...] and double quotes.
func withoutComment(line string) string {
	depth := 0
	for at := 0; at < len(line); at++ {
		switch line[at] {
		case '#':
			if depth == 0 {
				return line[:at]
			}
		case '[':
			depth++
		case ']':
			depth = max(depth-1, 0)
		case '"':
			// Elsewhere than at the start of a name, a quote is a part of it.
			if before := strings.TrimRight(line[:at], " \t"); before != "" && strings.IndexByte("[(,", before[len(before)-1]) >= 0 {
				quoted, err := strconv.QuotedPrefix(line[at:])
				if err != nil {
					return line // the parser will name what is not closed
				}
				at += len(quoted) - 1
			}
		}
	}
	return line
}
