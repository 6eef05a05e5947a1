//go:build unix

package queue

import (
	"context"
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
	listed := must(store.List(t.Context()))[0]
	stored := must(store.Read(t.Context(), listed.ID))
	if !slices.Equal(outcomes(stored.Answers), []string{got[1], "a"}) || listed.Done != 2 {
		t.Errorf("the stored plan is %+v", stored)
	}

	mend()
	wantPlanned(t, store, plugins, "fragile") // another plan with the same item
	plugins.failOnFragileItem(t, crashes)     // so the first plan can only have its result from there
	wantPlanned(t, store, plugins, "a", "fragile")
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
	if left := count(t, store, "restock_batches"); left != 0 {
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

func TestAUnitIsDoneOnceWhereverItStandsInAPlan(t *testing.T) {
	t.Parallel()
	store := openStore(t, newFile(t))
	submitter := must(store.Submitter(startPlugins(t, 0).Host, "letters", 1))
	var done string
	echo := executor{1, func(_ context.Context, inputs [][]byte) (answers []answer, _ error) {
		for _, input := range inputs {
			done += string(input[len(input)-1:])
			answers = append(answers, answer{Encoded: input})
		}
		return answers, nil
	}}
	for _, c := range []struct{ basis, letters, fresh string }{
		{"one", "abcde", "abcde"},
		{"one", "abcde", ""},
		{"one", "xedyab", "xy"},
		{"one", "cy", ""},
		{"other", "ab", "ab"},
	} {
		work := task{kind: PlanKind, basis: c.basis, local: echo}
		for _, letter := range c.letters {
			work.units = append(work.units, unit{input: string(letter), items: 1, load: 0.5})
		}
		done = ""
		got := strings.Join(must(drive[string](bounded(t), submitter, work, func(int) {})), "")
		if got != c.letters || done != c.fresh {
			t.Errorf("%+v gives %q, and has done %q", c, got, done)
		}
	}
}

func TestADamagedBatchIsCalledDamaged(t *testing.T) {
	t.Parallel()
	store := openStore(t, newFile(t))
	plugins := startPlugins(t, 0)
	wantPlanned(t, store, plugins, "a")
	must(store.db.ExecContext(t.Context(), `UPDATE restock_batches SET answers = 'torn'`))
	_, err := submit(bounded(t), store, plugins, "sales.csv", "a")
	wantError(t, err, "is damaged; delete it")
	wantPlanned(t, store, plugins, "a", "b") // another plan does the item again
}
