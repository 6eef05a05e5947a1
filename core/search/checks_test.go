package search_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/search"
)

// plane returns a subject over whole x and y, which start at 5 in boxes from 0 to 10 and from 0 to 100.
// Its noise is shared by all points, but for a little.
func plane(scans map[string]search.Scan, cost, slack func(x, y float64) float64) *search.Subject {
	subject := &search.Subject{
		Space: search.Space{Dimensions: []search.Dimension{
			{Axis: search.Axis{Name: "x", Max: 10, Ceiling: 10, Step: 1}},
			{Axis: search.Axis{Name: "y", Max: 100, Ceiling: 1e9, Step: 1}},
		}},
		Starts: []search.Settings{{"x": 5, "y": 5}},
		Scans:  scans,
	}
	if slack != nil {
		subject.Constraints = 1
	}
	subject.Simulate = func(_ context.Context, trials []search.Trial) (samples []search.Sample, _ error) {
		for _, trial := range trials {
			x, y := trial.Settings["x"], trial.Settings["y"]
			sample := search.Sample{Slack: make([][]float64, subject.Constraints)}
			for r := range int64(trial.Count) {
				noise := random.NewStream(1, "shared", trial.First+r).NormFloat64()
				noise += 0.05 * random.NewStream(int64(x+11*y), "own", trial.First+r).NormFloat64()
				sample.Objective = append(sample.Objective, cost(x, y)+noise)
				for c := range sample.Slack {
					sample.Slack[c] = append(sample.Slack[c], slack(x, y)+noise)
				}
			}
			samples = append(samples, sample)
		}
		return samples, nil
	}
	return subject
}

// stay proposes its first start, so that all that is found is the driver's doing.
func stay(problem search.Problem, _ search.OptimizerLab) (search.Proposal, error) {
	return search.Proposal{Finalists: problem.Starts[:1]}, nil
}

// Beyond the cliff, the slope is a fiftieth of the noise of a point.
func TestAFarScanEndsOnTheEdgeOfACliff(t *testing.T) {
	cost := func(x, y float64) float64 {
		if y >= 7777 {
			return 80 + math.Abs(x-5) + y/1000
		}
		return 100 + math.Abs(x-5) + y/1000
	}
	plan := search.Plan{Optimizer: stay, Budget: 5000}
	winner := run(t, plan, plane(map[string]search.Scan{"y": {Reach: 1e5}}, cost, nil)).Winners[0]
	if winner.Settings["y"] != 7777 || winner.Checks.Spans["y"][1] < 1e5 {
		t.Errorf("it ends at %v, after %+v", winner.Settings, winner.Checks)
	}
	if winner := run(t, plan, plane(map[string]search.Scan{}, cost, nil)).Winners[0]; winner.Settings["y"] > 200 {
		t.Errorf("without a reach it ends at %v", winner.Settings)
	}
}

// Seen from the start, the deepest basin has the highest value of all.
func TestAProfileFindsABasinThatNoAxisLeadsTo(t *testing.T) {
	cost := func(x, y float64) float64 {
		if x == 9 {
			return 80 + math.Abs(y-90)
		}
		return 100 + math.Abs(x-5) + math.Abs(y-5)
	}
	subject := plane(map[string]search.Scan{"x": {Profile: true}}, cost, nil)
	winner := run(t, search.Plan{Optimizer: stay, Budget: 1000}, subject).Winners[0]
	if winner.Settings["x"] != 9 || math.Abs(winner.Settings["y"]-90) > 1 {
		t.Errorf("it ends at %v", winner.Settings)
	}
}

// The least of 9x + y with xy ≥ 80.5 is 54, at (3, 27). No move along one axis leads there from (5, 17).
func TestTheDriverFollowsTheBoundaryOfAConstraint(t *testing.T) {
	subject := plane(map[string]search.Scan{},
		func(x, y float64) float64 { return 9*x + y }, func(x, y float64) float64 { return x*y - 80.5 })
	winner := run(t, search.Plan{Optimizer: stay, Budget: 5000}, subject).Winners[0]
	if winner.Settings["x"] != 3 || winner.Settings["y"] != 27 || winner.Checks.ProvenOn == 0 {
		t.Errorf("it ends at %v, after %+v", winner.Settings, winner.Checks)
	}
}

func TestASearchThatIsCutShortIsStillImproving(t *testing.T) {
	// crawl takes one step a round towards greater y, and stops once that does not pay.
	crawl := func(problem search.Problem, lab search.OptimizerLab) (search.Proposal, error) {
		for y := problem.Starts[0][1]; ; y++ {
			here, next := search.Point{5, y}, search.Point{5, y + 1}
			samples, err := lab.Ask(search.Request{Point: here, Count: 10}, search.Request{Point: next, Count: 10})
			if errors.Is(err, search.ErrBudget) || samples[1].Merit() > samples[0].Merit() {
				return search.Proposal{Finalists: []search.Point{here}}, nil
			}
		}
	}
	cost := func(_, y float64) float64 { return 100 + math.Abs(y-80) }
	for budget, want := range map[int]bool{300: true, 5000: false} {
		subject := plane(map[string]search.Scan{}, cost, nil)
		winner := run(t, search.Plan{Optimizer: crawl, Budget: budget}, subject).Winners[0]
		if winner.Checks.Improving != want {
			t.Errorf("on a budget of %d it ends at %v, after %+v", budget, winner.Settings, winner.Checks)
		}
	}
}

func TestTheChecksKeepToTheBudget(t *testing.T) {
	scans := map[string]search.Scan{"x": {Profile: true}, "y": {Reach: 1e4, FineStep: 0.1}}
	cost := func(x, y float64) float64 { return 100 + x + y }
	for _, slack := range []func(x, y float64) float64{nil, func(x, y float64) float64 { return x*y - 50 }} {
		for _, budget := range []int{0, 1, 2, 3, 5, 9, 17, 40, 90, 200, 700} {
			plan := search.Plan{Optimizer: stay, Selector: spendAll, Budget: budget}
			if outcome := run(t, plan, plane(scans, cost, slack), plane(scans, cost, slack)); outcome.Used > budget {
				t.Errorf("%d replications on a budget of %d", outcome.Used, budget)
			}
		}
	}
}
