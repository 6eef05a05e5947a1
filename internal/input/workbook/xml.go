package workbook

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
)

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
