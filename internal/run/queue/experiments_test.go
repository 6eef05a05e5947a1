//go:build unix

package queue

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/internal/run/sweep"
)

func testCell(policy string, demand int) sweep.Task {
	const text = "demand: %d\nlead_time: 1\ncosts: {holding: 1, backorder: 9}\npolicy: %s\n"
	return sweep.Task{Scenario: scenario.Portable{Text: fmt.Sprintf(text, demand, policy)}, SimulateOnly: true}
}

func TestACellThatFailsIsRunAgainButNotOneThatIsRefused(t *testing.T) {
	t.Parallel()
	store := openStore(t, newFile(t))
	plugins := startPlugins(t, 0)
	submitter := must(store.Submitter(plugins.Host, "item.yaml", 1))
	cells := []sweep.Task{testCell("steady", 5), testCell("unknown", 5), testCell("steady", fragileDemand)}
	mend := plugins.failOnFragileItem(t, crashes)
	found, failures, err := submitter.Sweep(bounded(t), cells, func(int) {})
	check(t, err)
	wantError(t, failures[2], "failed on it 3 times")
	if found[0] == nil || !fault.IsInput(failures[1]) || count(t, store, "restock_batches WHERE failed") != 1 {
		t.Fatalf("got %v and %v", found, failures)
	}

	mend()
	found, failures, err = submitter.Sweep(bounded(t), cells, func(int) {})
	if err != nil || found[2] == nil || !fault.IsInput(failures[1]) {
		t.Errorf("got %v, %v and %v", found, failures, err)
	}
}

func TestASweepThatIsInterruptedHasItsFinishedCells(t *testing.T) {
	t.Parallel()
	plugins := startPlugins(t, 0)
	plugins.failOnFragileItem(t, hangs)
	submitter := must(openStore(t, newFile(t)).Submitter(plugins.Host, "item.yaml", 1))
	ctx, interrupt := context.WithCancel(bounded(t))
	defer interrupt()
	cells := []sweep.Task{testCell("steady", 5), testCell("steady", fragileDemand)}
	found, failures, err := submitter.Sweep(ctx, cells, func(done int) {
		if done > 0 {
			interrupt()
		}
	})
	if !errors.Is(err, context.Canceled) || found[0] == nil || found[1] != nil || failures[1] != nil {
		t.Errorf("got %v, %v and %v", found, failures, err)
	}
}

func TestAWorkerWithOneMorePolicyTakesNoCell(t *testing.T) {
	t.Parallel()
	needs := must(buildOf(host.Open(host.Config{})))
	if refusal := must(buildOf(startPlugins(t, 0).Host)).mismatch(needs); !strings.Contains(refusal, policyList) {
		t.Errorf("the refusal is %q", refusal)
	}
}
