package analytic

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
)

const (
	// The work grows with the square of these lengths, in periods, and reaches seconds here.
	longestLead  = 2000
	longestCycle = 5000

	farSDs     = 8     // no demand or lead time to speak of lies further above its mean
	negligible = 1e-12 // a chance
	binsAnE    = 200   // bins of half a percent
	scanSteps  = 24
)

// Shortfall returns an (R,S) policy for per-period demand, at a whole review period, or with 0 at the best.
//
// The closing stock is S less the shortfall: the demand since the last review, plus the orders that
// are outstanding. Each of those holds R periods of demand, so the shortfall is the demand of a random
// number of periods. Where orders cross, a late one is often offset by an early one, and that number
// varies much less than the lead time, which the usual formula puts in its place.
//
// It is exact for normal, gamma, Poisson and negative binomial demand, as long as every review orders
// or orders may cross. Other demand is fitted by its mean and variance.
func Shortfall(m *inventory.Model, reviewPeriod int) (Solution, error) {
	s, err := newShortfall(m, reviewPeriod)
	if err != nil {
		return Solution{}, err
	}
	if reviewPeriod > 0 {
		return s.solve(reviewPeriod), nil
	}
	best := s.solve(1)
	for period := 2; float64(period) <= 2*s.item.Cycle()+2; period += 1 + period/12 {
		if next := s.solve(period); next.Predicted.Total() < best.Predicted.Total() {
			best = next
		}
	}
	return best, nil
}

func newShortfall(m *inventory.Model, reviewPeriod int) (shortfall, error) {
	item := m.Item()
	if err := cmp.Or(require(need{!item.Continuous, "it assumes per-period demand"}), textbook(m), require(
		need{m.Demand.Motion == nil, "it assumes a demand that does not move"},
		need{m.Costs.Backorder+m.Costs.Shortage > 0, errNoShortageCost.Error()},
		need{item.LeadMean+farSDs*item.LeadSD < longestLead && item.Cycle() < longestLead &&
			reviewPeriod < longestCycle,
			"the lead time or the order cycle is too many periods long"},
	)); err != nil {
		return shortfall{}, err
	}
	lead, err := masses(m.LeadTime)
	return shortfall{model: m, item: item, demand: m.Demand.Marginal(), arrived: floats.CumSum(lead, lead)}, err
}

type shortfall struct {
	model   *inventory.Model
	item    inventory.Item
	demand  random.Distribution
	arrived []float64 // the chance that a lead time is at most so many periods
}

// outstanding returns the probabilities of 0, 1, 2, … open orders, some periods after a review.
func (s shortfall) outstanding(period, phase int) []float64 {
	var late []float64 // the chance that each order, the latest first, would still be on its way by itself
	delay := int(s.model.Rules.OrderDelay)
	for age := phase; age < delay+len(s.arrived)-1; age += period {
		late = append(late, 1)
		if age >= delay {
			late[len(late)-1] -= s.arrived[age-delay]
		}
	}
	count := make([]float64, len(late)+1)
	count[0] = 1
	for k, chance := range late {
		for n := k; n >= 0; n-- {
			to := n + 1
			if s.model.Rules.NoCrossover {
				to = k + 1 // it holds up all the orders placed after it
			}
			count[to] += count[n] * chance
			count[n] *= 1 - chance
		}
	}
	return count
}

// A span is one value of the number of periods whose demand makes up the shortfall.
type span struct{ periods, chance float64 }

// spans merges values less than half a percent apart, which bounds the work for long cycles.
func (s shortfall) spans(period int) []span {
	merged := map[int]span{}
	for phase := range period {
		for orders, chance := range s.outstanding(period, phase) {
			if chance > negligible {
				periods := float64(phase + 1 + orders*period)
				share := chance / float64(period)
				bin := int(binsAnE * math.Log(periods))
				merged[bin] = span{merged[bin].periods + share*periods, merged[bin].chance + share}
			}
		}
	}
	var spans []span
	for _, bin := range slices.Sorted(maps.Keys(merged)) {
		spans = append(spans, span{merged[bin].periods / merged[bin].chance, merged[bin].chance})
	}
	return spans
}

func (s shortfall) solve(period int) Solution {
	costs := s.model.Costs
	spans := s.spans(period)
	ordering := (costs.Order*(1-math.Pow(s.demand.CDF(0), float64(period))) + costs.Review) / float64(period)
	predict := func(level float64) Prediction {
		p := s.costAt(spans, level)
		p.Ordering = ordering
		return p
	}
	total := func(level float64) float64 { return predict(level).Total() }

	// A shortage cost makes the cost flat at low levels, so a scan brackets the minimum first.
	longest := spans[len(spans)-1].periods
	stride := (longest*s.item.DemandMean + farSDs*math.Sqrt(longest)*s.item.DemandSD + 1) / scanSteps
	level := 0.0
	least := total(level)
	for i := 1; i <= scanSteps; i++ {
		if here := total(float64(i) * stride); here < least {
			level, least = float64(i)*stride, here
		}
	}
	level = golden(total, max(0, level-stride), level+stride, scanSteps)
	if s.item.WholeUnits {
		level = math.Floor(level)
		if total(level+1) < total(level) {
			level++
		}
	}
	return Solution{map[string]float64{"review_period": float64(period), "order_up_to": level}, new(predict(level))}
}

// costAt returns the cost a period of the stock and the shortages that follow from a position at a review.
func (s shortfall) costAt(spans []span, level float64) (p Prediction) {
	costs := s.model.Costs
	for _, span := range spans {
		backlog := s.excess(span.periods, level)
		p.Holding += span.chance * costs.Holding * (level - span.periods*s.item.DemandMean + backlog)
		p.Shortage += span.chance * costs.Backorder * backlog
		if costs.Shortage > 0 {
			p.Shortage += span.chance * costs.Shortage * (backlog - s.excess(span.periods-1, level))
		}
	}
	return p
}

// excess returns E(X − level)⁺ for the demand X of so many periods.
func (s shortfall) excess(periods, level float64) float64 {
	const (
		steady   = 1e-18 // a squared coefficient of variation below which the demand is a constant
		instant  = 1e-6  // periods
		bellLike = 1e4   // a shape from which a gamma or a negative binomial is a normal
		rounding = 1e-9  // by which a Poisson's variance may fall below its mean
	)
	mean := periods * s.item.DemandMean
	variance := periods * s.item.DemandSD * s.item.DemandSD
	switch {
	case variance <= steady*mean*mean || periods < instant:
		return max(0, mean-level)
	case s.demand.Family == random.Normal && s.demand.Mean > 2*s.demand.SD || mean*mean > bellLike*variance:
		return normal{mean, variance}.excess(level)
	}
	// E[X; X > y] = mean · P(X′ > y), where X′ is X weighted by its size. For a gamma, that adds one to
	// the shape. For a negative binomial it is 1 + Y, where Y has one more to the shape.
	scale := variance / mean
	shift := 0.0
	family := random.Gamma
	if s.item.WholeUnits && variance >= mean*(1-rounding) {
		shift = 1
		family = random.NegativeBinomial
	}
	heavier := mean + scale - shift
	x := random.Distribution{Family: family, Mean: mean, SD: math.Sqrt(variance)}
	weighted := random.Distribution{Family: family, Mean: heavier, SD: math.Sqrt(heavier * scale)}
	return mean*(1-weighted.CDF(level-shift)) - level*(1-x.CDF(level))
}
