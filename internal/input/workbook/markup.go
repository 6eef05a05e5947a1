package workbook

import (
	"bytes"
	"cmp"
	"context"
	"encoding/base64"
	"encoding/xml"
	"io"
	"mime"
	"mime/multipart"
	"mime/quotedprintable"
	"net/mail"
	"net/textproto"
	"regexp"
	"strings"

	"github.com/restock-sim/restock/internal/input/packed"
	"github.com/restock-sim/restock/internal/input/textfile"
)

// headSize is the number of bytes in which a document shows what it is.
const headSize = 4096

const leadingSpace = "\ufeff \t\r\n"

// A markup is a workbook that is text, while it is decoded.
type markup struct {
	path      string
	encoding  string // that the user names
	isGarbled bool   // a part of it declares no encoding, and does not look like the one that is assumed
}

// open reads HTML, a web archive of it, or the flat XML of Excel 2003 or of OpenDocument. It returns nil for any
// other content.
func (m *markup) open(ctx context.Context, content []byte) (*Book, error) {
	// Without its NUL bytes and its mark, the start of UTF-16 can be searched like that of any other text.
	head := bytes.TrimLeft(content, leadingSpace)
	head = bytes.ReplaceAll(head[:min(len(head), headSize)], []byte{0}, nil)
	start := strings.ToLower(string(bytes.TrimLeft(bytes.ToValidUTF8(head, nil), leadingSpace)))
	const mailHeaders = `^([\w-]+:.*\n([ \t].*\n)*)*(mime-version:|content-type:\s*multipart/)`
	if regexp.MustCompile(mailHeaders).MatchString(start) {
		return m.openWebArchive(ctx, content)
	}
	if !strings.HasPrefix(start, "<") {
		return nil, nil
	}
	text, err := m.decode(content, "")
	if err != nil {
		return nil, err
	}
	decoder := xml.NewDecoder(textfile.Until(ctx, strings.NewReader(text)))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	startsDocument := regexp.MustCompile(`^<(\?xml|!doctype|!--|html|head|meta|style|body|div|table|workbook)`)
	switch {
	case strings.Contains(start, "<html"): // a page that Excel saves may name the same schema as its XML
	case strings.Contains(start, "urn:schemas-microsoft-com:office:spreadsheet"):
		return readSpreadsheetML(decoder)
	case strings.Contains(start, "<office:document"):
		return readODS(ctx, decoder, packed.RoomOf(len(content)))
	case !startsDocument.MatchString(start) && !regexp.MustCompile(`(?i)<t[dh][\s>]`).MatchString(text):
		return nil, nil // text whose first header is such as <item>
	}
	return bookOfPages(ctx, text)
}

// decode decodes a document by the encoding that its envelope or the document itself declares. One that the user names
// may be meant for another file, so it only replaces a Western one, which is what programs declare without looking.
func (m *markup) decode(content []byte, ofEnvelope string) (string, error) {
	const longestHead = 1 << 20 // bytes, which leaves room for a style sheet before the declaration
	declaration := regexp.MustCompile(`(?i)<(?:meta|\?xml)\b[^>]*?(?:charset|encoding)\s*=\s*["']?([\w-]+)`)
	declared := []string{ofEnvelope}
	for _, match := range declaration.FindAllSubmatch(content[:min(len(content), longestHead)], -1) {
		declared = append(declared, string(match[1]))
	}
	encoding := m.encoding
	for _, name := range declared {
		if textfile.IsRegionalEncoding(name) {
			encoding = name
			break
		}
	}
	text, used, err := textfile.DecodeAs(m.path, content, encoding)
	m.isGarbled = m.isGarbled || used == textfile.Assumed && !textfile.LooksWestern(content)
	return text, err
}

// openWebArchive reads MHTML, in which each page of HTML is a part of a mail message.
func (m *markup) openWebArchive(ctx context.Context, content []byte) (*Book, error) {
	message, err := mail.ReadMessage(bytes.NewReader(bytes.TrimLeft(content, leadingSpace)))
	if err != nil {
		return nil, err
	}
	const deepestPart = 4 // a mail has its page within alternatives, within related parts
	pages, err := m.pagesOf(textproto.MIMEHeader(message.Header), message.Body, deepestPart)
	if err != nil {
		return nil, err
	}
	return bookOfPages(ctx, pages...)
}

// pagesOf returns the pages in a part of a message, down to so many levels below it.
func (m *markup) pagesOf(header textproto.MIMEHeader, body io.Reader, levels int) (pages []string, _ error) {
	// The type is known even if a parameter is malformed.
	mediaType, parameters, _ := mime.ParseMediaType(header.Get("Content-Type"))
	if mediaType == "text/html" {
		switch strings.ToLower(header.Get("Content-Transfer-Encoding")) {
		case "base64":
			body = base64.NewDecoder(base64.StdEncoding, body)
		case "quoted-printable":
			body = quotedprintable.NewReader(body)
		}
		page, readErr := io.ReadAll(body)
		text, err := m.decode(page, parameters["charset"])
		return []string{text}, cmp.Or(readErr, err)
	}
	if !strings.HasPrefix(mediaType, "multipart/") || levels == 0 {
		return nil, nil
	}
	for parts := multipart.NewReader(body, parameters["boundary"]); ; {
		part, err := parts.NextRawPart()
		if err == io.EOF { //nolint:errorlint // An error that only wraps io.EOF means that the file is cut short.
			return pages, nil
		}
		if err != nil {
			return nil, err
		}
		inner, err := m.pagesOf(part.Header, part, levels-1)
		if err != nil {
			return nil, err
		}
		pages = append(pages, inner...)
	}
}
