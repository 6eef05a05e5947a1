package workbook

import (
	"cmp"
	"encoding/xml"
	"path"
	"strconv"
	"strings"
)

// An xlsxBook is what the sheets of an xlsx file share. The file is read here, and not by a library, because
// a reader must stop at the first fault in a sheet rather than return the rows before it.
type xlsxBook struct {
	members         archive
	strings         []string
	formats         []numberFormat // by style
	uses1904        bool
	asksToCalculate bool // the program that saved the file left its formulas to be calculated on opening
}

func openXLSX(members archive, workbookPart string) (*Book, error) {
	var workbook struct {
		Properties struct {
			Date1904 string `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			OnLoad string `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
		Sheets []struct {
			Name     string `xml:"name,attr"`
			State    string `xml:"state,attr"`
			Relation string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	if err := members.unmarshal(workbookPart, &workbook); err != nil {
		return nil, err
	}
	x := &xlsxBook{
		members:         members,
		uses1904:        isTrue(workbook.Properties.Date1904),
		asksToCalculate: isTrue(workbook.Calculation.OnLoad),
	}
	parts, err := x.readParts(path.Dir(workbookPart))
	if err != nil {
		return nil, err
	}
	book := &Book{Format: "xlsx", Uses1904: x.uses1904}
	for _, sheet := range workbook.Sheets {
		isHidden := sheet.State != "" && sheet.State != "visible"
		if isHidden && parts[sheet.Relation] == "" {
			continue // Excel lists a module of macros like this
		}
		book.Sheets = append(book.Sheets, SheetEntry{
			Name:     sheet.Name,
			IsHidden: isHidden,
			read: func(rows int) (cells *Sheet, err error) {
				err = members.parse(parts[sheet.Relation], func(decoder *xml.Decoder) (err error) {
					cells, err = x.readSheet(decoder, rows)
					return err
				})
				return cells, err
			},
		})
	}
	return book, nil
}

// readParts reads the shared strings and the styles, and returns the members that the workbook refers to.
func (x *xlsxBook) readParts(folder string) (map[string]string, error) {
	var relations struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:",attr"`
			Target string `xml:",attr"`
		}
	}
	if err := x.members.unmarshal(path.Join(folder, "_rels/workbook.xml.rels"), &relations); err != nil {
		return nil, err
	}
	parts := map[string]string{}
	// Some exporters have these two under their usual names, and do not refer to them.
	stringsPart := path.Join(folder, "sharedstrings.xml")
	stylesPart := path.Join(folder, "styles.xml")
	for _, relation := range relations.Relationship {
		target := relation.Target
		if !strings.HasPrefix(target, "/") {
			target = folder + "/" + target
		}
		parts[relation.ID] = memberName(target)
		switch path.Base(relation.Type) {
		case "sharedStrings":
			stringsPart = parts[relation.ID]
		case "styles":
			stylesPart = parts[relation.ID]
		}
	}
	var stringsErr, stylesErr error
	if x.members.files[stringsPart] != nil {
		stringsErr = x.members.parse(stringsPart, x.readStrings)
	}
	if x.members.files[stylesPart] != nil {
		stylesErr = x.readStyles(stylesPart)
	}
	return parts, cmp.Or(stringsErr, stylesErr)
}

// phoneticRun is the element that holds a reading aid for Japanese, which is not a part of the text.
const phoneticRun = "rPh"

func (x *xlsxBook) readStrings(decoder *xml.Decoder) error {
	return eachElement(decoder, func(start xml.StartElement) error {
		if start.Name.Local != "si" {
			return nil
		}
		var text []byte
		err := eachWithin(decoder, func(token xml.Token, inside string) {
			if data, ok := token.(xml.CharData); ok && inside == "t" {
				text = append(text, data...)
			}
		}, phoneticRun)
		x.strings = append(x.strings, unescape(string(text)))
		return err
	})
}

// unescape restores the characters that XML cannot hold, which are written as _x000D_.
func unescape(text string) string {
	const length = len("_x000D_")
	var plain strings.Builder
	for {
		at := strings.Index(text, "_x")
		if at < 0 || at+length > len(text) {
			return plain.String() + text
		}
		code, err := strconv.ParseUint(text[at+2:at+length-1], 16, 16)
		if err != nil || text[at+length-1] != '_' {
			plain.WriteString(text[:at+1])
			text = text[at+1:]
			continue
		}
		plain.WriteString(text[:at] + string(rune(code)))
		text = text[at+length:]
	}
}

func (x *xlsxBook) readStyles(part string) error {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Formats []format `xml:"numFmts>numFmt"`
		Cells   []format `xml:"cellXfs>xf"`
	}
	if err := x.members.unmarshal(part, &styles); err != nil {
		return err
	}
	codes := map[int]string{}
	for _, custom := range styles.Formats {
		codes[custom.ID] = custom.Code
	}
	ids := make([]int, len(styles.Cells))
	for i, style := range styles.Cells {
		ids[i] = style.ID
	}
	x.formats = formatsOf(ids, codes)
	return nil
}
