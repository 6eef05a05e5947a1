package table

import (
	"encoding/xml"
	"fmt"
	"regexp"
	"strings"

	"github.com/xuri/excelize/v2"
)

// plainFormats rewrites the number formats in memory, so that a cell reads as its value and not as it
// is shown: dates in ISO form, numbers unrounded. Percent signs and the leading zeros of codes stay.
func (w *workbook) plainFormats() error {
	if w.Styles == nil || w.Styles.CellXfs == nil {
		return nil
	}
	// The formats are added as XML because NewStyle fails on the sparse style sheets of some exporters.
	const asText, asDate, asPercent = 49, 60001, 60002
	added := fmt.Sprintf(`<styleSheet xmlns=%q><numFmts><numFmt numFmtId="%d" formatCode="yyyy-mm-dd"/>`+
		`<numFmt numFmtId="%d" formatCode="0.0000%%"/></numFmts></styleSheet>`, excelize.NameSpaceSpreadSheet.Value, asDate, asPercent)
	if err := xml.Unmarshal([]byte(added), w.Styles); err != nil {
		return err
	}
	custom := map[int]string{}
	for _, format := range w.Styles.NumFmts.NumFmt {
		custom[format.NumFmtID] = format.FormatCode
	}
	padded := map[int]string{}
	literals := regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].|(?i:general)`)
	for i, style := range w.Styles.CellXfs.Xf {
		if style.NumFmtID == nil {
			continue
		}
		id, format := *style.NumFmtID, asText
		code := strings.ToLower(literals.ReplaceAllString(custom[id], ""))
		switch {
		case strings.ContainsAny(code, "yd") || strings.Contains(code, "mmm"),
			code == "" && (id >= 14 && id <= 17 || id == 22 || id >= 27 && id <= 31 || id == 36 || id >= 50 && id <= 58):
			format = asDate
		case strings.Contains(code, "%") || id == 9 || id == 10:
			format = asPercent
		case len(code) > 1 && strings.Trim(code, "0") == "":
			padded[id], format = code, id
		}
		w.Styles.CellXfs.Xf[i].NumFmtID = &format
	}
	for _, format := range w.Styles.NumFmts.NumFmt {
		if zeros, ok := padded[format.NumFmtID]; ok {
			format.FormatCode = zeros + ".##########" // so that it rounds no quantity
		}
	}
	return nil
}
