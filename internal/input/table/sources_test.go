package table

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/packed"
	"github.com/restock-sim/restock/internal/input/tabletest"
)

const january, february = "item,2024-01\nA,1\n", "item,2024-02\nA,2\n"

func gzipped(content string) string {
	var file strings.Builder
	writer := gzip.NewWriter(&file)
	_, _ = writer.Write([]byte(content))
	_ = writer.Close()
	return file.String()
}

func TestPackedFilesReadLikePlainOnes(t *testing.T) {
	const first, both = "item|2024-01 / A|1", "item|2024-01|2024-02 / A|1| / A||2"
	zipped := tabletest.Zipped
	for i, c := range []struct{ content, sheet, want string }{
		{gzipped(january), "", first},
		{gzipped("item,2024-01\n") + gzipped("A,1\n"), "", first},
		{gzipped("<table><tr><td>item<td>2024-01<tr><td>A<td>1</table>"), "", first},
		{zipped("export", january), "", first},
		{zipped("a/", "", "a/1.csv", january, "__MACOSX/a/._1.csv", "\x00", "a/logo.png", "\x00"), "", first},
		{zipped("2.csv.gz", gzipped(february), "1.csv.gz", gzipped(january)), "", both},
		{zipped("1.csv", january, "2.csv", february, "README.txt", "Sales"), "", both},
		{zipped("data/sales.csv", january, "stores.csv", "store,city\n1,X\n"), "Sales.csv", first},
		{zipped("data/sales.csv", january, "stores.csv", "store,city\n1,X\n"), "sales", first},
	} {
		table, err := Read(t.Context(), tabletest.Saved(t, c.content), Options{Sheet: c.sheet})
		if err != nil || flat(table) != c.want {
			t.Errorf("case %d: got %v and %v", i, table, err)
		}
	}
	table := mustRead(t, zipped("a/1.csv", january, "README.txt", "Sales"))
	if place := table.Place(0).String(); !strings.HasSuffix(place, "f0.csv/a/1.csv:2") || len(table.Warnings) != 1 {
		t.Errorf("the row is at %s, with the warnings %v", place, table.Warnings)
	}
}

func announcing(header zip.FileHeader) string {
	var file strings.Builder
	archive := zip.NewWriter(&file)
	_, _ = archive.CreateRaw(&header)
	_ = archive.Close()
	return file.String()
}

func TestPackedFilesThatAreRefused(t *testing.T) {
	whole := gzipped(strings.Repeat(january, 100))
	several := tabletest.Zipped("items.csv", "item,price\nA,1\n", "sales.csv", "item,date,qty\nA,2024-01-01,1\n")
	for content, want := range map[string]string{
		whole[:len(whole)-5]:                   "cut short",
		gzipped(gzipped(gzipped(january))):     "times over",
		gzipped("SQLite format 3\x00"):         "a file of its own",
		"BZh91AY&SY":                           "bzip2",
		several:                                `different columns; give --sheet "sales.csv"`,
		tabletest.Zipped():                     "no .csv",
		tabletest.Zipped("a.bin", "", "b", ""): "no .csv",

		announcing(zip.FileHeader{Name: "a.csv", Flags: 1}):                         "has a password",
		announcing(zip.FileHeader{Name: "a.csv", Method: 9}):                        "method",
		announcing(zip.FileHeader{Name: "a.csv", UncompressedSize64: maxBytes}):     "damaged",
		announcing(zip.FileHeader{Name: "a.csv", UncompressedSize64: maxBytes + 1}): "unpacks to more than",
	} {
		_, err := Read(t.Context(), tabletest.Saved(t, content), Options{})
		tabletest.Refused(t, err, want)
	}
	_, err := Read(t.Context(), tabletest.Saved(t, several), Options{Sheet: "sale.csv"})
	tabletest.Refused(t, err, `did you mean "sales.csv"?`)
}

func TestTheLimitOnUnpackingHoldsForAllFilesTogether(t *testing.T) {
	l := &loader{ctx: t.Context(), unpacker: packed.Unpacker{Limit: int64(len(january) + len(february) - 1)}}
	must(t, l.decode(file{path: "1.gz", content: []byte(gzipped(january))}))
	tabletest.Refused(t, l.decode(file{path: "2.gz", content: []byte(gzipped(february))}), "unpacks to more than")
}

func TestALongTextThatIsMergedOverManyRowsIsRefused(t *testing.T) {
	page := "<table><tr><td rowspan=9999>" + strings.Repeat("x", 1<<15) + strings.Repeat("<tr><td>1", 9998) + "</table>"
	_, err := Read(t.Context(), tabletest.Saved(t, gzipped(page)), Options{})
	tabletest.Refused(t, err, "limit for a file of its size")
}

func TestSeveralSourcesAreOneTable(t *testing.T) {
	folder := tabletest.Saved(t, january, february)
	must(t, os.WriteFile(filepath.Join(folder, "backup.zip"), []byte(tabletest.Zipped("0.csv", january)), 0o600))
	shop := tabletest.SQLite(t, `CREATE TABLE t (item text, "2024-03" real); INSERT INTO t VALUES ('B', 1.234)`)
	table, err := Read(t.Context(), PathOf(folder, shop), Options{Query: "SELECT * FROM t"})
	must(t, err)
	if flat(table) != "item|2024-01|2024-02|2024-03 / A|1|| / A||2| / B|||1.234" || table.Path != folder+" and 1 more" {
		t.Errorf("%s is %s", table.Path, flat(table))
	}
	tabletest.Refused(t, table.Warnings[0], ".zip files are not read")
	numbers, err := table.Numbers([]int{3}, "")
	if number, _ := numbers.Parse("1.234"); err != nil || number != 1.234 || table.Place(2).Line != 1 {
		t.Errorf("the database's number, at %v, reads as %v: %v", table.Place(2), number, err)
	}
}

func TestAQuerysColumnsAreItsHeaderWhateverTheyLookLike(t *testing.T) {
	shop := tabletest.SQLite(t, `CREATE TABLE t (x)`)
	table, err := Read(t.Context(), shop, Options{Query: `SELECT 5 AS "7", 3 AS "4" UNION ALL SELECT 6, 2`})
	if err != nil || flat(table) != "7|4 / 5|3 / 6|2" || table.Notes != nil {
		t.Errorf("got %+v and %v", table, err)
	}
	_, err = Read(t.Context(), shop, Options{Query: "SELECT * FROM t"})
	tabletest.Refused(t, err, "the query gives no rows")
	_, err = Read(t.Context(), shop, Options{Query: "SELECT * FROM t", MayHaveNoRows: true})
	must(t, err)
}

func FuzzFormats(f *testing.F) {
	for _, seed := range []string{
		gzipped(january), tabletest.Zipped("a/1.csv", january, "2.csv", "", "3.gz", gzipped(february)),
		"MIME-Version: 1.0\nContent-Type: multipart/related; boundary=B\n\n--B\nContent-Type: text/html;" +
			" charset=koi8-r\n\n<table><td>\xe1<td x:num=1>1</table>\n--B--\n",
	} {
		f.Add([]byte(seed), "1")
	}
	f.Fuzz(func(t *testing.T, content []byte, sheet string) {
		l := &loader{ctx: t.Context(), unpacker: packed.Unpacker{Limit: 1 << 20}}
		err := l.decode(file{path: "fuzz", content: bytes.Clone(content), sheet: sheet})
		if err != nil && (!fault.IsInput(err) || strings.Contains(err.Error(), "runtime error")) {
			t.Fatal(err)
		}
	})
}
