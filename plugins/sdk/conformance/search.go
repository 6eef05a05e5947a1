package conformance

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"

	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/core/stats"
)

// A budgetedLab charges for each replication once, as the driver does, and counts its refusals.
type budgetedLab[Question, Answer any] struct {
	remaining, refusals int
	paid                map[string]bool
	// describe returns a question's name, its replications, and an error if it is not valid.
	describe func(Question) (name string, first, count int, err error)
	answer   func(Question) Answer
}

func (l *budgetedLab[Question, Answer]) Remaining() int { return l.remaining }

func (l *budgetedLab[Question, Answer]) Ask(batch ...Question) (answers []Answer, _ error) {
	fresh := map[string]bool{}
	for _, question := range batch {
		name, first, count, err := l.describe(question)
		if err == nil && (first < 0 || count < 1) {
			err = fmt.Errorf("%w: %d replications from number %d", search.ErrMisuse, count, first)
		}
		if err != nil {
			return nil, err
		}
		for r := first; r-first < count && len(fresh) <= l.remaining; r++ {
			if key := fmt.Sprint(name, r); !l.paid[key] {
				fresh[key] = true
			}
		}
	}
	if len(fresh) > l.remaining {
		l.refusals++
		return nil, search.ErrBudget
	}
	maps.Copy(l.paid, fresh)
	l.remaining -= len(fresh)
	for _, question := range batch {
		answers = append(answers, l.answer(question))
	}
	return answers, nil
}

// checkRefusals returns an error if a method kept asking after its budget had run out.
func (l *budgetedLab[Question, Answer]) checkRefusals() error {
	const mostRefusals = 20 // a method may try a few smaller batches before it stops
	if l.refusals > mostRefusals {
		return fmt.Errorf("it asked %d times for more than was left; stop at search.ErrBudget", l.refusals)
	}
	return nil
}

func noisy(mean float64, source string, first, count int) []float64 {
	values := make([]float64, count)
	for i := range values {
		values[i] = mean + random.NewStream(1, source, int64(first+i)).NormFloat64()
	}
	return values
}

// A methodRun runs an optimizer or a selector. The error overdrawn is set if it did not respect the budget.
type methodRun[Result any] func(budget int) (result Result, overdrawn, err error)

// methodChecks runs a method with no budget, two that are too small, and twice with an ample one.
func methodChecks[Result any](run methodRun[Result], judge func(Result) Check) []Check {
	var results []Result
	var overdrawn error
	for _, budget := range []int{0, 3, 50, 2000, 2000} {
		result, over, err := run(budget)
		overdrawn = cmp.Or(overdrawn, over)
		if err != nil && !errors.Is(err, search.ErrBudget) {
			return []Check{{"valid requests and result", fmt.Errorf("with a budget of %d: %w", budget, err)}}
		}
		results = append(results, result)
	}
	last := results[len(results)-1]
	var repeatable error
	if !reflect.DeepEqual(results[len(results)-2], last) {
		repeatable = errors.New("the same problem gave two results; take all randomness from the problem's seed")
	}
	return []Check{
		{"valid requests and result", nil}, {"budget respected", overdrawn}, {"repeatability", repeatable}, judge(last),
	}
}

// Optimizer checks an optimizer on a noisy bowl over one whole and one real parameter.
func Optimizer(optimizer search.Optimizer) []Check {
	problem := search.Problem{
		Axes: []search.Axis{
			{Name: "whole", Max: 40, Ceiling: 40, Step: 1},
			{Name: "real", Min: -1, Max: 1, Floor: -1, Ceiling: 1},
		},
		Starts: []search.Point{{35, 0.8}}, Replications: 5, Seed: 1,
	}
	bowl := func(p search.Point) float64 {
		return 100 + math.Pow(problem.Axes[0].Snap(p[0])-12, 2)/4 + 80*math.Pow(problem.Axes[1].Snap(p[1])+0.3, 2)
	}
	return methodChecks(func(budget int) (search.Proposal, error, error) {
		var best search.Point
		lab := &budgetedLab[search.Request, search.Sample]{
			remaining: budget, paid: map[string]bool{},
			describe: func(r search.Request) (string, int, int, error) {
				return fmt.Sprint(r.Point), r.First, r.Count, problem.Check(r.Point)
			},
			answer: func(r search.Request) search.Sample {
				if best == nil || bowl(r.Point) < bowl(best) {
					best = append(search.Point{}, r.Point...)
				}
				return search.Sample{Objective: noisy(bowl(r.Point), "shared", r.First, r.Count)}
			},
		}
		proposal, err := optimizer(problem, lab)
		if len(proposal.Finalists) == 0 && best != nil {
			proposal.Finalists = []search.Point{best} // as the driver does
		}
		return proposal, lab.checkRefusals(), cmp.Or(problem.Check(proposal.Finalists...), err)
	}, func(proposal search.Proposal) Check {
		check := Check{Name: "improves on its start"}
		if len(proposal.Finalists) == 0 || bowl(proposal.Finalists[0]) >= bowl(problem.Starts[0]) {
			check.Err = fmt.Errorf("it proposes %v on a bowl whose bottom is at [12 -0.3]", proposal.Finalists)
		}
		return check
	})
}

// Selector checks a selector on four candidates, of which the third is far ahead.
func Selector(selector search.Selector) []Check {
	const best = 2
	means := []float64{110, 112, 100, 115}
	var contest search.Contest
	for _, mean := range means {
		contest.Earlier = append(contest.Earlier, stats.Summarize(noisy(mean, fmt.Sprint("earlier", mean), 0, 5)))
	}
	source := func(d search.Draw) string { return fmt.Sprint(d.Candidate, d.Independent) }
	return methodChecks(func(budget int) (search.Selection, error, error) {
		lab := &budgetedLab[search.Draw, []float64]{
			remaining: budget, paid: map[string]bool{},
			describe: func(d search.Draw) (string, int, int, error) {
				return source(d), d.First, d.Count, contest.Check(search.Selection{Winner: d.Candidate})
			},
			answer: func(d search.Draw) []float64 { return noisy(means[d.Candidate], source(d), d.First, d.Count) },
		}
		selection, err := selector(contest, lab)
		return selection, lab.checkRefusals(), cmp.Or(contest.Check(selection), err)
	}, func(selection search.Selection) Check {
		check := Check{Name: "picks a clear winner"}
		if selection.Winner != best {
			check.Err = fmt.Errorf("it picked candidate %d, where the means are %v and the sd is 1",
				selection.Winner, means)
		}
		return check
	})
}
