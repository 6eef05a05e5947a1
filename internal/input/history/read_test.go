package history

import (
	"context"
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/tabletest"
)

// impatient is a context that ends once it has been asked so many times whether it has.
type impatient struct {
	context.Context
	asks int
}

func (c *impatient) Err() error {
	c.asks--
	if c.asks < 0 {
		return context.Canceled
	}
	return nil
}

func TestReadingCanBeCancelledAtAnyPoint(t *testing.T) {
	const plenty = 1 << 30
	for _, content := range []string{
		weekly("date,item,qty", 20, "DATE,A,#", "DATE,B,#"),
		weekly("date,A,B", 40, "DATE,#,#"),
		"item,Jan-24,Feb-24\n" + strings.Repeat("A,1,2\n", 40),
		"<table><tr><td>date<td>qty" + weekly("", 40, "<tr><td>DATE<td>#") + "</table>",
	} {
		path := tabletest.Saved(t, content)
		whole := &impatient{t.Context(), plenty}
		if _, err := ReadDemand(whole, path, reading.Options{}); err != nil || plenty-whole.asks < 2*40 {
			t.Fatalf("%.20q: 40 rows ask the context %d times, and give %v", content, plenty-whole.asks, err)
		}
		for asks := range plenty - whole.asks {
			_, err := ReadDemand(&impatient{t.Context(), asks}, path, reading.Options{})
			if !errors.Is(err, context.Canceled) || fault.IsInput(err) {
				t.Errorf("%.20q, cancelled after %d asks, gives %v", content, asks, err)
			}
		}
	}
}

func TestRelativePathsStartInTheFolderAndAreShownAsGiven(t *testing.T) {
	folder := tabletest.Saved(t, weekly("date,qty", 3, "DATE,#"), "date,in stock\n2025-01-06,no\n")
	d, err := ReadDemand(t.Context(), "f0.csv", reading.Options{Folder: folder, InStock: "f1.csv"})
	if err != nil || d.Account.Path != "f0.csv" || len(d.Items[0].Observed()) != 2 {
		t.Fatalf("got %+v, %v", d, err)
	}
	_, err = ReadDemand(t.Context(), "f0.cvs", reading.Options{Folder: folder})
	tabletest.Refused(t, err, "f0.cvs: there is no such file; did you mean f0.csv?")
	parent, name := filepath.Split(tabletest.Saved(t, "date,qty\n2025-01-06,1\n", "date,qty\n2025-01-07,2\n"))
	if d, err := ReadDemand(t.Context(), name, reading.Options{Folder: parent}); err != nil || d.Account.Files != 2 {
		t.Errorf("a folder gives %+v, %v", d, err)
	}
}
