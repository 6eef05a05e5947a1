package optimizers_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/plugins/optimizers/cmaes"
	"github.com/restock-sim/restock/plugins/optimizers/genetic"
	"github.com/restock-sim/restock/plugins/optimizers/grid"
	"github.com/restock-sim/restock/plugins/optimizers/neldermead"
	"github.com/restock-sim/restock/plugins/optimizers/responsesurface"
	"github.com/restock-sim/restock/plugins/sdk"
)

func all() []sdk.Optimizer {
	return []sdk.Optimizer{
		responsesurface.Optimizer(), genetic.Optimizer(), grid.Optimizer(), neldermead.Optimizer(), cmaes.Optimizer(),
	}
}

// A landscape is a function of a whole x and a real y in a box, with an optional constraint.
type landscape struct {
	cost, slack func(x, y float64) float64
	x, y        search.Axis
	runs        map[string]int
}

func box() (x, y search.Axis) {
	return search.Axis{Name: "x", Max: 100, Ceiling: 100, Step: 1}, search.Axis{Name: "y", Max: 10, Ceiling: 10}
}

func (l *landscape) solve(t *testing.T, optimizer search.Optimizer, budget int) (x, y float64, outcome search.Outcome) {
	t.Helper()
	l.runs = map[string]int{}
	if l.x.Name == "" {
		l.x, l.y = box()
	}
	subject := &search.Subject{
		Space: search.Space{Dimensions: []search.Dimension{
			{Axis: l.x, Least: -1e9, Most: 1e9}, {Axis: l.y, Least: -1e9, Most: 1e9},
		}},
		Starts: []search.Settings{{"x": 80, "y": 8}},
		Simulate: func(_ context.Context, trials []search.Trial) (samples []search.Sample, _ error) {
			for _, trial := range trials {
				x := trial.Settings["x"]
				y := trial.Settings["y"]
				sample := search.Sample{}
				var slack []float64
				for r := range int64(trial.Count) {
					// Most noise is shared; some tilts the function; a little belongs to the point.
					shared := random.NewStream(1, "", trial.First+r)
					own := random.NewStream(1, fmt.Sprint(x, y), trial.First+r)
					sample.Objective = append(sample.Objective,
						l.cost(x, y)+3*shared.NormFloat64()+x/100*shared.NormFloat64()+0.05*own.NormFloat64())
					if l.slack != nil {
						slack = append(slack, l.slack(x, y)+0.1*shared.NormFloat64())
					}
				}
				if l.slack != nil {
					sample.Slack = [][]float64{slack}
				}
				samples = append(samples, sample)
				l.runs[fmt.Sprint(x, y)] = l.runs[fmt.Sprint(x, y)] + trial.Count
			}
			return samples, nil
		},
	}
	if l.slack != nil {
		subject.Constraints = 1
	}
	outcome, err := search.Run(t.Context(),
		search.Plan{Optimizer: optimizer, Budget: budget, Replications: 10, Seed: 1}, subject)
	if err != nil {
		t.Fatal(err)
	}
	return outcome.Winners[0].Settings["x"], outcome.Winners[0].Settings["y"], outcome
}

func valley(x, y float64) float64 { return 100 + math.Pow(x-10*y, 2)/20 + math.Pow(x-31, 2)/200 }

func TestEachFindsTheBottomOfASlantedValley(t *testing.T) {
	for _, optimizer := range all() {
		x, y, _ := (&landscape{cost: valley}).solve(t, optimizer.With(nil), 10_000)
		if valley(x, y) > 100.15 || x != math.Round(x) {
			t.Errorf("%s ends at %v, %v, which costs %v", optimizer.Name, x, y, valley(x, y))
		}
	}
}

// The least of x + 10y with x·y ≥ 90 is 60, at (30, 3).
func TestEachKeepsAConstraint(t *testing.T) {
	l := &landscape{
		cost:  func(x, y float64) float64 { return x + 10*y },
		slack: func(x, y float64) float64 { return x*y - 90 },
	}
	for _, optimizer := range all() {
		x, y, outcome := l.solve(t, optimizer.With(nil), 10_000)
		if !outcome.Winners[0].Feasible || l.slack(x, y) < 0 || l.cost(x, y) > 61.5 {
			t.Errorf("%s ends at %v, %v", optimizer.Name, x, y)
		}
	}
}

func TestEachGoesBeyondAnOpenBox(t *testing.T) {
	l := &landscape{cost: func(x, y float64) float64 { return 100 + math.Abs(x-450)/5 + math.Pow(y-3, 2) }}
	l.x, l.y = box()
	l.x.Ceiling = 1e9
	for _, optimizer := range all() {
		x, y, outcome := l.solve(t, optimizer.With(nil), 20_000)
		if l.cost(x, y) > 102 || len(outcome.Winners[0].Grown) != 1 {
			t.Errorf("%s ends at %v, %v", optimizer.Name, x, y)
		}
	}
}

func TestTheDefaultFindsTheDeeperOfTwoBasins(t *testing.T) {
	l := &landscape{cost: func(x, y float64) float64 {
		return min(101+math.Pow(x-80, 2)/200+math.Pow(y-8, 2)/2, 100+math.Pow(x-15, 2)/20+2*math.Pow(y-2, 2))
	}}
	if x, y, _ := l.solve(t, responsesurface.Optimizer().With(nil), 10_000); l.cost(x, y) > 100.1 {
		t.Errorf("it ends at %v, %v", x, y)
	}
}

func TestTheGridVisitsEveryStepOnce(t *testing.T) {
	l := &landscape{cost: valley}
	l.x, l.y = box()
	l.x.Step = 5
	l.x.UserStep = true
	l.y.Step = 0.1
	l.y.UserStep = true
	x, y, outcome := l.solve(t, grid.Optimizer().With(nil), 21*101*10)
	if len(l.runs) != 21*101 || outcome.Used != 21*101*10 || x != 30 || math.Abs(y-3) > 0.11 ||
		outcome.Winners[0].Proposal.Remark != "" {
		t.Errorf("%d points and %d replications end at %v, %v", len(l.runs), outcome.Used, x, y)
	}
	for _, budget := range []int{5000, 500} {
		x, y, outcome := l.solve(t, grid.Optimizer().With(nil), budget)
		if valley(x, y) > 101 || outcome.Winners[0].Proposal.Remark == "" {
			t.Errorf("on a budget of %d it ends at %v, %v: %+v", budget, x, y, outcome.Winners[0].Proposal.Remark)
		}
	}
}

// Ten founders get one replication. In generation g, from 0, they are brought to g+1, and one child gets as many.
// A child that repeats a known point is free.
func TestThePapersProtocol(t *testing.T) {
	_, _, outcome := (&landscape{cost: valley}).solve(t,
		genetic.Optimizer().With(sdk.Options{"preset": "paper", "generations": "120"}), 1e6)
	figures := outcome.Winners[0].Proposal.Figures
	want := 10*100 + 100*101/2 + 20*100
	if outcome.Used > want || outcome.Used < want*95/100 || figures["generations"] != 120 ||
		figures["convergence"] < 99 || figures["convergence"] > 100 {
		t.Errorf("%d replications, want %d; %v", outcome.Used, want, figures)
	}
	_, _, outcome = (&landscape{cost: valley}).solve(t,
		genetic.Optimizer().With(sdk.Options{"preset": "paper", "max_replications": "5", "convergence": "99"}), 1e6)
	if figures := outcome.Winners[0].Proposal.Figures; figures["generations"] > 300 || figures["convergence"] < 99 {
		t.Errorf("it does not stop at convergence: %v", figures)
	}
}
