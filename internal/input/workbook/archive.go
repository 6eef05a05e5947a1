package workbook

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/restock-sim/restock/internal/input/packed"
	"github.com/restock-sim/restock/internal/input/textfile"
)

// An archive is a zip file whose members are found in any letter case.
type archive struct {
	ctx   context.Context // of the reading, which unpacks a member only when it needs it
	files map[string]*zip.File
}

// openArchive returns nil for an archive that is not a workbook.
func openArchive(ctx context.Context, content []byte) (*Book, error) {
	reader, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is unpacked to disk
		return nil, err
	}
	members := archive{ctx: ctx, files: map[string]*zip.File{}}
	workbookPart := ""
	size := uint64(0)
	for _, member := range reader.File {
		size += min(member.UncompressedSize64, maxUnpacked+1)
		name := memberName(member.Name)
		members.files[name] = member
		if path.Base(name) == "workbook.xml" && (workbookPart == "" || len(name) < len(workbookPart)) {
			workbookPart = name
		}
	}
	switch {
	case workbookPart == "" && members.files["content.xml"] == nil:
		return nil, nil
	case size > maxUnpacked:
		return nil, errTooLarge
	case workbookPart != "":
		return openXLSX(members, workbookPart)
	}
	return openODS(members, packed.RoomOf(len(content)))
}

func memberName(name string) string {
	return strings.ToLower(path.Clean("/" + strings.ReplaceAll(name, `\`, "/"))[1:])
}

// parse gives a decoder of a member to a function. A function that reads to the end has the member's checksum
// verified.
func (a archive) parse(name string, parse func(*xml.Decoder) error) error {
	member := a.files[name]
	if member == nil {
		return fmt.Errorf("%s is missing", name)
	}
	content, err := member.Open()
	if err != nil {
		return err
	}
	defer func() { _ = content.Close() }()
	decoder := xml.NewDecoder(textfile.Until(a.ctx, content))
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
