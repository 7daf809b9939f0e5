package xlsx

import (
	"archive/zip"
	"bufio"
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// What a spreadsheet can hold.
const (
	sheetRows   = 1 << 20
	cellLength  = 1<<15 - 1
	exactDigits = 15
)

const (
	declaration = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
	schemas     = "http://schemas.openxmlformats.org/"
	spreadsheet = schemas + "spreadsheetml/2006/main"
	relation    = schemas + "officeDocument/2006/relationships"
	mediaType   = "application/vnd.openxmlformats-officedocument.spreadsheetml."
)

// Cell is text, or a decimal number written out. The zero Cell is empty.
type Cell struct {
	Text    string
	Numeric bool
}

// Writer streams tables into a workbook. Text is stored as text, so it never becomes
// a formula. A Writer keeps its first error, and writes nothing after it.
type Writer struct {
	archive *zip.Writer
	part    *bufio.Writer
	sheets  []string
	err     error

	// The current table takes as many sheets as its rows need.
	name        string
	headings    []Cell
	pages, rows int
}

// NewWriter begins a workbook. The caller must add a Table, and Close it.
func NewWriter(w io.Writer) *Writer {
	return &Writer{archive: zip.NewWriter(w), part: bufio.NewWriter(io.Discard)}
}

// Table begins a sheet with a row of headings. The name must be a new one, of up to
// 24 letters and blanks. Rows that do not fit go on in "NAME 2", and so on.
func (w *Writer) Table(name string, headings ...string) {
	w.name, w.headings, w.pages = name, nil, 0
	for _, heading := range headings {
		w.headings = append(w.headings, Cell{Text: heading})
	}
	w.nextSheet()
}

func (w *Writer) nextSheet() {
	const narrowest, widest = 16, 100
	w.endSheet()
	name := w.name
	if w.pages++; w.pages > 1 {
		name = fmt.Sprint(name, " ", w.pages)
	}
	w.sheets, w.rows = append(w.sheets, name), 0
	w.begin(fmt.Sprintf("xl/sheet%d.xml", len(w.sheets)), `<worksheet xmlns="`+spreadsheet+`"><sheetViews><sheetView workbookViewId="0">`+
		`<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>`)
	w.print(`<cols><col min="1" max="%d" width="%d" customWidth="1"/></cols><sheetData>`, len(w.headings), max(narrowest, widest/(1+len(w.headings))))
	w.row(w.headings, ` s="1"`)
}

func (w *Writer) endSheet() {
	if len(w.sheets) > 0 {
		w.print("</sheetData></worksheet>")
	}
}

// Row adds a row to the current table, and reports whether to go on.
func (w *Writer) Row(cells ...Cell) bool {
	if w.rows == sheetRows {
		w.nextSheet()
	}
	w.row(cells, "")
	return w.err == nil
}

func (w *Writer) row(cells []Cell, style string) {
	w.rows++
	w.print(`<row r="%d">`, w.rows)
	for k, c := range cells {
		switch {
		case c.Text == "":
		case c.Numeric && significant(c.Text) <= exactDigits: // a longer number would be rounded, so it goes as text
			w.print(`<c r="%s%d"><v>%s</v></c>`, columnName(k), w.rows, c.Text)
		case len(c.Text) > cellLength && len(utf16.Encode([]rune(c.Text))) > cellLength:
			w.err = cmp.Or(w.err, fmt.Errorf("%.40q... is longer than the %d characters that a workbook's cell holds; use --format csv or json", c.Text, cellLength))
		default:
			w.print(`<c r="%s%d" t="inlineStr"%s><is><t xml:space="preserve">`, columnName(k), w.rows, style)
			_ = xml.EscapeText(w.part, []byte(escape(c.Text))) // the next print meets the same error
			w.print("</t></is></c>")
		}
	}
	w.print("</row>")
}

func significant(number string) int {
	return len(strings.Trim(strings.Replace(number, ".", "", 1), "-0"))
}

// columnName returns "AB" for 27.
func columnName(k int) string {
	if k < 26 {
		return string(rune('A' + k))
	}
	return columnName(k/26-1) + columnName(k%26)
}

// unwritable matches what XML cannot hold, and what would be taken for its escape.
var unwritable = regexp.MustCompile(`[\x00-\x08\x0b\x0c\x0e-\x1f\x{fffe}\x{ffff}]|_x[[:xdigit:]]{4}`)

func escape(text string) string {
	return unwritable.ReplaceAllStringFunc(text, func(found string) string {
		r, size := utf8.DecodeRuneInString(found)
		return fmt.Sprintf("_x%04X_%s", r, found[size:])
	})
}

// Close ends the workbook, and returns the first error. It leaves the writer open.
func (w *Writer) Close() error {
	w.endSheet()
	var types, targets, sheets strings.Builder
	for k, name := range w.sheets {
		fmt.Fprintf(&types, `<Override PartName="/xl/sheet%d.xml" ContentType="%sworksheet+xml"/>`, k+1, mediaType)
		fmt.Fprintf(&targets, `<Relationship Id="rId%d" Type="%s/worksheet" Target="sheet%[1]d.xml"/>`, k+1, relation)
		fmt.Fprintf(&sheets, `<sheet name="%s" sheetId="%d" r:id="rId%[2]d"/>`, name, k+1)
	}
	const relationships = `<Relationships xmlns="` + schemas + `package/2006/relationships">`
	w.begin("xl/workbook.xml", `<workbook xmlns="`+spreadsheet+`" xmlns:r="`+relation+`"><bookViews><workbookView/></bookViews><sheets>`+sheets.String()+`</sheets></workbook>`)
	w.begin("xl/_rels/workbook.xml.rels", relationships+targets.String()+`<Relationship Id="styles" Type="`+relation+`/styles" Target="styles.xml"/></Relationships>`)
	// Style 1 is bold.
	w.begin("xl/styles.xml", `<styleSheet xmlns="`+spreadsheet+`"><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>`+
		`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills><borders count="1"><border/></borders>`+
		`<cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="2"><xf xfId="0"/><xf xfId="0" fontId="1" applyFont="1"/></cellXfs>`+
		`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`)
	w.begin("_rels/.rels", relationships+`<Relationship Id="book" Type="`+relation+`/officeDocument" Target="xl/workbook.xml"/></Relationships>`)
	w.begin("[Content_Types].xml", `<Types xmlns="`+schemas+`package/2006/content-types"><Default Extension="xml" ContentType="application/xml"/>`+
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>`+
		`<Override PartName="/xl/workbook.xml" ContentType="`+mediaType+`sheet.main+xml"/><Override PartName="/xl/styles.xml" ContentType="`+mediaType+`styles+xml"/>`+types.String()+`</Types>`)
	if err := cmp.Or(w.err, w.part.Flush()); err != nil {
		return err
	}
	return w.archive.Close()
}

// begin starts the next part of the archive with some XML.
func (w *Writer) begin(name, content string) {
	if w.err = cmp.Or(w.err, w.part.Flush()); w.err != nil {
		return
	}
	var part io.Writer
	part, w.err = w.archive.Create(name)
	if w.err == nil {
		w.part.Reset(part)
		w.print("%s%s", declaration, content)
	}
}

func (w *Writer) print(format string, args ...any) {
	if w.err == nil {
		_, w.err = fmt.Fprintf(w.part, format, args...)
	}
}
