// Package xlsxtest builds small workbooks for tests.
package xlsxtest

import (
	"archive/zip"
	"fmt"
	"html"
	"strconv"
	"strings"
)

// Workbook returns a workbook with a sheet for each table, named S1, S2 and so
// on. As in Excel, numbers are saved as numbers and text as shared strings.
func Workbook(tables ...[][]string) string {
	var shared, sheets []string
	for _, rows := range tables {
		var sheet strings.Builder
		for r, row := range rows {
			fmt.Fprintf(&sheet, `<row r="%d">`, r+1)
			for c, cell := range row {
				if number, err := strconv.ParseFloat(cell, 64); err == nil {
					fmt.Fprintf(&sheet, `<c r="%c%d"><v>%.17g</v></c>`, 'A'+c, r+1, number)
				} else if cell != "" {
					fmt.Fprintf(&sheet, `<c r="%c%d" t="s"><v>%d</v></c>`, 'A'+c, r+1, len(shared))
					shared = append(shared, "<si><t>"+html.EscapeString(cell)+"</t></si>")
				}
			}
			sheet.WriteString("</row>")
		}
		sheets = append(sheets, sheet.String())
	}
	return FromXML(strings.Join(shared, ""), sheets...)
}

// FromXML returns a workbook with the given shared strings and, for each sheet,
// rows. Style 1 is a built-in date, 2 a custom date, and 3 a number of days.
func FromXML(shared string, sheets ...string) string {
	var archive strings.Builder
	w := zip.NewWriter(&archive)
	add := func(name, content string) {
		part, _ := w.Create("xl/" + name) // writing to memory cannot fail
		_, _ = part.Write([]byte(content))
	}
	list, targets := "", `<Relationship Id="s" Type="x/sharedStrings" Target="strings.xml"/><Relationship Id="t" Type="x/styles" Target="/xl/styles.xml"/>`
	for i, rows := range sheets {
		list += fmt.Sprintf(`<sheet name="S%d" r:id="r%[1]d"/>`, i+1)
		targets += fmt.Sprintf(`<Relationship Id="r%d" Type="x/worksheet" Target="sheet%[1]d.xml"/>`, i+1)
		add(fmt.Sprintf("sheet%d.xml", i+1), "<worksheet><sheetData>"+rows+"</sheetData></worksheet>")
	}
	add("workbook.xml", "<workbook><sheets>"+list+"</sheets></workbook>")
	add("_rels/workbook.xml.rels", "<Relationships>"+targets+"</Relationships>")
	add("strings.xml", "<sst>"+shared+"</sst>")
	add("styles.xml", `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="dd\.mm"/><numFmt numFmtId="165" formatCode="[Red]0&quot; days&quot;"/></numFmts>`+
		`<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>`)
	_ = w.Close()
	return archive.String()
}
