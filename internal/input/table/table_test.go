package table

import (
	"archive/zip"
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/tabletest"
)

func must(t *testing.T, errs ...error) {
	t.Helper()
	for _, err := range errs {
		if err != nil {
			t.Fatal(err)
		}
	}
}

func mustRead(t *testing.T, content string) *Table {
	t.Helper()
	table, err := Read(t.Context(), tabletest.Saved(t, content), Options{})
	must(t, err)
	return table
}

// flat writes a table with bars between cells and slashes between rows.
func flat(table *Table) string {
	rows := []string{strings.Join(table.Header, "|")}
	for row := range table.Len() {
		var cells []string
		for column := range table.Header {
			cells = append(cells, table.Cell(row, column))
		}
		rows = append(rows, strings.Join(cells, "|"))
	}
	return strings.Join(rows, " / ")
}

func TestFilesAsTheyAreSaved(t *testing.T) {
	for _, content := range []string{
		"item,qty\npé 1,1\n007,2",
		"\ufeffitem;qty\r\npe\u0301\u00a01;1\r\n=\"007\";２\r\n",
		"item\tqty\t\rp\xe9 1\t1\t\r007\t2\t\r",
		"sep=|\nitem|qty\npé 1|1\n007|2\n",
		"Sales, by item\n\n\"item\"; \"qty\"\n;\n \"pé\n1\" ;1\nitem;qty\n007;2\n",
		"From:,2024-01-01\n\nitem,qty\npé 1,1\n007,2\n",
		"Report,\n,\nitem,qty\npé 1,1\n007,2\n",
		"item,qty\n----,---\npé 1,1\nITEM,QTY\n'007,2\n",
	} {
		if got := flat(mustRead(t, content)); got != "item|qty / pé 1|1 / 007|2" {
			t.Errorf("%q reads as %s", content, got)
		}
	}
}

func TestHeadersAndQuotes(t *testing.T) {
	for content, want := range map[string]string{
		"a,b\n5\" pipe,1\n\"x, \"\"y\"\"\",2\n": `a|b / 5" pipe|1 / x, "y"|2`,

		",2023,,2024,\nitem,Nov,Dec,Jan,Feb\nA,4,3,2,1\n": "item|2023 Nov|2023 Dec|2024 Jan|2024 Feb / A|4|3|2|1",

		"item,2023,2023,2024,2024\n,11,12,1,2\nA,4,3,2,1\n" +
			"B,1,0,0,1\n": "item|2023 11|2023 12|2024 1|2024 2 / A|4|3|2|1 / B|1|0|0|1",

		"2024-01-01,5\n2024-01-02,6\n": "column 1|column 2 / 2024-01-01|5 / 2024-01-02|6",
		"part,1,2,3\nA,0,5,1\n":        "part|1|2|3 / A|0|5|1",
		"qty\n1,5\n2,5\n":              "qty / 1,5 / 2,5",
		"date,qty\n2024-01-01,oops\n2024-01-02,6\n" +
			"2024-01-03,7\n": "date|qty / 2024-01-01|oops / 2024-01-02|6 / 2024-01-03|7",
	} {
		if got := flat(mustRead(t, content)); got != want {
			t.Errorf("%q reads as %s", content, got)
		}
	}
}

func TestPlacesCountTheLinesOfTheFile(t *testing.T) {
	table := mustRead(t, "Title\n\na,b\n\"x\ny\",1\nz,2,3\nw,4\n")
	place := table.Place(1).String()
	if !strings.HasSuffix(place, "f0.csv:6") || !table.Overfull(1) || table.Overfull(0) {
		t.Errorf("the second row is at %s, and overfull: %v", place, table.Overfull(1))
	}
}

func TestFolderMatchesColumnsByName(t *testing.T) {
	folder := t.TempDir()
	for name, content := range map[string]string{"1.csv": "item,qty\nA,1\n", "2.tsv": "QTY\tItem\n2\tB\n", "3.csv": "",
		"notes.txt": "hello", "~$1.xlsx": "lock"} {
		must(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600))
	}
	table, err := Read(t.Context(), folder, Options{})
	must(t, err)
	if got := flat(table); got != "item|qty / A|1 / B|2" {
		t.Error(got)
	}
	must(t, os.WriteFile(filepath.Join(folder, "copy.csv"), []byte("item;qty\nA;1\n"), 0o600))
	table, err = Read(t.Context(), folder, Options{})
	must(t, err)
	warnings := strings.Join(table.Warnings.Messages(), "\n")
	if !strings.Contains(warnings, "copy.csv has the same rows") || !strings.Contains(warnings, "notes.txt") {
		t.Error(warnings)
	}
	must(t, os.WriteFile(filepath.Join(folder, "4.csv"), []byte("x,y\nC,3\n"), 0o600))
	_, err = Read(t.Context(), folder, Options{})
	tabletest.Refused(t, err, "4.csv", "no column in common")
}

func TestRefusals(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: maxBytes + 1})
	must(t, err, archive.Close())
	for content, want := range map[string]string{
		"":                                 "is empty",
		"\"item,qty\"\n\"A,1\"\n":          "f0.csv:2: the whole row is one cell",
		"date qty\n2024-01-01 1\n":         "the whole row is one cell",
		"a,b\n":                            "no rows",
		"a,b\nx,1\n\"y,2\n\"z\",3\n":       "f0.csv:3: a cell opens a quote",
		"\xd0\xcf\x11\xe0\xa1\xb1":         "save as .xlsx",
		"<html><table>":                    "save as .xlsx",
		"PK\x03\x04broken":                 "cannot be read as a workbook",
		"a,b\n\xec\xee\xeb\xee\xea,1":      "--encoding",
		bomb.String():                      "unpacks to more than",
		strings.Repeat("a,", maxColumns+1): "columns",
	} {
		_, err := Read(t.Context(), tabletest.Saved(t, content), Options{})
		tabletest.Refused(t, err, want)
	}
}

func TestANumberThatComesApartBeforeAnEmptyColumn(t *testing.T) {
	for content, want := range map[string]bool{
		"item,qty,note\nA,1,200,\nB,5,\n":   true,
		"item,qty,note\nA,1,200\nB,5,\n":    false,
		"item,qty,note\nA,1,200,\nB,5,x,\n": false, // every line ends with a separator
	} {
		if table := mustRead(t, content); table.Overfull(0) != want || table.Overfull(1) {
			t.Errorf("%q: the first row is overfull: %v", content, table.Overfull(0))
		}
	}
}

func TestAFirstRowThatRisesIsNotAlwaysAHeader(t *testing.T) {
	for content, rows := range map[string]int{
		"bolt,3,5,9\nnut,4,0,2\n":         2,
		"A-100,1,2,3\nB-205,4,0,2\n":      2,
		"part,1,2,3\nB-205,4,0,2\n":       1,
		"part,2022,2023\nB-205,4,0\n":     1,
		"part,45292,45299\nB-205,4,0\n":   1,
		"1001,1005,1010\n4,0,2\n":         1,
		"part,51,52,1,2\nB-205,4,0,2,7\n": 1,
	} {
		if table := mustRead(t, content); table.Len() != rows {
			t.Errorf("%q reads as %s", content, flat(table))
		}
	}
}

func FuzzTable(f *testing.F) {
	for _, seed := range []string{
		"a,b\n\"x\ny\",1,200,\n", "sep=;\nTitle\n\n;2024;;2025\nitem;W52;W1;W2\nA;1,5;-;2\n", "1\t2\n3\t4\n",
		",,2023,\nitem,Nov,Dec,Jan\n---,---\nA,1,2,3\n",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		g, err := parseDelimited(t.Context(), "fuzz", text, "UTF-8")
		table := &Table{stored: map[string]bool{}}
		if err == nil {
			err = table.add(g)
		}
		if err != nil && !fault.IsInput(err) {
			t.Fatal(err)
		}
		for row := range table.Len() {
			if table.Overfull(row) && !strings.ContainsAny(text, ",;|\t=") {
				t.Fatalf("%q has no separator, but too many cells at %s", text, table.Place(row).String())
			}
		}
		if cells := flat(table); table.Len() > strings.Count(text, "\n")+1 {
			t.Fatalf("%q has more rows than lines: %s", text, cells)
		}
	})
}
