//go:build unix

package queue

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rs/zerolog"
)

// giveUpAfter ends a test that would otherwise wait for ever. No test that passes comes near it.
const giveUpAfter = 2 * time.Minute

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got the error %v, want one with %q", err, text)
	}
}

func bounded(t *testing.T) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), giveUpAfter)
	t.Cleanup(cancel)
	return ctx
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	ctx := bounded(t)
	for !holds() {
		if sleep(ctx, 20*time.Millisecond) != nil {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func shortTimeouts() timeouts {
	return timeouts{
		heartbeat: 50 * time.Millisecond,
		silence:   time.Second,
		lock:      50 * time.Millisecond,
		reply:     2 * time.Second,
		outage:    giveUpAfter,
	}
}

func newFile(t *testing.T) string { return filepath.Join(t.TempDir(), "plans.db") }

func openStore(t *testing.T, address string) *Store {
	t.Helper()
	store, err := open(bounded(t), address, zerolog.Nop(), shortTimeouts())
	check(t, err)
	t.Cleanup(store.Close)
	return store
}

func count(t *testing.T, store *Store, rows string) (number int) {
	t.Helper()
	check(t, store.db.QueryRowContext(t.Context(), "SELECT count(*) FROM "+rows).Scan(&number))
	return number
}

// startService runs a worker until the test ends.
func startService(t *testing.T, store *Store, plugins testPlugins) {
	var running sync.WaitGroup
	t.Cleanup(running.Wait)
	running.Go(func() {
		if err := store.Work(t.Context(), plugins.Host, 1); err != nil {
			t.Errorf("the worker has ended: %v", err)
		}
	})
}

// wantPlanned submits some items, and checks that each is planned.
func wantPlanned(t *testing.T, store *Store, plugins testPlugins, names ...string) {
	t.Helper()
	got, err := submit(bounded(t), store, plugins, "sales.csv", names...)
	if err != nil || !slices.Equal(got, names) {
		t.Fatalf("got %q and %v, want %q", got, err, names)
	}
}
