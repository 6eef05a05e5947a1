package forecasts

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// ownEvidence is the number of spans with sales at which an item's own errors reach half of their greatest weight. At
// their greatest, they count as much as the errors of the item's class.
const ownEvidence = 5

// trustedItems is the number of items from which the errors of a class count in full.
const trustedItems = 4

// weigh gives each method a weight by its recent errors: the item's own, and those of all items of its class, both
// relative to the mean of the methods. A method that errs a tenth more than another gets about half of its weight.
//
// The own errors are set against those that chance would give, if these are larger. Otherwise one small sale would
// prove that every method but the lowest is wrong.
//
// The errors of a class with few items are mostly those of one or two, which say little of another. So its own stand
// in for them, as they do for an item that is alone.
func (f *tracker) weigh(class class) {
	const leastLoss = 1e-6
	own, weights := f.losses, f.weights
	pooled := f.pool.Losses[lossClass(class)]
	trust := min(1, (f.pool.LossItems[lossClass(class)]-1)/(trustedItems-1))
	trust *= trust // the weights are so sharp that a small part of a stark difference would still decide them
	ownShare := 0.0
	mean := floats.Sum(own) / float64(len(own))
	if mean > 0 {
		evidence := f.sales.recentCount / float64(f.span)
		ownShare = evidence / (evidence + ownEvidence) / 2
	}
	standIn := ratio(1-trust, mean)
	perLoss := ratio(1, max(mean, f.lossByChance))
	for i := range weights {
		loss := 1.0
		if pooled != nil {
			loss += trust*(pooled[i]-1) + standIn*(own[i]-mean)
		}
		loss = max(loss+ownShare*(1+(own[i]-mean)*perLoss-loss), leastLoss)
		// The weight is the loss to the power of −8, which is what makes a tenth more error half of the weight.
		power := loss * loss
		power *= power
		power *= power
		if class != regular {
			power *= power * power // these losses are squared errors, and they differ less
		}
		weights[i] = 1 / power
	}
	floats.Scale(1/floats.Sum(weights), weights)
}

// lossOf returns what a forecast's error counts as. For intermittent demand it is the square, because the absolute
// error is least for a forecast of nothing.
func lossOf(miss float64, class class) float64 {
	if class == regular {
		return max(miss, -miss)
	}
	return miss * miss
}

// lossClass returns the class with which an item pools its errors. Those that sell rarely have too few of their own.
func lossClass(class class) class { return max(intermittent, class) }

// learnLosses returns, for regular and for intermittent items, the methods' recent errors relative to their mean. An
// item weighs as the root of its errors. A class without errors has none. It also returns how many items of equal
// weight each class is worth (Kish, 1965).
func learnLosses(items []*tracker) (pooled [classes][]float64, worth [classes]float64) {
	var totals, squares [classes]float64
	for _, item := range items {
		mean := floats.Sum(item.losses) / float64(len(item.losses))
		if mean == 0 {
			continue
		}
		class := lossClass(item.sales.class())
		if pooled[class] == nil {
			pooled[class] = make([]float64, len(item.losses))
		}
		weight := math.Sqrt(mean)
		floats.AddScaled(pooled[class], weight/mean, item.losses)
		totals[class] += weight
		squares[class] += weight * weight
	}
	for class, losses := range pooled {
		total := totals[class]
		floats.Scale(ratio(1, total), losses)
		worth[class] = ratio(total*total, squares[class])
	}
	return pooled, worth
}
