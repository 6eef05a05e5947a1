package scenario

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/tabletest"
)

func TestAFlagsPlainValueIsTakenLiterally(t *testing.T) {
	for _, text := range []string{
		"Bolt #8", "#8", "!(a > 0) ? 1 : 0", "! a", "&lost", "*x", "<<: lost", "- 5", "| x", "> x", "%", "---", "a: b",
		"[A-100] Desk", `5" pipe`, `"a" == "b"`, `'a' #'`, "? x",
	} {
		if v, err := (Override{Value: text}).parseValue(); err != nil || v.kind != scalar || v.text != text {
			t.Errorf("%s becomes %+v, %v", text, v, err)
		}
	}
	for text, want := range map[string]kind{"null": null, `"null"`: scalar, "[1]": list, "{a: 1}": mapping} {
		if v, err := (Override{Value: text}).parseValue(); err != nil || v.kind != want {
			t.Errorf("%s becomes %+v, %v", text, v, err)
		}
	}
	_, err := Override{Flag: "--set", Path: "rules.unmet", Value: " "}.parseValue()
	tabletest.Refused(t, err, "null to remove")
}

func TestSyntaxThatWouldChangeAValueIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"a: 1\nb: ! (on_hand > 0) ? 100:0": "f:2: YAML drops the !",
		"é: {ü: [1, ! x]}":                 "drops the !",
		"a:\n  ! x":                        "drops the !",
		"a: !stockout":                     "!stockout as a tag",
		"a: !(x) && y":                     "starts with !",
		"a: !!binary aGk=":                 "as a tag",
		"!x a: 1":                          "as a tag",
		"a: !x {b: 1}":                     "as a tag",
		"unmet: &lost":                     "&lost as an anchor",
		"rules: {<<: lost}":                "<< merges",
		"rules: {<<: [{a: 1}, lost]}":      "<< merges",
	} {
		_, err := parse("f", text)
		tabletest.Refused(t, err, want)
	}
	for _, text := range []string{
		`a: "! x"`, "a: x != 1 && !y", "a: !!str 007", "a: |\n  !x", "a: &x {b: 1}\nc: {<<: *x}", "a: 1 # !",
	} {
		if _, err := parse("f", text); err != nil {
			t.Errorf("%s: %v", text, err)
		}
	}
}

const plainItem = "lead_time: 1\ncosts: {holding: &h 1, backorder: 9}\n"

func TestSyntaxThatMayChangeAValueGetsAWarning(t *testing.T) {
	s, err := Parse(t.Context(), "f", plainItem+"demand: 1\nrules:\n  unmet:\nstudy: {note: &Co Bolt}")
	if err != nil || len(s.Warnings) != 2 || !strings.Contains(s.Warnings[0], "f:5: rules.unmet has no value") ||
		!strings.Contains(s.Warnings[1], "without &Co") {
		t.Errorf("got %+v and %v", s, err)
	}
	sales := tabletest.Saved(t, "week,Bolt,Bolt #8\n2024-01-01,1,20\n2024-01-08,1,20\n")
	_, err = Parse(t.Context(), "f", plainItem+"demand:\n  history: "+sales+"\n  item: Bolt #8")
	tabletest.Refused(t, err, `put quotes around "Bolt #8"`)
}

// FuzzOverride checks that whatever a flag sets is written down as it was read.
func FuzzOverride(f *testing.F) {
	for _, seed := range []string{"Bolt #8", "! x", "&a", "{a: [! b, &c d, *c], <<: {e: 1}}", `"a\nb"`, "<<", "null"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		root := &value{}
		if err := root.apply(Override{Flag: "--set", Path: "key", Value: text}); err != nil {
			if !fault.IsInput(err) {
				t.Fatal(err)
			}
			return
		}
		set := root.child("key")
		isPlainText := utf8.ValidString(set.text) && !strings.ContainsAny(set.text, "\u00a0\t") &&
			!strings.Contains(set.text, "://")
		if set.kind != scalar || !isPlainText {
			return
		}
		written := (&Scenario{root: root}).YAML()
		if again, err := parse("f", written); err != nil || again.child("key").text != set.text {
			t.Fatalf("%q is written as %q, and read back with %v", text, written, err)
		}
	})
}
