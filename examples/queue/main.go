// Command queue finds how many servers a queue should have. It shows the event kernel and the search on a model that
// is not about stock.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/plugins/optimizers/responsesurface"
	"github.com/restock-sim/restock/plugins/selectors/kimnelson"
)

// A server costs 1 in a unit of time, and serves one customer in it on average.
const (
	arrivalRate = 8
	waitingCost = 5 // of a customer, in a unit of time
	horizon     = 500
)

// simulate returns the cost of each replication of each trial.
func simulate(ctx context.Context, trials []search.Trial) ([]search.Sample, error) {
	samples := make([]search.Sample, len(trials))
	for i, trial := range trials {
		servers := trial.Settings["servers"]
		q := queue{arrivalRate: arrivalRate, serviceRate: 1, servers: int(servers)}
		for n := range int64(trial.Count) {
			cost := servers + waitingCost*q.meanWaiting(horizon, trial.First+n)
			samples[i].Objective = append(samples[i].Objective, cost)
		}
	}
	return samples, ctx.Err()
}

func bestStaffing(ctx context.Context, optimizer search.Optimizer, selector search.Selector) (search.Outcome, error) {
	servers := search.Axis{Name: "servers", Min: arrivalRate + 1, Max: 3 * arrivalRate, Step: 1}
	subject := &search.Subject{
		Space:    search.Space{Dimensions: []search.Dimension{{Axis: servers}}},
		Starts:   []search.Settings{{"servers": 2 * arrivalRate}},
		Simulate: simulate,
	}
	plan := search.Plan{Optimizer: optimizer, Selector: selector, Budget: 1000, Replications: 20, Seed: 1}
	return search.Run(ctx, plan, subject)
}

func main() {
	outcome, err := bestStaffing(context.Background(),
		responsesurface.Optimizer().With(nil), kimnelson.Selector().With(nil))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v servers cost least.\n", outcome.Winners[0].Settings["servers"])
}
