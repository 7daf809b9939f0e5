package fixed

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/llp/llp/internal/text"
)

// Recognise returns the name of the format that a file's first lines show, or "".
// Kind is the problem, if the user has named it.
func Recognise(file *text.File, kind string) string {
	head, whole := file.Head()
	switch start := bytes.ToLower(bytes.TrimSpace(head[:min(len(head), 200)])); {
	case bytes.HasPrefix(bytes.TrimLeft(start, "%"), []byte("matrixmarket")):
		return "mtx"
	case bytes.HasPrefix(start, []byte("<number of")):
		return "tntp"
	case bytes.Contains(head, []byte("jobs (incl.")), bytes.Contains(head, []byte("\nPRECEDENCE RELATIONS")):
		return "psplib"
	}
	lines, whole := firstLines(head, whole)
	filled := slices.DeleteFunc(slices.Clone(lines), func(words []string) bool { return len(words) == 0 })
	if len(filled) == 0 {
		return ""
	}
	for _, words := range filled[:min(len(filled), 4)] {
		if len(words) == 4 && words[0] == "p" && (words[1] == "sp" || words[1] == "asn") {
			return map[string]string{"sp": "dimacs", "asn": "asn"}[words[1]]
		}
	}
	counts, may := numbers(filled[0]), func(problem string) bool { return kind == "" || kind == problem }
	switch {
	case len(counts) == 0 || len(filled) < 2:
	case may("jobs") && projectFormat(filled, kind) != "":
		return projectFormat(filled, kind)
	case may("marriage") && len(counts) <= 3 && (kind != "" || isGlasgow(counts, filled[1:])):
		if kind != "" || strings.Contains(strings.Join(filled[1], " "), ":") || !couldBeEdges(filled[1:]) {
			return "glasgow"
		} else if len(filled)-1 == counts[0]+counts[len(counts)-1] {
			file.Warnf(0, "the lines are read as a table, but may be numbered lists of choices; for those, give --problem marriage")
		}
	case may("paths") && len(counts) >= 2 && len(counts) <= 4 && isMETIS(counts, lines[1:], file.Ext == ".graph" || file.Ext == ".metis", whole):
		return "metis"
	}
	return ""
}

// firstLines returns the words of the first lines from the first that has any, without comments.
func firstLines(head []byte, all bool) (lines [][]string, whole bool) {
	const wanted, enoughWords = 2000, 8000
	count := 0
	for line := range bytes.Lines(head) {
		words := strings.Fields(string(line))
		if len(words) > 0 && (words[0] == "c" || strings.ContainsAny(words[0][:1], "#%") || strings.HasPrefix(words[0], "//")) || len(words)+len(lines) == 0 {
			continue
		}
		if count += len(words); len(lines) == wanted || len(lines) >= 4 && (count > enoughWords || numbers(lines[0]) == nil) {
			return lines, false
		}
		lines = append(lines, words)
	}
	return lines, all
}

// numbers returns the words of a line if they are all whole numbers.
func numbers(words []string) []int {
	all := make([]int, len(words))
	for i, word := range words {
		var ok bool
		if all[i], ok = text.Whole(word); !ok {
			return nil
		}
	}
	return all
}

// projectFormat recognises the formats that start with a count and a dummy job.
func projectFormat(lines [][]string, kind string) string {
	if len(lines) < 3 {
		return ""
	}
	counts, first := numbers(lines[0]), numbers(lines[2])
	switch {
	case lines[1][0] == "0" && strings.HasSuffix(lines[1][len(lines[1])-1], "]"):
		return "sch"
	case len(counts) == 1 && slices.Equal(lines[1], []string{"0", "0", "0"}) && lines[2][0] == "1" && (len(lines[2]) == 4 || kind == "jobs"):
		return "stg"
	case len(counts) == 2 && len(lines[1]) == counts[1] && len(first) > counts[1]+2 && slices.Max(first[:counts[1]+1]) == 0 && first[counts[1]+1] >= len(first)-counts[1]-2:
		return "rcp"
	}
	return ""
}

// isGlasgow recognises lines that are numbered with colons, or from 1 and then from 1 again.
func isGlasgow(counts []int, lines [][]string) bool {
	if counts[0] == 0 && len(lines) > 2 && len(lines[0]) == 1 && len(lines[1]) == 1 {
		counts, lines = numbers([]string{lines[0][0], "1"}), lines[2:]
	}
	if strings.HasPrefix(lines[0][0], "1:") {
		return true
	}
	if len(counts) == 0 || counts[0] < 2 || len(lines) <= counts[0] || lines[counts[0]][0] != "1" {
		return false
	}
	for k, words := range lines[:counts[0]] {
		if words[0] != strconv.Itoa(k+1) {
			return false
		}
	}
	return true
}

func couldBeEdges(lines [][]string) bool {
	width := 0
	for _, words := range lines {
		if width == 0 {
			width = len(words)
		}
		if len(words) > 0 && len(words) != width {
			return false
		}
	}
	return width == 2 || width == 3
}

// isMETIS recognises lists of neighbours in which each edge is at both of its ends.
// Named says that the extension is that of METIS, which some lists of edges have too.
func isMETIS(counts []int, lines [][]string, named, whole bool) bool {
	if edges := couldBeEdges(lines); edges != named {
		return named
	}
	step := 1
	if len(counts) > 2 {
		if step += counts[2]; step > 2 { // the vertices have weights, or this is no format
			return named && len(lines) == counts[0] && strings.Trim(strconv.Itoa(counts[2]), "01") == ""
		}
	}
	entries, returned := 0, 0
	for v, words := range lines {
		for k := 0; k < len(words); k += step {
			to, _ := text.Whole(words[k])
			if to < 1 || to > counts[0] || to == v+1 || v >= counts[0] || to <= len(lines) && !slices.Contains(lines[to-1], strconv.Itoa(v+1)) {
				return false
			}
			if entries++; to <= len(lines) {
				returned++
			}
		}
	}
	return returned > 0 && (!whole || entries == 2*counts[1])
}
