package search_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/core/stats"
)

// A valley is a random problem whose least cost, 100, lies at one of its starts. Its walls are steep on one side, as
// those of an inventory's cost are, and may have a true cliff.
type valley struct {
	bottom, gentle, steep, cliff []float64
	noise                        float64 // of each point's own, which stands for the length of a run
	constrained                  bool    // the first axis may not go far below the bottom
}

func randomValley(rng *rand.Rand) valley {
	v := valley{noise: 0.05 * math.Pow(30, rng.Float64()), constrained: rng.IntN(4) == 0}
	for range 1 + rng.IntN(3) {
		v.bottom = append(v.bottom, float64(10+rng.IntN(40)))
		v.gentle = append(v.gentle, 0.2+2*rng.Float64())
		v.steep = append(v.steep, 0.3+3*rng.Float64())
		v.cliff = append(v.cliff, float64(20*rng.IntN(2)))
	}
	return v
}

const axisNames = "xyz"

func (v valley) cost(settings search.Settings) float64 {
	cost := 100.0
	for i, bottom := range v.bottom {
		below := bottom - settings[axisNames[i:i+1]]
		cost += v.gentle[i]*max(0, -below) + v.steep[i]*math.Pow(min(max(0, below), 6), 2)
		if below > 2 {
			cost += v.cliff[i]
		}
	}
	return cost
}

func (v valley) subject(rng *rand.Rand) *search.Subject {
	subject := &search.Subject{Starts: []search.Settings{{}, {}}, Scans: map[string]search.Scan{}}
	best := rng.IntN(2)
	for i, bottom := range v.bottom {
		name := axisNames[i : i+1]
		axis := search.Axis{Name: name, Max: 60, Ceiling: 60, Step: 1}
		subject.Space.Dimensions = append(subject.Space.Dimensions, search.Dimension{Axis: axis})
		subject.Starts[best][name] = bottom
		subject.Starts[1-best][name] = float64(rng.IntN(60))
	}
	if v.constrained {
		subject.Constraints = 1
	}
	subject.Simulate = func(_ context.Context, trials []search.Trial) (samples []search.Sample, _ error) {
		for _, trial := range trials {
			at := trial.Settings
			sample := search.Sample{Slack: make([][]float64, subject.Constraints)}
			for r := range int64(trial.Count) {
				shared := random.NewStream(1, "shared", trial.First+r).NormFloat64()
				own := random.NewStream(int64(at["x"]+100*at["y"]+1e4*at["z"]), "own", trial.First+r).NormFloat64()
				sample.Objective = append(sample.Objective, v.cost(at)+v.noise*(3*shared+own))
				for c := range sample.Slack {
					sample.Slack[c] = append(sample.Slack[c], at["x"]-v.bottom[0]+5+shared)
				}
			}
			samples = append(samples, sample)
		}
		return samples, nil
	}
	return subject
}

// carelessOptimizers are such as a user may write.
func carelessOptimizers() []search.Optimizer {
	// gamble spends all that it may on random points, and trusts one replication of each.
	gamble := func(problem search.Problem, lab search.OptimizerLab) (best search.Proposal, _ error) {
		rng := random.NewStream(problem.Seed, "gamble", 0)
		for r, least := 0, math.Inf(1); ; r++ {
			point := problem.At([]float64{rng.Float64(), rng.Float64(), rng.Float64()})
			samples, err := lab.Ask(search.Request{Point: point, First: r, Count: 1})
			if errors.Is(err, search.ErrBudget) {
				return best, nil
			}
			if samples[0].Merit() < least {
				least = samples[0].Merit()
				best.Finalists = []search.Point{point}
			}
		}
	}
	// stray proposes many neighbours of its first start, and tries none.
	stray := func(problem search.Problem, _ search.OptimizerLab) (proposal search.Proposal, _ error) {
		for step := range 25 {
			point := append(search.Point{problem.Starts[0][0] + float64(1+step)}, problem.Starts[0][1:]...)
			proposal.Finalists = append(proposal.Finalists, point)
		}
		return proposal, nil
	}
	return []search.Optimizer{stay, gamble, stray}
}

// leastMean spends the budget evenly.
func leastMean(contest search.Contest, lab search.SelectorLab) (selection search.Selection, _ error) {
	draws := make([]search.Draw, len(contest.Earlier))
	for i := range draws {
		draws[i] = search.Draw{Candidate: i, Count: max(1, min(50, lab.Remaining()/len(draws)))}
	}
	samples, err := lab.Ask(draws...)
	for i, sample := range samples {
		if stats.Paired(sample, samples[selection.Winner]).Mean < 0 {
			selection.Winner = i
		}
	}
	return selection, err
}

// A search that starts at the optimum may end elsewhere only if a paired comparison has erred. One noise is over two
// standard errors of a selector's comparison, so a loss of that much is rare, and one of three times that is not seen.
func TestASearchNeverLosesItsBestStart(t *testing.T) {
	const cases = 400
	losses := 0
	for seed := range uint64(cases) {
		rng := rand.New(rand.NewPCG(seed, 29))
		v := randomValley(rng)
		optimizers := carelessOptimizers()
		plan := search.Plan{
			Optimizer: optimizers[rng.IntN(len(optimizers))], Budget: 300 << rng.IntN(3), Seed: int64(seed),
			Replications: 10 * (1 + rng.IntN(10)),
		}
		if rng.IntN(4) > 0 {
			plan.Selector = leastMean
		}
		outcome, err := search.Run(t.Context(), plan, v.subject(rng))
		if err != nil {
			t.Fatal(err)
		}
		loss := v.cost(outcome.Winners[0].Settings) - 100
		if loss > v.noise {
			losses++
		}
		if loss > 3*v.noise || outcome.Used > plan.Budget {
			t.Errorf("case %d loses %v, at %v after %d replications: %+v", seed, loss, outcome.Winners[0].Settings,
				outcome.Used, v)
		}
	}
	if losses > cases/50 {
		t.Errorf("%d of %d searches end more than one noise above their start", losses, cases)
	}
}

func TestASettingThatFailsOnlyLoses(t *testing.T) {
	diverges := errors.New("it diverges")
	failingAbove := func(limit float64) *search.Subject {
		subject := plane(map[string]search.Scan{}, func(x, y float64) float64 { return 100 + x - y }, nil)
		subject.Starts[0]["y"] = 90
		simulate := subject.Simulate
		subject.Simulate = func(ctx context.Context, trials []search.Trial) ([]search.Sample, error) {
			for _, trial := range trials {
				if trial.Settings["y"] > limit {
					return nil, &search.SettingError{Err: diverges}
				}
			}
			return simulate(ctx, trials)
		}
		return subject
	}
	for i, optimizer := range carelessOptimizers() {
		plan := search.Plan{Optimizer: optimizer, Selector: leastMean, Budget: 3000, Replications: 10}
		winner := run(t, plan, failingAbove(40)).Winners[0]
		first := winner.Checks.FirstFailure
		if winner.Settings["y"] > 40 || winner.Settings["y"] < 38 || first.Settings["y"] <= 40 {
			t.Errorf("optimizer %d ends at %v, after %+v", i, winner.Settings, winner.Checks)
		}
		outcome, err := search.Run(t.Context(), plan, failingAbove(-1))
		if !errors.Is(err, diverges) || outcome.Used > 150 {
			t.Errorf("where all settings fail, it ends with %v after %d replications", err, outcome.Used)
		}
	}
}
