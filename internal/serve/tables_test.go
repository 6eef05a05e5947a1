package serve

import (
	"context"
	"slices"
	"testing"

	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/tabletest"
)

func TestTheReadersKnowTheMeaningsOfferedForAList(t *testing.T) {
	readers := map[reading.Kind]func(context.Context, string, reading.Options) (*itemlist.List, error){
		reading.Items: itemlist.Read, reading.Stock: itemlist.ReadStock,
	}
	path := tabletest.Saved(t, "item,on hand,x\na,2,1\n")
	for _, kind := range tableKinds() {
		read := readers[kind.Flag]
		for i := 0; read != nil && i < len(kind.Meanings); i++ {
			options := reading.Options{Column: string(kind.Flag) + ":" + kind.Meanings[i] + "=x"}
			list, err := read(t.Context(), path, options)
			if err == nil {
				err = options.CheckApplied(list.Account)
			}
			if err != nil {
				t.Errorf("%s: %v", options.Column, err)
			}
		}
	}
}

func TestAListCanBeToldItsShelfLife(t *testing.T) {
	at := slices.IndexFunc(tableKinds(), func(kind tableKind) bool { return kind.Flag == reading.Items })
	if offered := tableKinds()[at].Meanings; !slices.Contains(offered, "shelf life (days)") {
		t.Errorf("the page offers only %q", offered)
	}
}

func TestAMessageGivesTheFlagsThatMendIt(t *testing.T) {
	got := newProblem(`leave them out with --where "type!=\"A\""; or give --decimal point or --decimal comma`).Mends
	if want := []mend{{"where", `type!="A"`}, {"decimal", ""}}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
