package project

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rs/zerolog"

	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/settings"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// projectWith returns a new project with some files, given as names and contents in turn.
func projectWith(t *testing.T, files ...string) *Project {
	t.Helper()
	p, err := Open(t.Context(), filepath.Join(t.TempDir(), "shop"), zerolog.Nop())
	check(t, err)
	t.Cleanup(p.Close)
	for file := range slices.Chunk(files, 2) {
		check(t, os.WriteFile(filepath.Join(p.Folder, file[0]), []byte(file[1]), 0o644))
	}
	return p
}

func TestAnEditKeepsCommentsAndLeavesOutPasswords(t *testing.T) {
	p := projectWith(t, FileName,
		"# ours\n\n# by sea\nlead-time: 6 weeks # since May\nfill-rate: 0.90 # agreed\nseed: 007\n")
	given := &settings.Settings{Demand: filepath.Join(p.Folder, "..", "sales.csv"),
		Stock: "postgres://ann:secret@db/erp"}
	given.FillRate.Text = "98%"
	check(t, p.Edit(t.Context(), func(file *File) error {
		p.Take(file, given,
			func(name string) bool { return name == "demand" || name == "stock" || name == "fill-rate" })
		return nil
	}))
	text, _ := os.ReadFile(filepath.Join(p.Folder, FileName))
	const want = "# ours\n\ndemand: ../sales.csv\nstock: postgres://ann@db/erp\n" +
		"# by sea\nlead-time: 6 weeks # since May\n" +
		"fill-rate: 98% # agreed\nseed: 007\n"
	if string(text) != want {
		t.Errorf("the file is\n%s", text)
	}
}

func TestABadFileIsNamedAndLeftAlone(t *testing.T) {
	for text, want := range map[string]string{
		"lead_time: 2\n": "lead-time", "demand: [a\n": "left as it is", "kept: {a: {target: 1}}\n": "line 1",
	} {
		p := projectWith(t, FileName, text)
		err := p.Edit(t.Context(), func(*File) error { return nil })
		after, _ := os.ReadFile(filepath.Join(p.Folder, FileName))
		if err == nil || !strings.Contains(err.Error(), want) || string(after) != text {
			t.Errorf("%q gives %v, and is now %q", text, err, after)
		}
	}
}

func TestAPlacedLineIsFoundAmongTheOpenOrdersOnlyOnce(t *testing.T) {
	const today, soon, later = "2026-03-02", "2026-03-09", "2026-03-16"
	type rows = []result.OpenRow
	row := func(quantity float64, due string, labels ...string) result.OpenRow {
		return result.OpenRow{Quantity: quantity, Due: due, Labels: labels}
	}
	for name, c := range map[string]struct {
		before, now result.Open
		isFound     bool
	}{
		"by its quantity":  {now: result.Open{Rows: rows{row(60, soon)}}, isFound: true},
		"by its number":    {now: result.Open{Rows: rows{row(48, soon, "ref rs-0007")}}, isFound: true},
		"another quantity": {now: result.Open{Rows: rows{row(48, later, "RS-0008")}}},
		"last week's same pack": {before: result.Open{Rows: rows{row(60, soon)}},
			now: result.Open{Rows: rows{row(60, soon)}}},
		"beside last week's": {
			result.Open{Rows: rows{row(60, soon)}}, result.Open{Rows: rows{row(60, soon), row(60, later)}}, true,
		},
		"after last week's has come": {result.Open{Rows: rows{row(60, soon)}}, result.Open{Rows: rows{row(60, later)}},
			true},
		"a total that is unchanged": {before: result.Open{Total: 80}, now: result.Open{Total: 80}},
		"a total that has grown":    {result.Open{Total: 80}, result.Open{Total: 140}, true},
	} {
		line := &openLine{
			PlacedLine: &result.PlacedLine{Quantity: 60, Due: later, OpenBefore: c.before},
			order:      &result.PlacedOrder{Number: "RS-0007", PlacedOn: today},
		}
		match([]*openLine{line}, c.now, today)
		if (line.row != nil) != c.isFound {
			t.Errorf("%s: it is matched with %+v", name, line.row)
		}
	}
	var two []*openLine
	for _, due := range []string{soon, later} {
		two = append(two, &openLine{
			PlacedLine: &result.PlacedLine{Quantity: 60, Due: due}, order: &result.PlacedOrder{Number: "RS-0001"},
		})
	}
	match(two, result.Open{Rows: rows{row(60, later)}}, today)
	if two[0].row != nil || two[1].row == nil {
		t.Errorf("one row is matched with %v and %v", two[0].row, two[1].row)
	}
}
