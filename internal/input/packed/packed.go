// Package packed owns gzip files and zip archives, and the limits on what any file may expand to. Nothing is unpacked
// to disk.
package packed

import (
	"archive/zip"
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/textfile"
)

// IsGzip reports whether content is that of a .gz file.
func IsGzip(content []byte) bool { return bytes.HasPrefix(content, []byte("\x1f\x8b")) }

// IsZip reports whether content is that of a zip archive, which may be empty.
func IsZip(content []byte) bool {
	return bytes.HasPrefix(content, []byte("PK\x03\x04")) || bytes.HasPrefix(content, []byte("PK\x05\x06"))
}

// RefuseOthers returns an error if content is packed in a way that is not read.
func RefuseOthers(name string, content []byte) error {
	const tarMarkAt = 257
	head := string(content[:min(len(content), 2*tarMarkAt)])
	var format string
	switch {
	case strings.HasPrefix(head, "BZh") && regexp.MustCompile(`^BZh[1-9]1AY&SY`).MatchString(head):
		format = "bzip2"
	case strings.HasPrefix(head, "\xfd7zXZ\x00"):
		format = "xz"
	case strings.HasPrefix(head, "\x28\xb5\x2f\xfd"):
		format = "zstd"
	case strings.HasPrefix(head, "7z\xbc\xaf\x27\x1c"):
		format = "7-Zip"
	case strings.HasPrefix(head, "Rar!\x1a\x07"):
		format = "RAR"
	case len(head) > tarMarkAt && head[tarMarkAt-1] == 0 && strings.HasPrefix(head[tarMarkAt:], "ustar"):
		format = "tar"
	default:
		return nil
	}
	return fault.At(name, "is packed with %s, which is not read; unpack it, or pack it as .zip or .gz", format)
}

// An Unpacker unpacks the files of one table, and has one limit for them all.
type Unpacker struct {
	Limit int64 // in bytes
	used  int64
}

func (u *Unpacker) take(name string, size uint64) error {
	if size > uint64(u.Limit-u.used) {
		return fault.At(name, "unpacks to more than the limit of %d MiB; split it, or leave out columns", u.Limit>>20)
	}
	u.used += int64(size)
	return nil
}

// Gunzip returns what a .gz file holds. The file does not tell its size reliably, so that is measured first, and no
// memory is spent on one that is refused.
func (u *Unpacker) Gunzip(ctx context.Context, name string, content []byte) ([]byte, error) {
	open := func() (io.ReadCloser, error) { return gzip.NewReader(bytes.NewReader(content)) }
	source, err := open()
	if err != nil {
		return nil, damaged(ctx, name, err)
	}
	size, err := io.Copy(io.Discard, textfile.Until(ctx, io.LimitReader(source, u.Limit-u.used+1)))
	if err != nil {
		return nil, damaged(ctx, name, err)
	}
	if err := u.take(name, uint64(size)); err != nil {
		return nil, err
	}
	return readAll(ctx, name, open, int(size))
}

// readAll reads to the end, where the checksum is verified.
func readAll(ctx context.Context, name string, open func() (io.ReadCloser, error), size int) ([]byte, error) {
	source, err := open()
	if err != nil {
		return nil, damaged(ctx, name, err)
	}
	defer func() { _ = source.Close() }()
	content := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	if _, err := content.ReadFrom(textfile.Until(ctx, source)); err != nil {
		return nil, damaged(ctx, name, err)
	}
	return content.Bytes(), nil
}

func damaged(ctx context.Context, name string, cause error) error {
	return cmp.Or(ctx.Err(), fault.At(name, "is damaged or cut short, and cannot be unpacked (%v); "+
		"download or pack it again", cause))
}

// A Member is a file in a zip archive.
type Member struct {
	Name string // with its folders
	Size uint64 // once it is unpacked

	file *zip.File
}

// Members lists an archive's files in the order of their names, without the folder that macOS adds.
func Members(ctx context.Context, name string, content []byte) (members []Member, _ error) {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, damaged(ctx, name, err)
	}
	for _, file := range archive.File {
		own := strings.ToValidUTF8(strings.ReplaceAll(file.Name, `\`, "/"), "?")
		if !strings.HasSuffix(own, "/") && !strings.HasPrefix(own, "__MACOSX/") {
			members = append(members, Member{path.Clean("/" + own)[1:], file.UncompressedSize64, file})
		}
	}
	slices.SortStableFunc(members, func(a, b Member) int { return cmp.Compare(a.Name, b.Name) })
	return members, nil
}

// Admit refuses some members of an archive at once, unless all can be unpacked. It must come before Unzip.
func (u *Unpacker) Admit(name string, members []Member) error {
	const encrypted = 1 // among a member's flags
	for _, member := range members {
		switch file := member.file; {
		case file.Flags&encrypted != 0:
			return fault.At(name, "has a password; unpack it first")
		case file.Method != zip.Store && file.Method != zip.Deflate:
			return fault.At(name, "is packed by a method that is not read; unpack it first")
		}
		if err := u.take(name, member.Size); err != nil {
			return err
		}
	}
	return nil
}

// Unzip returns a member's content. It fails if there is more than the archive has announced.
func (m Member) Unzip(ctx context.Context, name string) ([]byte, error) {
	const highestRatio = 1100 // a little above what deflate can reach
	if m.Size/highestRatio > m.file.CompressedSize64 {
		return nil, damaged(ctx, name, zip.ErrFormat)
	}
	return readAll(ctx, name, m.file.Open, int(m.Size))
}
