package backtest

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/internal/run/plan/forecasts"
	"github.com/restock-sim/restock/internal/run/plan/options"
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
	name     string
	mean, sd []float64 // of the demand to cover, by period; the last stand for all later ones
	review   float64   // in steps
	withLots bool
	round    func(float64) float64
}

func newRule(method forecasts.Method, cover float64) rule {
	r := rule{name: method.Name}
	for _, outlook := range method.Outlooks {
		r.mean = append(r.mean, outlook.Mean(cover))
		r.sd = append(r.sd, outlook.SD(cover))
	}
	return r
}

const (
	formulaName  = "the usual formula"
	withLotsName = "the formula with lots"
)

// rules returns the opponents: the static formula, the same with lots if an order has a cost, and the simple forecasts.
func rules(s *options.Study) []rule {
	training := s.Item.Training(s.Holdout)
	static := forecasts.Method{Name: formulaName, Outlooks: []forecasts.Outlook{forecasts.Static(training)}}
	formula := newRule(static, s.Item.LeadTime()+1)
	formula.review = float64(s.Steps)
	formula.round = func(level float64) float64 { return math.Ceil(level - result.RoundingError) }
	rules := []rule{formula}
	withLots := s.Item.Model.Costs.Order > 0 && s.Item.Model.Costs.Holding > 0
	if withLots {
		formula.name = withLotsName
		formula.withLots = true
		rules = append(rules, formula)
	}
	round := math.Round
	if slices.ContainsFunc(training, func(quantity float64) bool { return quantity != math.Floor(quantity) }) {
		round = func(level float64) float64 { return level }
	}
	for _, method := range s.Pool.Simple(s.Item.Series(), len(s.Item.Demand)-s.Holdout) {
		simple := newRule(method, s.Item.Cover())
		simple.review = s.ReviewSteps()
		simple.withLots = withLots
		simple.round = round
		rules = append(rules, simple)
	}
	return rules
}

// levels returns a rule's levels of each period, under a safety factor.
func (r rule) levels(s *options.Study, safety float64) func(period int) (floor, upTo float64) {
	costs := s.Given.Model.Costs
	cover := s.Item.LeadTime() + r.review/float64(s.Steps)
	return func(period int) (floor, upTo float64) {
		period = min(period, len(r.mean)-1)
		floor = max(0, r.round(r.mean[period]+safety*r.sd[period]))
		if !r.withLots {
			return floor, floor
		}
		return floor, floor + r.round(math.Sqrt(2*costs.Order*r.mean[period]/cover/costs.Holding))
	}
}

// candidate returns a rule with a safety factor, starting at its own level.
func (r rule) candidate(s *options.Study, safety float64) *inventory.Candidate {
	levels := r.levels(s, safety)
	order := inventory.PolicyFunc(func(state *inventory.State) float64 {
		if floor, upTo := levels(int(state.Time()) / int(s.Steps)); state.Level() < floor-result.RoundingError {
			return upTo - state.Level()
		}
		return 0
	})
	_, start := levels(0)
	return &inventory.Candidate{
		NewPolicy: func() inventory.Policy { return order }, ReviewPeriod: r.review, InitialStock: start,
	}
}

// factors returns the safety factor that an item's costs or target call for, and with a target those of the ladder.
func (e *Entrant) factors() []float64 {
	factors := []float64{distuv.UnitNormal.Quantile(e.CriticalRatio(e.Given))}
	if e.Target(e.Given)+e.Overall > 0 {
		factors = append(factors, safetyFactors()...)
	}
	return factors
}

// newOpponent takes an outcome for each of the factors.
func newOpponent(name string, outcomes []result.Outcome) Opponent {
	opponent := Opponent{Name: name, Outcome: outcomes[0]}
	for _, o := range outcomes[1:] {
		opponent.Ladder = append(opponent.Ladder, Rung{float32(o.Cost), float32(o.Unmet), float32(o.OnHand)})
	}
	return opponent
}

func replayOpponents(ctx context.Context, e *Entrant, replay *experiment.Runner) ([]Opponent, error) {
	factors := e.factors()
	rules := rules(e.Study)
	var candidates []*inventory.Candidate
	for _, r := range rules {
		for _, factor := range factors {
			candidates = append(candidates, r.candidate(e.Study, factor))
		}
	}
	all, err := replay.EvaluateHere(ctx, candidates)
	if err != nil {
		return nil, err
	}
	outcomes := make([]result.Outcome, len(all))
	for i, means := range all {
		outcomes[i] = e.Steps.Outcome(means)
	}
	var opponents []Opponent
	for i, r := range rules {
		opponents = append(opponents, newOpponent(r.name, outcomes[i*len(factors):][:len(factors)]))
	}
	return opponents, nil
}
