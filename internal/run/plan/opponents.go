package plan

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/internal/run/forecaster"
)

// An Opponent is what one of the usual methods did with an item in the held-out periods.
type Opponent struct {
	Name    string
	Outcome result.Outcome
	// Ladder has its outcome under each of the safety factors, if the item has a fill-rate target.
	Ladder []Rung `json:",omitempty"`
}

// A Rung is an outcome under one safety factor. A large catalogue has millions, so they are kept small.
type Rung struct{ Cost, Unmet, OnHand float32 }

// safetyFactors reach from serving little to serving nearly all, and lie close enough to draw lines between.
func safetyFactors() []float64 {
	return []float64{-3, -2, -1, -0.5, 0, 0.4, 0.8, 1.2, 1.6, 2, 2.5, 3, 4, 6, 10}
}

// A rule orders up to a forecast of the demand to cover plus so many sd, and with lots an economic order quantity more.
type rule struct {
	forecaster.Simple
	review   float64 // in steps
	withLots bool
	round    func(float64) float64
}

const (
	formulaName  = "the usual formula"
	withLotsName = "the formula with lots"
)

// rules returns the opponents: the static formula, the same with lots if an order has a cost, and the simple forecasts.
func (w *itemPlan) rules() []rule {
	training := w.item.training(w.basis.Holdout)
	series := w.series(w.item)
	mean := stat.Mean(training, nil)
	sd := 0.0
	if len(training) > 1 {
		sd = stat.StdDev(training, nil)
	}
	cover := series.Cover - w.review + 1
	formula := rule{
		Simple: forecaster.Simple{
			Name: formulaName, Mean: []float64{mean * cover}, SD: []float64{sd * math.Sqrt(cover)},
		},
		review: float64(w.steps),
		round:  func(level float64) float64 { return math.Ceil(level - roundingError) },
	}
	rules := []rule{formula}
	withLots := w.item.Model.Costs.Order > 0 && w.item.Model.Costs.Holding > 0
	if withLots {
		formula.Name = withLotsName
		formula.withLots = true
		rules = append(rules, formula)
	}
	round := math.Round
	if slices.ContainsFunc(training, func(quantity float64) bool { return quantity != math.Floor(quantity) }) {
		round = func(level float64) float64 { return level }
	}
	for _, simple := range w.basis.Pool.Simple(series, len(series.Demand)-w.basis.Holdout) {
		rules = append(rules, rule{simple, w.reviewSteps(), withLots, round})
	}
	return rules
}

// candidate returns a rule with a safety factor, starting at its own level.
func (w *itemPlan) candidate(r rule, safety float64) *inventory.Candidate {
	costs := w.item.Model.Costs
	cover := w.leadTime() + r.review/float64(w.steps)
	levels := func(period int) (floor, upTo float64) {
		period = min(period, len(r.Mean)-1)
		floor = max(0, r.round(r.Mean[period]+safety*r.SD[period]))
		if !r.withLots {
			return floor, floor
		}
		return floor, floor + r.round(math.Sqrt(2*costs.Order*r.Mean[period]/cover/costs.Holding))
	}
	order := inventory.PolicyFunc(func(state *inventory.State) float64 {
		if floor, upTo := levels(int(state.Time()) / int(w.steps)); state.Level() < floor-roundingError {
			return upTo - state.Level()
		}
		return 0
	})
	_, start := levels(0)
	return &inventory.Candidate{
		NewPolicy: func() inventory.Policy { return order }, ReviewPeriod: r.review, InitialStock: start,
	}
}

// replayOpponents replays each opponent, and puts the formulas' outcomes in the item's backtest too.
func (w *itemPlan) replayOpponents(
	ctx context.Context, replay *experiment.Runner, backtest *result.Backtest,
) ([]Opponent, error) {
	factors := []float64{distuv.UnitNormal.Quantile(w.criticalRatio(w.item))}
	if w.target(w.item) > 0 {
		factors = append(factors, safetyFactors()...)
	}
	rules := w.rules()
	var candidates []*inventory.Candidate
	for _, r := range rules {
		for _, factor := range factors {
			candidates = append(candidates, w.candidate(r, factor))
		}
	}
	all, err := replay.EvaluateHere(ctx, candidates)
	if err != nil {
		return nil, err
	}
	var opponents []Opponent
	for i, r := range rules {
		means := all[i*len(factors):][:len(factors)]
		opponent := Opponent{Name: r.Name, Outcome: w.steps.outcome(means[0])}
		for _, rung := range means[1:] {
			o := w.steps.outcome(rung)
			opponent.Ladder = append(opponent.Ladder, Rung{float32(o.Cost), float32(o.Unmet), float32(o.OnHand)})
		}
		opponents = append(opponents, opponent)
	}
	backtest.Formula = opponents[0].Outcome
	if opponents[1].Name == withLotsName {
		backtest.WithLots = new(opponents[1].Outcome)
	}
	return opponents, nil
}
