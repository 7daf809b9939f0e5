package survey

import (
	"slices"
	"strings"

	"github.com/llp/llp/internal/formats/cell"
	"github.com/llp/llp/internal/text/table"
)

// The headings that people use, as cell.Word gives them. Of two, the earlier wins.
const (
	fromHeadings = "from source src origin tail fromnode fromnodeid fromid fromvertex sourceid sourcenode startnode node1 vertex1 " +
		"initnode originid startid fromstopid fromcity fromstation sourcevertex nodea anode " + weakFrom
	toHeadings = "to target dst dest destination head tonode tonodeid toid tovertex targetid targetnode endnode node2 vertex2 " +
		"termnode destinationid endid tostopid tocity tostation targetvertex nodeb bnode " + weakTo
	// These head other things too.
	weakFrom, weakTo = "start u", "end v"
	weightHeadings   = "weight cost distance length w wt dist weights costs time traveltime duration minutes seconds hours km miles price value"
	// Under the first of these, "yes" means both ways.
	twoWayHeadings, oneWayHeadings = "undirected bidirectional twoway bothways symmetric", "directed oneway isdirected dirflag"

	idHeadings          = "id jobid taskid activityid jobnr no nr number code key job task activity name jobname taskname activityname uniqueid uid wbs taskno activitycode title"
	durationHeadings    = "duration durations dur durationdays durationhours processingtime days hours weeks minutes time length durationweeks originalduration"
	predecessorHeadings = "predecessors predecessor preds pred predecessorids immediatepredecessors immediatepredecessor after dependson depends " +
		"dependencies dependency deps prerequisites prerequisite requires blockedby precededby predecessorid dependenton waitsfor precedingactivity precedingactivities predecessordetails"
	successorHeadings = "successors successor succs succ successorids immediatesuccessors immediatesuccessor followedby precedes blocks blocking next before successordetails"
	outlineHeadings   = "outlinelevel outlinenumber outline wbs wbscode indentlevel indent"
	parentHeadings    = "parent parentid parenttask parenttaskid summarytask"

	bidderHeadings = "bidder buyer agent worker person people employee participant customer player tenant staff driver " +
		"proposer student resident applicant candidate doctor man men woman women reviewer volunteer who member flatmate roommate housemate"
	itemHeadings = "item good lot object task job room slot shift machine seller paper position role " + receiverHeadings
	// A receiver's heading is also that of a column of names.
	receiverHeadings = "receiver hospital school project program programme college university course supervisor company"
	costHeadings     = "cost costs time minutes hours distance km miles duration penalty"
	scoreHeadings    = "value valuation bid score utility rating points profit benefit weight amount"
	rankHeadings     = "rank ranking priority order position preference pref choice"
	// traitHeadings are those of numbers that describe a person or a thing.
	traitHeadings = "rank ranking priority gpa grade mark score year age budget level group semester credits income rent supply demand"

	capacityHeadings = "capacity capacities cap seats places quota slots positions spots vacancies"
	// These are as sure for a receiver, but may be a name elsewhere.
	limitHeadings      = "max maximum upper upperquota upperbound limit size spaces openings pos intake"
	floorHeadings      = "min minimum lower lowerquota lowerbound"
	supervisorHeadings = "supervisor lecturer advisor adviser professor tutor mentor teacher"

	totalHeadings = "total totals grandtotal subtotal sum rowtotal columntotal rowsum colsum summe gesamt somme totale totaal suma soma razem итого всего 合计 合計"
)

// among returns a test of whether a heading is in a list.
func among(list string) func(heading string) bool {
	return func(heading string) bool { return cell.OneOf(cell.Word(heading), list) }
}

// naming returns a test of whether a heading is in a list, perhaps with an ending such as "id".
func naming(list string) func(heading string) bool {
	return func(heading string) bool {
		word := cell.Word(heading)
		return slices.ContainsFunc([]string{"", "s", "id", "name", "no", "nr", "number", "code"}, func(ending string) bool {
			stem, ok := strings.CutSuffix(word, ending)
			return ok && cell.OneOf(stem, list)
		})
	}
}

func hasHeading(row table.Row, list string) bool { return slices.ContainsFunc(row.Cells, among(list)) }

// isLabel says whether a heading is one that people put above a column of names.
func isLabel(heading string) bool {
	if naming("name id no row rowlabel label index unnamed0 email emailaddress username " + bidderHeadings + " " + receiverHeadings)(heading) {
		return true
	}
	return isNumberLabel(heading) || strings.HasSuffix(strings.ToLower(strings.TrimRight(heading, "?:")), " name")
}

// isNumberLabel says whether a heading is one such as "Staff No." or "EmpID".
func isNumberLabel(heading string) bool {
	words := strings.FieldsFunc(strings.ToLower(heading), func(r rune) bool { return strings.ContainsRune(" _.?:", r) })
	stem := strings.TrimSuffix(strings.TrimSuffix(heading, "ID"), "Id")
	return len(words) > 0 && cell.OneOf(words[len(words)-1], either(len(words) == 1, "id no nr #", "id no nr number code #")) || stem != heading && stem != strings.ToUpper(stem)
}

// isIndex says whether a heading is one that programs put above the numbers of the rows.
func isIndex(heading string) bool {
	return heading == "" || among("x unnamed0 index row rowid")(heading)
}

// isCorner says whether a cell is one that people put at the top left of a matrix.
func isCorner(heading string) bool {
	return isLabel(heading) || strings.ContainsAny(heading, `\/`) && !cell.Numeric(heading)
}

// describes says whether a heading is that of a column which only names or
// describes its row, and so could change no answer.
func describes(heading string) bool {
	const plain = "id no nr index key code name title label description desc detail note comment remark task job activity edge link firstname lastname surname fullname"
	word := cell.Word(heading)
	for _, suffix := range []string{"", "s", "id", "name", "title", "description"} {
		if stem, ok := strings.CutSuffix(word, suffix); ok && (cell.OneOf(stem, plain) || suffix != "s" && suffix != "" && isLabel(stem)) {
			return true
		}
	}
	return false
}

// bounds returns a test for a heading such as "Max students" or "No. of places".
func bounds(list string) func(heading string) bool {
	return func(heading string) bool {
		word := cell.Word(heading)
		for _, prefix := range []string{"numberof", "noof", "num", "total", "available"} {
			word = strings.TrimPrefix(word, prefix)
		}
		word = strings.TrimSuffix(word, "available")
		for bound := range strings.FieldsSeq(list) {
			before, after, found := strings.Cut(word, bound)
			other := strings.TrimPrefix(strings.TrimPrefix(before+after, "numberof"), "noof")
			if found && (other == "" || cell.OneOf(other, "size groupsize load class group "+capacityHeadings) || isLabel(other) && !describes(other)) {
				return true
			}
		}
		return false
	}
}

var isCapacity, isFloor = bounds(capacityHeadings + " " + limitHeadings), bounds(floorHeadings)

// margin returns what a heading says that its row or column sums up: "sum",
// "mean", "min" or "max". For other headings it returns "".
func margin(heading string) string {
	switch word := cell.Word(heading); {
	case cell.OneOf(word, totalHeadings+" all"):
		return "sum"
	case cell.OneOf(word, "average avg mean"):
		return "mean"
	case cell.OneOf(word, "min minimum lowest rowmin"):
		return "min"
	case cell.OneOf(word, "max maximum highest rowmax"):
		return "max"
	}
	words := strings.Fields(strings.ReplaceAll(heading, "_", " "))
	if len(words) > 1 && (among(totalHeadings)(words[0]) || among(totalHeadings)(words[len(words)-1])) {
		return "sum"
	}
	return ""
}

// isKnownHeading says whether a cell is any heading that we know.
func isKnownHeading(heading string) bool {
	return isLabel(heading) || describes(heading) || cell.Rank(heading) >= 0 || isCapacity(heading) ||
		len(heading) > 1 && among(fromHeadings+" "+toHeadings+" "+weightHeadings+" "+durationHeadings+" "+itemHeadings)(heading)
}
