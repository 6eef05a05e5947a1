package workbook

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
)

// An archive is a zip file whose members are found in any letter case.
type archive map[string]*zip.File

func openArchive(content []byte) (*Book, error) {
	reader, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is unpacked to disk
		return nil, err
	}
	members := archive{}
	workbookPart := ""
	size := uint64(0)
	for _, member := range reader.File {
		size += min(member.UncompressedSize64, maxUnpacked+1)
		if size > maxUnpacked {
			return nil, errTooLarge
		}
		name := memberName(member.Name)
		members[name] = member
		if path.Base(name) == "workbook.xml" && (workbookPart == "" || len(name) < len(workbookPart)) {
			workbookPart = name
		}
	}
	switch {
	case workbookPart != "":
		return openXLSX(members, workbookPart)
	case members["content.xml"] != nil:
		return openODS(members)
	}
	return nil, errNoSheets
}

func memberName(name string) string {
	return strings.ToLower(path.Clean("/" + strings.ReplaceAll(name, `\`, "/"))[1:])
}

// parse gives a decoder of a member to a function. A function that reads to the end has the member's checksum
// verified.
func (a archive) parse(name string, parse func(*xml.Decoder) error) error {
	member := a[name]
	if member == nil {
		return fmt.Errorf("%s is missing", name)
	}
	content, err := member.Open()
	if err != nil {
		return err
	}
	defer func() { _ = content.Close() }()
	decoder := xml.NewDecoder(content)
	decoder.CharsetReader = func(label string, input io.Reader) (io.Reader, error) {
		encoding, err := htmlindex.Get(label)
		if err != nil {
			return nil, err
		}
		return encoding.NewDecoder().Reader(input), nil
	}
	if err := parse(decoder); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

// unmarshal reads a small member as a whole.
func (a archive) unmarshal(name string, into any) error {
	return a.parse(name, func(decoder *xml.Decoder) error {
		return eachElement(decoder, func(start xml.StartElement) error { return decoder.DecodeElement(into, &start) })
	})
}

// eachElement visits each element that starts, to the end of the document. The visitor may read on to the end
// of its element, whose children are then not visited. It may return io.EOF to stop.
func eachElement(decoder *xml.Decoder, visit func(xml.StartElement) error) error {
	for {
		token, err := decoder.Token()
		if start, ok := token.(xml.StartElement); ok {
			err = visit(start)
		}
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// eachWithin gives a function each token up to the end of the element that has just started, with the name of the
// innermost element that is open. It passes over the elements of some names.
func eachWithin(decoder *xml.Decoder, visit func(token xml.Token, inside string), passOver ...string) error {
	open := []string{""}
	for len(open) > 0 {
		token, err := decoder.Token()
		if err != nil {
			return err
		}
		switch token := token.(type) {
		case xml.StartElement:
			if !slices.Contains(passOver, token.Name.Local) {
				open = append(open, token.Name.Local)
			} else if err := decoder.Skip(); err != nil {
				return err
			}
		case xml.EndElement:
			open = open[:len(open)-1]
			continue
		}
		visit(token, open[len(open)-1])
	}
	return nil
}

// attribute returns an attribute of an element by its name without a prefix, or "".
func attribute(element xml.StartElement, name string) string {
	for _, own := range element.Attr {
		if own.Name.Local == name {
			return own.Value
		}
	}
	return ""
}

// countOr reads a count of rows or columns. A count beyond any sheet is cut, so that sums cannot overflow.
func countOr(text string, fallback int) int {
	count, err := strconv.Atoi(text)
	if err != nil || count < 0 {
		return fallback
	}
	return min(count, maxLines+1)
}

func isTrue(text string) bool { return text == "1" || strings.EqualFold(text, "true") }
