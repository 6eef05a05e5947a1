// Package tabletest saves the tables that tests of the readers need, and checks refusals.
package tabletest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/restock-sim/restock/core/fault"
)

// Saved writes each content to a file, and returns the path of the only one or else of their folder.
func Saved(t *testing.T, contents ...string) string {
	t.Helper()
	folder := t.TempDir()
	for i, content := range contents {
		if err := os.WriteFile(filepath.Join(folder, fmt.Sprintf("f%d.csv", i)), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if len(contents) == 1 {
		return filepath.Join(folder, "f0.csv")
	}
	return folder
}

// Refused fails the test unless err is an input error that holds each of the wanted texts.
func Refused(t *testing.T, err error, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an input error with %q", err, want)
		}
	}
}
