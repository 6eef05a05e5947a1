package search_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/search"
)

// A noisyBowl is a noisy bowl over x, which records what was run.
type noisyBowl struct {
	bottom, level float64
	least         float64 // if above 0, the constraint x ≥ least, observed with noise
	runs          []search.Trial
	after         func()
}

func (w *noisyBowl) subject(axis search.Axis) *search.Subject {
	axis.Name = "x"
	axis.Step = 1
	subject := &search.Subject{
		Space:  search.Space{Dimensions: []search.Dimension{{Axis: axis, Least: axis.Floor, Most: axis.Ceiling}}},
		Starts: []search.Settings{{"x": axis.Min + 1}},
	}
	if w.least > 0 {
		subject.Constraints = 1
	}
	subject.Simulate = func(_ context.Context, trials []search.Trial) (samples []search.Sample, _ error) {
		for _, trial := range trials {
			x := trial.Settings["x"]
			sample := search.Sample{Slack: make([][]float64, subject.Constraints)}
			for r := range int64(trial.Count) {
				noise := random.NewStream(1, "noise", trial.First+r).NormFloat64()
				sample.Objective = append(sample.Objective, w.level+math.Abs(x-w.bottom)+noise)
				for c := range sample.Slack {
					sample.Slack[c] = append(sample.Slack[c], x-w.least+5*noise)
				}
			}
			samples = append(samples, sample)
		}
		w.runs = append(w.runs, trials...)
		if w.after != nil {
			w.after()
		}
		return samples, nil
	}
	return subject
}

func (w *noisyBowl) replications() (total int) {
	for _, run := range w.runs {
		total += run.Count
	}
	return total
}

func closed(high float64) search.Axis {
	return search.Axis{Max: high, Ceiling: high}
}

// sweep tries up to 101 values across the box, and proposes the best three.
func sweep(problem search.Problem, lab search.OptimizerLab) (search.Proposal, error) {
	merits := map[float64]float64{}
	points := []search.Point{}
	for i := range 101 {
		point := problem.At([]float64{float64(i) / 100})
		samples, err := lab.Ask(search.Request{Point: point, Count: 2})
		if err != nil {
			return search.Proposal{}, err
		}
		if _, seen := merits[point[0]]; !seen {
			merits[point[0]] = samples[0].Merit()
			points = append(points, point)
		}
	}
	slices.SortStableFunc(points, func(a, b search.Point) int {
		return int(math.Copysign(1, merits[a[0]]-merits[b[0]]))
	})
	return search.Proposal{Finalists: points[:3]}, nil
}

// spendAll draws until it is refused.
func spendAll(contest search.Contest, lab search.SelectorLab) (search.Selection, error) {
	for r := 0; ; r++ {
		_, err := lab.Ask(search.Draw{Candidate: r % len(contest.Earlier), First: r / len(contest.Earlier), Count: 1})
		if err != nil {
			return search.Selection{}, err
		}
	}
}

func run(t *testing.T, plan search.Plan, subjects ...*search.Subject) search.Outcome {
	t.Helper()
	plan.Replications = 10
	outcome, err := search.Run(t.Context(), plan, subjects...)
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

func TestTheBudgetIsNeverExceeded(t *testing.T) {
	for _, budget := range []int{0, 1, 7, 50, 333, 2000} {
		a, b := &noisyBowl{bottom: 500}, &noisyBowl{bottom: 3, least: 9}
		open := search.Axis{Max: 20, Floor: -1e9, Ceiling: 1e9}
		outcome := run(t, search.Plan{Optimizer: sweep, Selector: spendAll, Budget: budget}, a.subject(open),
			b.subject(open))
		spent := a.replications() + b.replications()
		if spent != outcome.Used || spent > budget || len(outcome.Winners) != 2 {
			t.Errorf("budget %d: %d run, %d reported", budget, spent, outcome.Used)
		}
	}
}

func TestNothingIsRunTwiceAndPhasesShareNoReplication(t *testing.T) {
	w := &noisyBowl{bottom: 7}
	var searched int
	selector := func(_ search.Contest, lab search.SelectorLab) (search.Selection, error) {
		searched = len(w.runs)
		_, err := lab.Ask(search.Draw{Count: 2}, search.Draw{Candidate: 1, Count: 2},
			search.Draw{Count: 2, Independent: true}, search.Draw{Candidate: 1, Count: 2, Independent: true})
		return search.Selection{Winner: 1}, err
	}
	outcome := run(t, search.Plan{Optimizer: sweep, Budget: 1000, Selector: selector}, w.subject(closed(20)))
	// 21 points get two replications. The start and the best get three more, to check the one against the other.
	if searched != 23 || outcome.Used != 42+6+8 || math.Abs(outcome.Winners[0].Settings["x"]-7) != 1 {
		t.Fatalf("%d points were searched: %+v", searched, outcome)
	}
	firsts := []int64{0, w.runs[0].First, w.runs[searched].First, w.runs[searched+2].First, w.runs[searched+3].First}
	for i := range firsts[1:] {
		if firsts[i+1]-firsts[i] < 1<<31 || w.runs[searched].First != w.runs[searched+1].First {
			t.Errorf("the phases start at %v", firsts)
		}
	}
}

func TestOnlyAnOpenBoxGrows(t *testing.T) {
	for _, bottom := range []float64{-300, 900} {
		w := &noisyBowl{bottom: bottom}
		winner := run(t, search.Plan{Optimizer: sweep, Budget: 10_000},
			w.subject(search.Axis{Max: 20, Floor: -1e9, Ceiling: 1e9})).Winners[0]
		if math.Abs(winner.Settings["x"]-bottom) > 15 || !slices.Equal(winner.Grown, []string{"x"}) ||
			len(winner.OnEdge) > 0 {
			t.Errorf("the bottom is at %v: %+v", bottom, winner.Settings)
		}
		winner = run(t, search.Plan{Optimizer: sweep, Budget: 10_000}, w.subject(closed(20))).Winners[0]
		if winner.Settings["x"] != min(max(bottom, 0), 20) || len(winner.Grown) > 0 {
			t.Errorf("a closed box gives %+v", winner.Settings)
		}
	}
}

// The sweep's two replications put its boundary units away from the true one, at 40.5.
func TestAConstraintHoldsInExpectation(t *testing.T) {
	w := &noisyBowl{bottom: 10, least: 40.5}
	winner := run(t, search.Plan{Optimizer: sweep, Budget: 20_000}, w.subject(closed(100))).Winners[0]
	if !winner.Feasible || winner.Settings["x"] < 41 || winner.Settings["x"] > 42 {
		t.Errorf("got %+v", winner.Settings)
	}
	winner = run(t, search.Plan{Optimizer: sweep, Budget: 20_000}, w.subject(closed(30))).Winners[0]
	if winner.Feasible || winner.Settings["x"] != 30 {
		t.Errorf("with nothing feasible: %+v", winner.Settings)
	}
}

func TestTheRunoffPrefersFeasibleThenCheap(t *testing.T) {
	var subjects []*search.Subject
	for _, w := range []*noisyBowl{{level: 9, least: 0.1}, {level: -50, least: 99}, {level: 5, least: 0.1}} {
		subjects = append(subjects, w.subject(closed(20)))
	}
	outcome := run(t, search.Plan{Optimizer: sweep, Budget: 9000}, subjects...)
	if outcome.Best != 2 || outcome.Verdict.Candidates != 2 {
		t.Errorf("got %+v", outcome)
	}
}

func TestAnInterruptLeavesTheBestSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	w := &noisyBowl{bottom: 4}
	w.after = func() {
		if len(w.runs) == 9 {
			cancel()
		}
	}
	outcome, err := search.Run(ctx, search.Plan{Optimizer: sweep, Selector: spendAll, Budget: 1000},
		w.subject(closed(100)), w.subject(closed(100)))
	if err != nil || !outcome.Unfinished || len(outcome.Winners) != 1 || outcome.Winners[0].Settings["x"] != 4 ||
		outcome.Used != 18 {
		t.Errorf("got %+v, %v", outcome, err)
	}
}

func TestMethodsThatMisbehaveEnd(t *testing.T) {
	asking := func(request search.Request) error {
		repeat := func(_ search.Problem, lab search.OptimizerLab) (search.Proposal, error) {
			for {
				if _, err := lab.Ask(request); err != nil {
					return search.Proposal{}, err
				}
			}
		}
		plan := search.Plan{Budget: 100, Optimizer: repeat}
		_, err := search.Run(t.Context(), plan, new(noisyBowl).subject(closed(9)))
		return err
	}
	if err := asking(search.Request{Point: search.Point{1}, Count: 1}); err != nil {
		t.Errorf("asking the same for ever: %v", err)
	}
	for _, request := range []search.Request{
		{Point: search.Point{1, 2}, Count: 1}, {Point: search.Point{1}}, {Point: search.Point{1}, First: -1, Count: 1},
	} {
		if err := asking(request); !errors.Is(err, search.ErrMisuse) {
			t.Errorf("%+v: %v", request, err)
		}
	}
}

func TestASpaceHoldsOnlyValidSettings(t *testing.T) {
	tenths := search.Axis{Min: 0.1, Max: 2, Floor: 0.1, Ceiling: 2.05, Step: 0.1}
	for x, want := range map[float64]float64{0.31: 0.3, -4: 0.1, 7: 2} {
		if got := tenths.Snap(x); got != want {
			t.Errorf("%v snaps to %v", x, got)
		}
	}
	dimension := func(name, follows string, slope float64) search.Dimension {
		return search.Dimension{
			Axis: search.Axis{Name: name, Max: 9, Floor: -99, Ceiling: 99, Step: 1}, Follows: follows, Slope: slope,
			Least: -99, Most: 99,
		}
	}
	space := search.Space{
		Fixed:      search.Settings{"R": 2},
		Dimensions: []search.Dimension{dimension("s", "R", 2.6), dimension("S", "s", 1)},
	}
	got := space.Settings(search.Point{10, 3})
	if got["s"] != 15 || got["S"] != 18 || !slices.Equal(space.Point(got), search.Point{10, 3}) {
		t.Errorf("got %v", got)
	}
	space.Dimensions[1] = dimension("S", "", 0)
	space.Dimensions[1].NotBelow = "s"
	if got := space.Settings(search.Point{10, 3}); got["s"] != 3 || got["S"] != 3 {
		t.Errorf("s stays above S: %v", got)
	}
}

func TestASubjectNeedsOnlyItsBox(t *testing.T) {
	plan := search.Plan{Budget: 100, Optimizer: func(search.Problem, search.OptimizerLab) (search.Proposal, error) {
		return search.Proposal{Finalists: []search.Point{{55}}}, nil
	}}
	outcome, err := search.Run(t.Context(), plan, (&noisyBowl{bottom: 60}).subject(search.Axis{Min: 10, Max: 40}))
	if err != nil || outcome.Winners[0].Settings["x"] != 40 {
		t.Errorf("got %+v, %v", outcome, err)
	}
}
