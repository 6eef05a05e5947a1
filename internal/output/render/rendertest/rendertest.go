// Package rendertest has what the tests of views share.
package rendertest

import (
	"strings"
	"testing"

	"github.com/restock-sim/restock/internal/output/render"
)

// Written returns a view in one of its formats.
func Written(t *testing.T, view render.View, format string) string {
	t.Helper()
	var text strings.Builder
	if err := view.Write(&text, format); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// WantWords checks that a view holds some phrases, whatever the white space between their words.
func WantWords(t *testing.T, view render.View, format string, phrases ...string) {
	t.Helper()
	text := Written(t, view, format)
	for _, phrase := range phrases {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), phrase) {
			t.Errorf("%q is not in\n%s", phrase, text)
		}
	}
}
