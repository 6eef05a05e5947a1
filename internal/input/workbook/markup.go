package workbook

import (
	"bytes"
	"context"
	"encoding/base64"
	"encoding/xml"
	"io"
	"mime"
	"mime/multipart"
	"net/mail"
	"regexp"
	"strings"

	"github.com/restock-sim/restock/internal/input/textfile"
)

// headSize is the number of bytes in which a document shows what it is.
const headSize = 4096

// openMarkup reads a workbook that is text: HTML, a web archive of it, or the flat XML of Excel 2003 or of
// OpenDocument. It returns nil for any other content.
func openMarkup(ctx context.Context, path string, content []byte, encoding string) (*Book, error) {
	// Without its NUL bytes and its mark, the start of UTF-16 can be searched like that of any other text.
	head := bytes.ReplaceAll(content[:min(len(content), headSize)], []byte{0}, nil)
	start := strings.ToLower(string(bytes.TrimLeft(bytes.ToValidUTF8(head, nil), "\ufeff \t\r\n")))
	if strings.HasPrefix(start, "mime-version:") {
		return openWebArchive(ctx, path, content, encoding)
	}
	if !regexp.MustCompile(`^<(\?xml|!doctype|!--|html|head|meta|style|body|div|table|workbook)`).MatchString(start) {
		return nil, nil
	}
	text, err := decodeMarkup(path, content, encoding)
	if err != nil {
		return nil, err
	}
	decoder := xml.NewDecoder(textfile.Until(ctx, strings.NewReader(text)))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	switch {
	case strings.Contains(start, "<html"): // a page that Excel saves may name the same schema as its XML
	case strings.Contains(start, "urn:schemas-microsoft-com:office:spreadsheet"):
		return readSpreadsheetML(decoder)
	case strings.Contains(start, "<office:document"):
		return readODS(ctx, decoder)
	}
	return bookOfPages(ctx, text)
}

// decodeMarkup decodes a document by the encoding that the user names, or else by the one that it declares.
func decodeMarkup(path string, content []byte, encoding string) (string, error) {
	declaration := regexp.MustCompile(`(?i)(?:charset|encoding)\s*=\s*["']?([\w-]+)`)
	declared := declaration.FindSubmatch(content[:min(len(content), headSize)])
	if encoding == "" && declared != nil && textfile.IsLegacyEncoding(string(declared[1])) {
		encoding = string(declared[1])
	}
	text, _, err := textfile.DecodeAs(path, content, encoding)
	return text, err
}

// openWebArchive reads MHTML, in which each page of HTML is a part of a mail message.
func openWebArchive(ctx context.Context, path string, content []byte, encoding string) (*Book, error) {
	message, err := mail.ReadMessage(bytes.NewReader(bytes.TrimLeft(content, "\ufeff \t\r\n")))
	if err != nil {
		return nil, err
	}
	_, parameters, err := mime.ParseMediaType(message.Header.Get("Content-Type"))
	if err != nil {
		return nil, err
	}
	parts := multipart.NewReader(message.Body, parameters["boundary"])
	var pages []string
	for {
		part, err := parts.NextPart()
		if err == io.EOF { //nolint:errorlint // An error that only wraps io.EOF means that the file is cut short.
			return bookOfPages(ctx, pages...)
		}
		if err != nil {
			return nil, err
		}
		if !strings.HasPrefix(part.Header.Get("Content-Type"), "text/html") {
			continue
		}
		var body io.Reader = part // which decodes quoted-printable text itself
		if strings.EqualFold(part.Header.Get("Content-Transfer-Encoding"), "base64") {
			body = base64.NewDecoder(base64.StdEncoding, part)
		}
		page, err := io.ReadAll(body)
		if err != nil {
			return nil, err
		}
		text, err := decodeMarkup(path, page, encoding)
		if err != nil {
			return nil, err
		}
		pages = append(pages, text)
	}
}
