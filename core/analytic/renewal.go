package analytic

import (
	"math"

	"github.com/restock-sim/restock/core/inventory"
)

// A reviewed is one item that is reviewed every so many periods. Its quantities are in steps.
type reviewed struct {
	shortfall
	period   int
	step     float64
	spans    []span
	masses   []float64       // of the demand between two reviews
	costs    map[int]float64 // from one review to the next, by the position
	cheapest int
}

// newReviewed takes the item as if it had backorders and no limits on its orders. It is to order at about that cost.
func newReviewed(item inventory.Item, period int, orderCost float64) (*reviewed, error) {
	const (
		stepsInRange = 80 // of the positions that matter
		sdsInRange   = 6
	)
	model := item.Model()
	model.Rules = inventory.Rules{NoCrossover: item.Rules.NoCrossover, OrderDelay: item.Rules.OrderDelay}
	model.Costs.Order = orderCost
	if item.Costs.Backorder+item.Costs.Shortage == 0 {
		model.Costs.Backorder = usualOdds * item.Costs.Holding
	}
	s, err := newShortfall(model, period)
	if err != nil {
		return nil, err
	}
	mean, sd := s.item.DemandOver(float64(period))
	between := float64(period) * s.item.DemandMean
	step := (max(s.item.Lot(), between) + sdsInRange*sd) / stepsInRange
	unit := decade(step)
	if s.item.WholeUnits {
		unit = max(unit, 1)
	}
	r := &reviewed{
		shortfall: s, period: period, step: unit * max(1, math.Floor(step/unit)), spans: s.spans(period),
		costs: map[int]float64{},
	}
	// The differences of the excess round each demand to its two neighbours, and so keep the mean.
	const leastMass = 1e-7
	excess := between
	for atLeast := 1.0; atLeast > leastMass && len(r.masses) < mostSteps; {
		next := s.excess(float64(period), float64(len(r.masses)+1)*r.step)
		r.masses = append(r.masses, atLeast-(excess-next)/r.step)
		atLeast, excess = (excess-next)/r.step, next
	}
	r.cheapest = int(mean / r.step)
	for _, direction := range []int{1, -1} {
		for r.cheapest+direction >= 0 && r.cost(r.cheapest+direction) < r.cost(r.cheapest) {
			r.cheapest += direction
		}
	}
	return r, nil
}

// mostSteps bounds the demand between two reviews, and the positions on each side of the cheapest.
const mostSteps = 600

func (r *reviewed) cost(position int) float64 {
	cost, known := r.costs[position]
	if !known {
		cost = float64(r.period) * r.costAt(r.spans, float64(position)*r.step).Total()
		r.costs[position] = cost
	}
	return cost
}

// An offer is what an order costs an item: its own cost and, unless another item orders at that review, one more.
type offer struct{ own, alone, chanceOfOthers float64 }

// A cycle is what is expected from some moment until the item's next order.
type cycle struct {
	excess  float64 // the cost, that order included, less the mean cost of as many reviews
	reviews float64
	forced  float64 // the chance that the item orders because it has reached its reorder point
	gain    float64 // what an order of the others would save it, summed over the reviews
}

func (c cycle) plus(weight float64, other cycle) cycle {
	return cycle{
		c.excess + weight*other.excess, c.reviews + weight*other.reviews, c.forced + weight*other.forced,
		c.gain + weight*other.gain,
	}
}

// levels are an item's (s,c,S) in units, with the cycle that starts at S and the mean cost of a review.
type levels struct {
	reorderPoint, canOrderPoint, orderUpTo float64
	cycle
	cost float64
}

// best returns the levels with the least mean cost, for an item whose chances to join an order come independently
// (Zheng, 1994). Without any they are the best (s,S). It finds the best cycle under a guess of the mean cost, whose own
// mean cost is the next guess.
func (r *reviewed) best(o offer) (found levels) {
	const (
		mostGuesses = 20
		settled     = 1e-9
	)
	item := r.item
	guess := r.cost(r.cheapest) + float64(r.period)*math.Sqrt(2*(o.own+o.alone)*item.Costs.Holding*item.DemandMean)
	for range mostGuesses {
		found = r.bestCycle(o, guess)
		if math.Abs(found.cost-guess) <= settled*guess {
			break
		}
		guess = found.cost
	}
	return found
}

// bestCycle works up from a position at which the item surely orders, since demand only lowers the position.
func (r *reviewed) bestCycle(o offer, meanCost float64) levels {
	low := r.cheapest - 1
	hasFloor := r.item.Costs.Backorder == 0 // nothing then speaks against a backlog that grows
	for r.cost(low) <= meanCost+o.chanceOfOthers*o.alone && r.cheapest-low < mostSteps && (low > 0 || !hasFloor) {
		low--
	}
	forced := cycle{excess: o.own + (1-o.chanceOfOthers)*o.alone, forced: 1, gain: o.alone}
	atReview := []cycle{forced} // by the position above low
	reorderPoint, canOrderPoint := low, low
	found := levels{cycle: cycle{excess: math.Inf(1)}}
	for y := low + 1; y <= r.cheapest || r.cost(y) <= meanCost && y-r.cheapest < mostSteps; y++ {
		ahead := cycle{excess: r.cost(y) - meanCost, reviews: 1}
		for demand := 1; demand < len(r.masses); demand++ {
			ahead = ahead.plus(r.masses[demand], atReview[max(0, y-low-demand)])
		}
		// A review orders in any case, or only with the others, or not at all. Without demand it comes again.
		ending, stays := forced, 0.0
		from := func(ending cycle, stays float64) cycle {
			return cycle{}.plus(1/(1-r.masses[0]*stays), ahead.plus(r.masses[0], ending))
		}
		joined := cycle{excess: o.chanceOfOthers * o.own}
		switch ifJoining := from(joined, 1-o.chanceOfOthers).excess; {
		case ifJoining <= o.own:
			ending, stays = cycle{}, 1
		case ifJoining < o.own+o.alone:
			joined.gain = ifJoining - o.own
			ending, stays = joined, 1-o.chanceOfOthers
		}
		here := from(ending, stays)
		atReview = append(atReview, ending.plus(stays, here))
		if here.excess < found.excess {
			found = levels{
				reorderPoint: float64(reorderPoint) * r.step, canOrderPoint: float64(canOrderPoint) * r.step,
				orderUpTo: float64(y) * r.step, cycle: here,
			}
		}
		if stays == 0 {
			reorderPoint = y
		}
		if ending != (cycle{}) {
			canOrderPoint = y
		}
	}
	found.cost = meanCost + found.excess/found.reviews
	return found
}
