package parquetfile

import (
	"bytes"
	"encoding/base64"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/deprecated"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/tabletest"
)

func written[Row any](t testing.TB, rows []Row, options ...parquet.WriterOption) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := parquet.Write(&file, rows, options...); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func read(t testing.TB, content []byte) (rows tabletest.Lines, notes string, err error) {
	limits := Limits{Cells: 1 << 20, PageBytes: 1 << 22, Refusal: fault.At("f", "is too large")}
	all, err := Read(t.Context(), "f", content, limits, &rows)
	return rows, strings.Join(all, "; "), err
}

type everyType struct {
	Day     int32            `parquet:"day,date"`
	Local   int64            `parquet:"local,timestamp(microsecond:local)"`
	Spark   deprecated.Int96 `parquet:"spark"`
	Code    string           `parquet:"code,dict"`
	Count   uint32           `parquet:"count"`
	Single  float32          `parquet:"single"`
	Double  *float64         `parquet:"double"`
	Price   int64            `parquet:"price,decimal(3:12)"`
	Long    [9]byte          `parquet:"long,decimal(2:20)"`
	Flag    bool             `parquet:"flag"`
	Tags    []string         `parquet:"tags,list"`
	Product struct {
		SKU int64 `parquet:"sku"`
	} `parquet:"product"`
}

func everyTypeRows() []everyType {
	const fifthOfMarch2024, itsJulianDay = 19787, 2460375
	minusOne := [9]byte(bytes.Repeat([]byte{0xff}, 9))
	rows := []everyType{{
		Day: fifthOfMarch2024, Local: 1709634600_000000, Spark: deprecated.Int96{1e9, 0, itsJulianDay}, Code: "007",
		Count: math.MaxUint32, Single: 0.1, Double: new(261.0), Price: 1234, Long: minusOne, Flag: true,
		Tags: []string{"a", "b"},
	}, {
		Spark: deprecated.Int96{0, 0, itsJulianDay}, Code: "\xff", Single: float32(math.NaN()), Price: -12000,
		Long: [9]byte{7: 1},
	}}
	rows[0].Product.SKU = 9007199254740993
	return rows
}

func TestEachTypeInEachCompression(t *testing.T) {
	const want = "day|local|spark|code|count|single|double|price|long|flag|product.sku / " +
		"2024-03-05|2024-03-05 10:30:00|2024-03-05 00:00:01|007|4294967295|0.1|261|1.234|-0.01|TRUE|" +
		"9007199254740993 / 1970-01-01|1970-01-01|2024-03-05|ff|0|||-12|2.56|FALSE|0"
	for i, codec := range []compress.Codec{
		&parquet.Uncompressed, &parquet.Snappy, &parquet.Gzip, &parquet.Zstd, &parquet.Brotli, &parquet.Lz4Raw,
	} {
		content := written(t, everyTypeRows(), parquet.Compression(codec), parquet.DataPageVersion(1+i%2))
		rows, notes, err := read(t, content)
		if !Is(content) || err != nil || rows.String() != want || !strings.Contains(notes, "not read: tags") {
			t.Errorf("%v: got %v, %q and %v", codec, rows, notes, err)
		}
	}
	if Is([]byte("PARENT,qty\nPARE")) || Is([]byte("PAR1,PAR2\n1,2")) {
		t.Error("a text is taken for Parquet")
	}
}

type counted struct {
	N    int64  `parquet:"n"`
	Text string `parquet:"text,optional"`
}

func TestRowsStayWholeAcrossPagesAndGroups(t *testing.T) {
	all := make([]counted, 80_000)
	for i := range all {
		all[i] = counted{int64(i), strings.Repeat("x", i%3)}
	}
	rows, _, err := read(t, written(t, all, parquet.MaxRowsPerRowGroup(50_000), parquet.PageBufferSize(5000)))
	if err != nil || len(rows) != 1+len(all) || rows[1+32_768] != "32768|xx" || rows[len(all)] != "79999|x" {
		t.Errorf("got %d rows, and %v", len(rows), err)
	}
}

func TestADataFramesIndexAndZone(t *testing.T) {
	type sale struct {
		Sold  int       `parquet:"sold"`
		Month time.Time `parquet:"month"`
		Index int       `parquet:"__index_level_1__"`
	}
	sales := []sale{{5, time.Date(2023, time.December, 31, 23, 0, 0, 0, time.UTC), 9}}
	const frame = `{"index_columns": ["month", "__index_level_1__"], "columns": [{"timezone": "Europe/Berlin"}]}`
	arrow := base64.StdEncoding.EncodeToString([]byte("\x06\x00\x00\x00+02:00\x00"))
	for want, option := range map[string]parquet.WriterOption{
		"month||sold / 2024-01-01|9|5": parquet.KeyValueMetadata("pandas", frame),
		"5|2024-01-01 01:00:00|9":      parquet.KeyValueMetadata("ARROW:schema", arrow),
		"5|2023-12-31 23:00:00|9":      parquet.KeyValueMetadata("pandas", "{"),
	} {
		rows, notes, err := read(t, written(t, sales, option))
		if err != nil || !strings.HasSuffix(rows.String(), want) || !strings.Contains(notes, "the days in month") {
			t.Errorf("got %v, %q and %v, want %s", rows, notes, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	whole := written(t, everyTypeRows())
	flipped := bytes.Replace(whole, []byte("007"), []byte("008"), 1)
	long := []counted{{Text: strings.Repeat("x", 1<<23)}}
	type onlyLists struct{ Tags []string }
	for _, c := range []struct {
		content []byte
		want    string
	}{
		{whole[:len(whole)/2], "is damaged"},
		{flipped, "is damaged"},
		{written(t, make([]counted, 600_000), parquet.Compression(&parquet.Snappy)), "is too large"},
		{written(t, long, parquet.Compression(&parquet.Snappy)), "is too large"},
		{written(t, []onlyLists{{}}), "no column of plain values"},
		{[]byte("PARE\x00PARE"), "encrypted"},
	} {
		_, _, err := read(t, c.content)
		tabletest.Refused(t, err, c.want)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(written(f, everyTypeRows()))
	f.Add(written(f, []counted{{1, "a"}, {2, ""}}, parquet.Compression(&parquet.Snappy), parquet.DataPageVersion(1)))
	f.Fuzz(func(t *testing.T, content []byte) {
		if _, _, err := read(t, content); err != nil && !fault.IsInput(err) {
			t.Fatal(err)
		}
	})
}
