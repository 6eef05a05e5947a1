// Package textfile reads a user's file as text, however an editor or a spreadsheet has saved it.
package textfile

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/restock-sim/restock/core/fault"
)

// A Folder is where relative paths start. The empty one is the working directory.
type Folder string

// Locate returns the path under which the system finds a file. Messages show the path as it was given.
func (f Folder) Locate(path string) string {
	if f == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(string(f), path)
}

// ReadBytes is Folder.ReadBytes for a small file, from the working directory.
func ReadBytes(path string, limit int64) ([]byte, error) {
	return Folder("").ReadBytes(context.Background(), path, limit)
}

// ReadBytes returns a file's content, or an input error if it is missing or over the limit in bytes.
func (f Folder) ReadBytes(ctx context.Context, path string, limit int64) ([]byte, error) {
	file, err := os.Open(f.Locate(path))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fault.At(path, "there is no such file%s", f.nearestFile(path))
	}
	if err != nil {
		return nil, fault.At(path, "cannot be read: %v", errors.Unwrap(err))
	}
	defer func() { _ = file.Close() }()
	tooLarge := fault.At(path, "is larger than the limit of %d MiB", limit>>20)
	var content bytes.Buffer
	switch info, err := file.Stat(); {
	case err != nil: // reading it may still work
	case info.IsDir():
		return nil, fault.At(path, "is a folder; name a file in it")
	case info.Size() > limit:
		return nil, tooLarge
	default:
		content.Grow(int(info.Size()) + bytes.MinRead)
	}
	if _, err := content.ReadFrom(Until(ctx, io.LimitReader(file, limit+1))); err != nil {
		return nil, cmp.Or(ctx.Err(), fault.At(path, "cannot be read: %v", err))
	}
	if int64(content.Len()) > limit {
		return nil, tooLarge
	}
	return content.Bytes(), nil
}

// Until returns a reader that fails once a context has ended.
func Until(ctx context.Context, source io.Reader) io.Reader {
	const longestRead = 1 << 22 // bytes, so that a slow disk does not put off the next look at the context
	return readerFunc(func(into []byte) (int, error) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		return source.Read(into[:min(len(into), longestRead)])
	})
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(into []byte) (int, error) { return f(into) }

func (f Folder) nearestFile(path string) string {
	entries, _ := os.ReadDir(f.Locate(filepath.Dir(path)))
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if nearest := fault.Nearest(filepath.Base(path), names); nearest != "" {
		return "; did you mean " + filepath.Join(filepath.Dir(path), nearest) + "?"
	}
	return "; check the name and the folder"
}

// Decode returns the content as UTF-8 with \n for every kind of line end, and the name of the encoding
// that it was in. What is neither marked nor valid UTF-8 is read as Windows-1252.
func Decode(path string, content []byte) (text, encodingName string, err error) {
	return DecodeAs(path, content, "")
}

// Assumed is the encoding of a file that neither has a mark nor is UTF-8, if none is named.
const Assumed = "Windows-1252"

// DecodeAs is Decode with another encoding, such as "windows-1251" or "gbk", in place of the Assumed.
func DecodeAs(path string, content []byte, legacy string) (text, encodingName string, err error) {
	decoder, encodingName := detect(content)
	if legacy != "" {
		named, err := htmlindex.Get(legacy)
		if err != nil {
			return "", "", fault.At(path, "cannot be read as %q, which is unknown; name an encoding such as "+
				"windows-1250, windows-1251, gbk, shift_jis or euc-kr", legacy)
		}
		// ISO-2022-JP has only seven bits, so it is valid UTF-8 too. Its escapes tell it apart.
		if encodingName == Assumed || named == japanese.ISO2022JP && bytes.Contains(content, []byte("\x1b$")) {
			decoder = named
			encodingName = strings.ToLower(legacy)
		}
	}
	if encodingName == Assumed && isMostlyUTF8(content) {
		content = mended(content)
		encodingName = "UTF-8 with stray bytes of Windows-1252"
	} else if decoder != nil {
		content, err = decoder.NewDecoder().Bytes(content)
		if err != nil {
			return "", "", fault.At(path, "is not valid %s; save it as UTF-8", encodingName)
		}
	}
	if at := bytes.IndexByte(content, 0); at >= 0 {
		place := fmt.Sprintf("%s:%d", path, 1+bytes.Count(content[:at], []byte("\n")))
		return "", "", fault.At(place, "has a NUL byte, so it is not a text file; save it as text, in UTF-8")
	}
	const byteOrderMark, dosEndOfFile = "\ufeff", "\x1a"
	text = strings.TrimSuffix(strings.TrimLeft(string(content), byteOrderMark), dosEndOfFile)
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	return text, encodingName, nil
}

// IsRegionalEncoding reports whether DecodeAs knows a name, and it is neither a form of Unicode nor the Assumed.
func IsRegionalEncoding(name string) bool {
	named, err := htmlindex.Get(name)
	if err != nil {
		return false
	}
	canonical, _ := htmlindex.Name(named)
	return !strings.HasPrefix(canonical, "utf") && !strings.EqualFold(canonical, Assumed) && canonical != "replacement"
}

// LooksWestern reports whether the bytes beyond ASCII mostly stand alone or in pairs, as accents do. In
// other scripts they make whole words.
func LooksWestern(content []byte) bool {
	const mostInWords = 0.2 // of those bytes
	var all, inWords, run int
	for _, c := range content {
		if c < utf8.RuneSelf {
			run = 0
			continue
		}
		all++
		run++
		if run > 2 {
			inWords++
		}
	}
	return inWords < 2 || float64(inWords) < mostInWords*float64(all)
}

// detect finds the encoding by its byte order mark or, for UTF-16 without one, by the zero bytes of the first two
// characters. It returns nil for UTF-8, which needs no decoder.
func detect(content []byte) (encoding.Encoding, string) {
	starts := func(mark string) bool { return bytes.HasPrefix(content, []byte(mark)) }
	zeroAt := func(a, b int) bool { return len(content) >= 4 && content[a] == 0 && content[b] == 0 }
	switch {
	case starts("\xff\xfe\x00\x00") || starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32"
	case starts("\xff\xfe") || zeroAt(1, 3):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "UTF-16"
	case starts("\xfe\xff") || zeroAt(0, 2):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "UTF-16"
	case utf8.Valid(content):
		return nil, "UTF-8"
	}
	return charmap.Windows1252, Assumed
}

// isMostlyUTF8 reports whether the content is UTF-8 into which a few bytes of a legacy encoding were pasted. In a
// file that is wholly in a legacy encoding, valid sequences of several bytes are rare accidents.
func isMostlyUTF8(content []byte) bool {
	var valid, invalid int
	for len(content) > 0 {
		c, size := utf8.DecodeRune(content)
		content = content[size:]
		if size > 1 {
			valid++
		} else if c == utf8.RuneError {
			invalid++
		}
	}
	return valid >= 2*invalid
}

// mended returns the content as valid UTF-8, with each stray byte read as Windows-1252.
func mended(content []byte) []byte {
	text := make([]byte, 0, len(content)+len(content)/16)
	for len(content) > 0 {
		c, size := utf8.DecodeRune(content)
		if size == 1 {
			c = charmap.Windows1252.DecodeByte(content[0])
		}
		text = utf8.AppendRune(text, c)
		content = content[size:]
	}
	return text
}
