package render

import (
	"strings"
	"testing"
)

func written(t *testing.T, view View, format string) string {
	t.Helper()
	var text strings.Builder
	if err := view.Write(&text, format); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestTextAlignsFiguresRightAndWordsLeft(t *testing.T) {
	table := &Table{Header: []string{"item", "cost", "note"}}
	table.Add("pão", "7", "2 weeks late, and so it is text")
	table.Add("flour", "-120.5")
	document := Document{{Heading: "Costs", Text: []string{"Before."}, Table: table}, {}, {Notes: []string{"After."}}}
	const want = `Costs
  Before.
  item     cost  note
  pão         7  2 weeks late, and so it is text
  flour  -120.5

After.
`
	if got := written(t, View{Document: document}, "table"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestTextWrapsByCharactersNotBytes(t *testing.T) {
	word := strings.Repeat("é", 9)
	full := "  " + strings.Repeat(word+" ", 8) + word
	got := Document{{Heading: "H", Text: []string{strings.Repeat(word+" ", 10)}}}.String()
	if want := "H\n" + full + "\n  " + word + "\n"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestTextCannotSteerTheTerminal(t *testing.T) {
	const name = "a\x1b[2Jb"
	table := &Table{Header: []string{name}, Rows: [][]string{{name}}}
	got := Document{{Heading: name, Text: []string{name}, Table: table, Notes: []string{name}}}.String()
	if strings.Count(got, "a [2Jb") != 5 {
		t.Errorf("got %q", got)
	}
}

func TestCSVHoldsNoFormula(t *testing.T) {
	view := View{Records: [][]string{{"=A1", "@x", "+a", "-a", " =1", "-1.5", "+3", "-", "a=b", ""}}}
	got := written(t, view, "csv")
	want := "'=A1,'@x,'+a,'-a,' =1,-1.5,+3,-,a=b,\n"
	if got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestJSONLeavesComparisonsReadable(t *testing.T) {
	view := View{Value: []string{"fill_rate >= 0.98"}}
	got := written(t, view, "json")
	want := "[\n  \"fill_rate >= 0.98\"\n]\n"
	if got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
