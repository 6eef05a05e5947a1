package textfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/restock-sim/restock/core/fault"
)

func TestEveryEncodingAndLineEndGivesTheSameText(t *testing.T) {
	for content, want := range map[string]string{
		"aé\nb":                            "UTF-8",
		"\xef\xbb\xbfaé\r\nb":              "UTF-8",
		"aé\rb\x1a":                        "UTF-8",
		"a\xe9\r\r\nb":                     "Windows-1252",
		"\xff\xfea\x00\xe9\x00\n\x00b\x00": "UTF-16",
		"a\x00\xe9\x00\r\x00\n\x00b\x00":   "UTF-16",
		"\xfe\xff\x00a\x00\xe9\x00\r\x00b": "UTF-16",
		"\xff\xfe\x00\x00a\x00\x00\x00\xe9\x00\x00\x00\n\x00\x00\x00b\x00\x00\x00": "UTF-32",
	} {
		if text, name, err := Decode("f", []byte(content)); text != "aé\nb" || name != want || err != nil {
			t.Errorf("%q is %q in %s, %v", content, text, name, err)
		}
	}
}

func TestAStrayByteLeavesTheRestOfUTF8Alone(t *testing.T) {
	if text, _, _ := Decode("f", []byte("São João caf\xe9")); text != "São João café" {
		t.Error(text)
	}
}

func TestANamedEncodingAppliesOnlyToLegacyText(t *testing.T) {
	for _, content := range []string{"\xf7\xe0\xe9", "чай"} {
		if text, _, err := DecodeAs("f", []byte(content), "windows-1251"); text != "чай" {
			t.Errorf("%q is %q, %v", content, text, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "sales.csv")
	if err := os.WriteFile(path, []byte("12345"), 0o600); err != nil {
		t.Fatal(err)
	}
	if content, err := ReadBytes(path, 5); string(content) != "12345" {
		t.Errorf("at the limit: %q, %v", content, err)
	}
	_, large := ReadBytes(path, 4)
	_, missing := ReadBytes(filepath.Join(folder, "sale.csv"), 5)
	_, isFolder := ReadBytes(folder, 5)
	_, _, binary := Decode("f", []byte("text\nab\x00c"))
	_, _, unknown := DecodeAs("f", []byte("text"), "klingon")
	for want, err := range map[string]error{"limit": large, "did you mean " + path: missing, "is a folder": isFolder,
		"f:2: has a NUL": binary, "klingon": unknown} {
		if !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
