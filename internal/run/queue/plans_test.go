//go:build unix

package queue

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"testing"

	"github.com/rs/zerolog"

	"github.com/restock-sim/restock/internal/result"
)

// Each format that has been released has a dump in testdata, which never changes.
func TestFormat1IsReadBack(t *testing.T) {
	path := newFile(t)
	check(t, execute(t, path, string(must(os.ReadFile("testdata/format-1.sql")))).Close())
	store := openStore(t, path)
	listed := result.StoredPlan{
		ID: "842d1de71944df2b", Name: "sales.csv", Created: "2026-12-18T05:04:21Z", Items: 7, Done: 7,
	}
	if plans := must(store.List(t.Context())); !slices.Equal(plans, []result.StoredPlan{listed}) {
		t.Fatalf("the plans are %+v", plans)
	}

	stored := must(store.Read(t.Context(), listed.ID))
	type settings struct {
		policy                        string
		reorderLevel, orderUpTo, cost float64
	}
	got := map[string]settings{}
	for _, answer := range stored.Answers {
		item := answer.Planned
		got[item.Item] = settings{item.Policy.Name, *item.ReorderLevel, *item.OrderUpTo, item.Expected.Cost}
	}
	want := map[string]settings{
		"0010": {"order-up-to", 134, 135, 16.23076923076923},
		"0020": {"order-up-to", 154, 155, 58.84615384615384},
		"0030": {"order-up-to", 124, 125, 82.94871794871794},
		"0040": {"order-up-to", 140, 141, 68.08974358974359},
		"0050": {"order-up-to", 2, 3, 2.230769230769231},
		"0060": {"order-up-to", 36, 37, 36.33333333333333},
		"0070": {"order-up-to", -1, 0, 0},
	}
	if !maps.Equal(got, want) || !slices.IsSorted(outcomes(stored.Answers)) || stored.Basis.Period != "week" {
		t.Errorf("got %+v, on the basis %+v", got, stored.Basis)
	}
	wantPlanned(t, store, startPlugins(t, 0), "a", "b")
}

func TestAStoreThatOnlyReadsLeavesAnOldFormatAsItIs(t *testing.T) {
	path := newFile(t)
	check(t, execute(t, path, string(must(os.ReadFile("testdata/format-1.sql")))).Close())
	before := must(os.ReadFile(path))
	store := must(OpenToRead(t.Context(), path, zerolog.Nop()))
	defer store.Close()
	id := must(store.List(t.Context()))[0].ID
	if must(store.Output(t.Context(), id)) != nil || len(must(store.Read(t.Context(), id)).Answers) != 7 {
		t.Error("the plan is not read from its seven answers")
	}
	if !slices.Equal(before, must(os.ReadFile(path))) {
		t.Error("the file has changed")
	}
}

func TestFormat2IsReadBack(t *testing.T) {
	const id = "41ad9581351ceace"
	path := newFile(t)
	check(t, execute(t, path, string(must(os.ReadFile("testdata/format-2.sql")))).Close())
	store := openStore(t, path)
	listed := result.StoredPlan{ID: id, Name: "sales.csv", Created: "2026-12-19T23:45:03Z", Items: 2, Done: 2}
	if plans := must(store.List(t.Context())); !slices.Equal(plans, []result.StoredPlan{listed}) {
		t.Fatalf("the plans are %+v", plans)
	}
	var got []string
	for _, item := range must(store.Output(t.Context(), id)).Plan.Items {
		got = append(got, fmt.Sprintln(item.Item, *item.OrderUpTo, item.OrderNow, *item.OrderValue))
	}
	if !slices.Equal(got, []string{"0010 115 75 937.5\n", "0020 21 16 480\n"}) {
		t.Errorf("the items are %q", got)
	}
	if stored := must(store.Read(t.Context(), id)); len(stored.Answers) != 2 {
		t.Errorf("the answers are %+v", stored.Answers)
	}
	wantPlanned(t, store, startPlugins(t, 0), "a", "b")
}

func TestFormat3IsReadBack(t *testing.T) {
	path := newFile(t)
	check(t, execute(t, path, string(must(os.ReadFile("testdata/format-3.sql")))).Close())
	store := openStore(t, path)
	ledger := must(store.Ledger(t.Context()))
	order, line := ledger.Orders[0], ledger.Orders[0].Lines[0]
	got := fmt.Sprintln(order.Number, order.Supplier, order.PlacedOn, line.SupplierCode, line.Quantity, line.Due)
	if got != "RS-0001 Kiln 2025-03-03 K-77 99 2025-03-17\n" {
		t.Errorf("the order is %s", got)
	}
	if item := must(store.Output(t.Context(), ledger.Runs[0].Plan)).Plan.Items[0]; item.OrderNow != 99 {
		t.Errorf("the plan has %+v", item)
	}
}

func TestAnOlderFormatGainsALedgerThatChangesWholeOrNotAtAll(t *testing.T) {
	for _, dump := range []string{"testdata/format-1.sql", "testdata/format-2.sql"} {
		path := newFile(t)
		check(t, execute(t, path, string(must(os.ReadFile(dump)))).Close())
		store := openStore(t, path)
		for _, outcome := range []error{nil, os.ErrClosed} {
			err := store.ChangeLedger(t.Context(), func(ledger *Ledger) error {
				ledger.Orders = append(ledger.Orders, result.PlacedOrder{})
				return outcome
			})
			if !errors.Is(err, outcome) {
				t.Fatal(err)
			}
		}
		orders := must(store.Ledger(t.Context())).Orders
		if len(orders) != 1 || len(must(store.List(t.Context()))) != 1 {
			t.Errorf("%s has the orders %+v", dump, orders)
		}
	}
}

func TestDeleteKeepsTheResultsThatAnotherPlanHas(t *testing.T) {
	store := openStore(t, newFile(t))
	plugins := startPlugins(t, 0)
	wantPlanned(t, store, plugins, "a", "b")
	first := must(store.List(t.Context()))[0].ID
	wantPlanned(t, store, plugins, "a", "c")

	wantError(t, store.Delete(t.Context(), first, "unknown"), `there is no plan "unknown"`)
	check(t, store.Delete(t.Context(), first))
	_, err := store.Read(t.Context(), first)
	wantError(t, err, "there is no plan")
	left := must(store.Read(t.Context(), must(store.List(t.Context()))[0].ID))
	if !slices.Equal(outcomes(left.Answers), []string{"a", "c"}) || count(t, store, "restock_results") != 2 {
		t.Errorf("what is left is %+v", left)
	}
}
