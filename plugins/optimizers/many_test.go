package optimizers_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/plugins/optimizers/responsesurface"
)

// solveMany runs the default optimizer on whole parameters from 0 to 100, which start at 80. Each replication
// shifts every parameter by a normal draw of its own, as demand shifts a level.
func solveMany(t *testing.T, axes, budget int, cost, slack func(x []float64) float64) []float64 {
	t.Helper()
	subject := &search.Subject{Starts: []search.Settings{{}}, Scans: map[string]search.Scan{}}
	names := make([]string, axes)
	for i := range names {
		names[i] = fmt.Sprint("x", i)
		axis := search.Axis{Name: names[i], Max: 100, Ceiling: 100, Step: 1}
		subject.Space.Dimensions = append(subject.Space.Dimensions, search.Dimension{Axis: axis})
		subject.Starts[0][names[i]] = 80
	}
	values := func(settings search.Settings) (x []float64) {
		for _, name := range names {
			x = append(x, settings[name])
		}
		return x
	}
	if slack != nil {
		subject.Constraints = 1
	}
	subject.Simulate = func(_ context.Context, trials []search.Trial) (samples []search.Sample, _ error) {
		for _, trial := range trials {
			sample := search.Sample{Slack: make([][]float64, subject.Constraints)}
			for r := range int64(trial.Count) {
				stream := random.NewStream(1, "shift", trial.First+r)
				x := values(trial.Settings)
				for i := range x {
					x[i] += stream.NormFloat64()
				}
				sample.Objective = append(sample.Objective, cost(x))
				for c := range sample.Slack {
					sample.Slack[c] = append(sample.Slack[c], slack(x))
				}
			}
			samples = append(samples, sample)
		}
		return samples, nil
	}
	plan := search.Plan{Optimizer: responsesurface.Optimizer().With(nil), Budget: budget, Replications: 100, Seed: 1}
	outcome, err := search.Run(t.Context(), plan, subject)
	if err != nil {
		t.Fatal(err)
	}
	return values(outcome.Winners[0].Settings)
}

// As in a chain of stock points, the cost depends on running sums, so no parameter can be set by itself.
// The least is 100, where parameter i is 20 + i.
func TestTheDefaultScalesToFiftyParametersThatInteract(t *testing.T) {
	cost := func(x []float64) float64 {
		total := 100.0
		excess := 0.0
		for i := range x {
			if i%5 == 0 {
				excess = 0
			}
			excess += x[i] - float64(20+i)
			total += excess * excess / 250
		}
		return total
	}
	if x := solveMany(t, 50, 20_000, cost, nil); cost(x) > 101 {
		t.Errorf("it ends at %v, which costs %v", x, cost(x))
	}
}

// The least of Σ xᵢ with Σ wᵢ²/xᵢ ≤ Σ wᵢ is Σ wᵢ, where xᵢ = wᵢ.
func TestTheDefaultKeepsAConstraintOnTwentyParameters(t *testing.T) {
	const weights = 20*30 + 19*20 // wᵢ = 30 + 2i
	cost := func(x []float64) (total float64) {
		for _, value := range x {
			total += value
		}
		return total
	}
	slack := func(x []float64) float64 {
		spare := 1.0
		for i, value := range x {
			spare -= math.Pow(float64(30+2*i), 2) / max(value, 1) / weights
		}
		return spare
	}
	if x := solveMany(t, 20, 10_000, cost, slack); slack(x) < 0 || cost(x) > 1.01*weights {
		t.Errorf("it ends at %v, which costs %v with a slack of %v", x, cost(x), slack(x))
	}
}
