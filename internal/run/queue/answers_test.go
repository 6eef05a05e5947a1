//go:build unix

package queue

import (
	"slices"
	"strings"
	"testing"
	"time"
)

// testFailureIsNoResult holds on both kinds of database.
func testFailureIsNoResult(t *testing.T, store *Store) {
	plugins := startPlugins(t, 0)
	if store.shared {
		startService(t, store, plugins)
	}
	mend := plugins.failOnFragileItem(t, crashes)
	got, err := submit(bounded(t), store, plugins, "sales.csv", "a", "fragile")
	check(t, err)
	if got[0] != "a" || !strings.Contains(got[1], "failed on it 3 times") {
		t.Fatalf("got %q", got)
	}
	id := must(store.List(t.Context()))[0].ID
	stored := must(store.Read(t.Context(), id))
	if !slices.Equal(outcomes(stored.Answers), []string{got[1], "a"}) || stored.Done != 2 {
		t.Errorf("the stored plan is %+v", stored)
	}

	mend()
	wantPlanned(t, store, plugins, "fragile") // another plan with the same item
	wantPlanned(t, store, plugins, "a", "fragile")
	if results := count(t, store, "restock_results"); results != 2 {
		t.Errorf("two items have %d results", results)
	}
}

func TestAPluginsFailureIsNoResult(t *testing.T) {
	t.Parallel()
	testFailureIsNoResult(t, openStore(t, newFile(t)))
}

func TestAnItemThatTimedOutIsTriedAgainByTheSamePlan(t *testing.T) {
	if testing.Short() {
		t.Skip("this test waits for time-outs")
	}
	t.Parallel()
	store := openStore(t, newFile(t))
	impatient := startPlugins(t, 500*time.Millisecond)
	impatient.failOnFragileItem(t, hangs)
	got := must(submit(bounded(t), store, impatient, "sales.csv", "fragile"))
	if !strings.Contains(got[0], "raise --plugin-timeout") {
		t.Fatalf("got %q", got)
	}
	wantPlanned(t, store, startPlugins(t, 0), "fragile")
	if plans := count(t, store, "restock_plans"); plans != 1 {
		t.Errorf("the two runs are %d plans", plans)
	}
}

func TestDeletingAPlanDeletesItsFailures(t *testing.T) {
	t.Parallel()
	store := openStore(t, newFile(t))
	plugins := startPlugins(t, 0)
	plugins.failOnFragileItem(t, crashes)
	must(submit(bounded(t), store, plugins, "sales.csv", "a", "fragile"))
	check(t, store.Delete(t.Context(), must(store.List(t.Context()))[0].ID))
	if left := count(t, store, "restock_results"); left != 0 {
		t.Errorf("%d rows are left", left)
	}
}

func TestAPoolIsLearntOnceForTheSameItems(t *testing.T) {
	t.Parallel()
	store := openStore(t, newFile(t))
	plugins := startPlugins(t, 0)
	if !learnsPool(t, store, plugins, "a", "b") || learnsPool(t, store, plugins, "a", "b") {
		t.Error("the pool was not learnt exactly once")
	}
	if !learnsPool(t, store, plugins, "a", "b", "c") {
		t.Error("the pool of other items was reused")
	}
}
