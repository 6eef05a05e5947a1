//go:build unix

package queue

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rs/zerolog"

	"github.com/restock-sim/restock/internal/result"
)

// fileOfFormat returns a database from the dump that each format has in testdata, which never changes.
func fileOfFormat(t *testing.T, format int) string {
	t.Helper()
	path := newFile(t)
	dump := must(os.ReadFile(fmt.Sprintf("testdata/format-%d.sql", format)))
	check(t, execute(t, path, string(dump)).Close())
	return path
}

func TestFormat1IsReadBack(t *testing.T) {
	store := openStore(t, fileOfFormat(t, 1))
	listed := result.StoredPlan{
		ID: "842d1de71944df2b", Name: "sales.csv", Created: "2026-12-18T05:04:21Z", Items: 7, Done: 7, Kind: "plan",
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
}

// everythingIn returns all that the commands can show of a store's plans.
func everythingIn(t *testing.T, store *Store) (shown []any) {
	t.Helper()
	for _, listed := range must(store.List(t.Context())) {
		answers := must(store.Read(t.Context(), listed.ID)).Answers
		if len(answers) != listed.Items || listed.Done != listed.Items {
			t.Errorf("%+v has %d answers", listed, len(answers))
		}
		shown = append(shown, listed, answers, must(store.Output(t.Context(), listed.ID)))
	}
	return shown
}

func TestAnOldFormatIsReadAsItIsAndTheSameOnceUpgraded(t *testing.T) {
	t.Parallel()
	plugins := startPlugins(t, 0)
	for _, format := range []int{1, 2, 3} {
		path := fileOfFormat(t, format)
		bytes := must(os.ReadFile(path))
		reader := must(OpenToRead(t.Context(), path, zerolog.Nop()))
		before := everythingIn(t, reader)
		reader.Close()
		if before == nil || !slices.Equal(bytes, must(os.ReadFile(path))) {
			t.Fatalf("reading format %d finds nothing, or changes the file", format)
		}

		store := openStore(t, path)
		old := must(store.List(t.Context()))[0].ID
		if !reflect.DeepEqual(everythingIn(t, store), before) || count(t, store, "restock_schema") != 4 {
			t.Errorf("format %d is not upgraded whole", format)
		}
		wantPlanned(t, store, plugins, "a", "b")
		check(t, store.Delete(t.Context(), old))
		left := count(t, store, "restock_results") + count(t, store, "restock_outputs")
		if left != 0 || everythingIn(t, store) == nil {
			t.Errorf("deleting the plan of format %d leaves %d rows, or takes the new plan along", format, left)
		}
	}
}

func TestFormat2IsReadBack(t *testing.T) {
	const id = "41ad9581351ceace"
	store := openStore(t, fileOfFormat(t, 2))
	listed := result.StoredPlan{
		ID: id, Name: "sales.csv", Created: "2026-12-19T23:45:03Z", Items: 2, Done: 2, Kind: "plan",
	}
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
}

type testLedger struct {
	Runs   []struct{ Plan string }
	Orders []result.PlacedOrder
}

func TestFormat3IsReadBack(t *testing.T) {
	store := openStore(t, fileOfFormat(t, 3))
	var ledger testLedger
	check(t, UseLedger(t.Context(), store, &ledger.Runs, &ledger.Orders, nil))
	order, line := ledger.Orders[0], ledger.Orders[0].Lines[0]
	got := fmt.Sprintln(order.Number, order.Supplier, order.PlacedOn, line.SupplierCode, line.Quantity, line.Due)
	if got != "RS-0001 Kiln 2025-03-03 K-77 99 2025-03-17\n" {
		t.Errorf("the order is %s", got)
	}
	if item := must(store.Output(t.Context(), ledger.Runs[0].Plan)).Plan.Items[0]; item.OrderNow != 99 {
		t.Errorf("the plan has %+v", item)
	}
}

func TestFormat4IsReadBack(t *testing.T) {
	store := openStore(t, fileOfFormat(t, 4))
	var got []string
	for _, listed := range must(store.List(t.Context())) {
		got = append(got, fmt.Sprintln(listed.Kind, listed.Done))
		if Kind(listed.Kind) != PlanKind {
			got = append(got, fmt.Sprintln(strings.Count(must(store.Printed(t.Context(), listed.ID))["csv"], "\n")))
			continue
		}
		item := must(store.Output(t.Context(), listed.ID)).Plan.Items[0]
		answer := must(store.Read(t.Context(), listed.ID)).Answers[0].Planned
		got = append(got, fmt.Sprintln(item.Item, item.Policy.Params, *item.OrderUpTo, item.OrderNow, answer.OrderNow))
	}
	want := []string{
		"plan 1\n", "tile [{review_period 1} {safety 0} {lots 1}] 118 113 113\n", "sweep 2\n", "3\n",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestAnOlderFormatGainsALedgerThatChangesWholeOrNotAtAll(t *testing.T) {
	for _, format := range []int{1, 2} {
		store := openStore(t, fileOfFormat(t, format))
		for _, outcome := range []error{nil, os.ErrClosed} {
			var ledger testLedger
			err := UseLedger(t.Context(), store, &ledger.Runs, &ledger.Orders, func() error {
				ledger.Orders = append(ledger.Orders, result.PlacedOrder{})
				return outcome
			})
			if !errors.Is(err, outcome) {
				t.Fatal(err)
			}
		}
		if orders := count(t, store, "restock_orders"); orders != 1 || len(must(store.List(t.Context()))) != 1 {
			t.Errorf("format %d has %d orders", format, orders)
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
	_, err := store.Find(t.Context(), first)
	wantError(t, err, "there is no plan")
	left := must(store.Read(t.Context(), must(store.List(t.Context()))[0].ID))
	if !slices.Equal(outcomes(left.Answers), []string{"a", "c"}) || count(t, store, "restock_batches") != 1 {
		t.Errorf("what is left is %+v", left)
	}
}
