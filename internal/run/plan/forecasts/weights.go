package forecasts

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// ownEvidence is the number of spans with sales at which an item's own errors reach half of their greatest weight. At
// their greatest, they count as much as the errors of the item's class.
const ownEvidence = 5

// weigh gives each method a weight by its recent errors: the item's own, and those of all items of its class, both
// relative to the mean of the methods. A method that errs a tenth more than another gets about half of its weight.
//
// The own errors are set against those that chance would give, if these are larger. Otherwise one small sale would
// prove that every method but the lowest is wrong.
func weigh(weights, own, pooled []float64, byChance, evidence float64, class class) {
	const leastLoss = 1e-6
	ownShare := 0.0
	mean := floats.Sum(own) / float64(len(own))
	if mean > 0 {
		ownShare = evidence / (evidence + ownEvidence) / 2
	}
	perLoss := ratio(1, max(mean, byChance))
	for i := range weights {
		loss := 1.0
		if pooled != nil {
			loss = pooled[i]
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

// learnLosses returns, for regular and for intermittent items, the methods' recent errors relative to their mean. An
// item weighs as the root of its errors. A class without errors has none.
func learnLosses(items []*tracker) (pooled [classes][]float64) {
	var totals [classes]float64
	for _, item := range items {
		mean := floats.Sum(item.losses) / float64(len(item.losses))
		if mean == 0 {
			continue
		}
		class := max(intermittent, item.sales.class())
		if pooled[class] == nil {
			pooled[class] = make([]float64, len(item.losses))
		}
		weight := math.Sqrt(mean)
		floats.AddScaled(pooled[class], weight/mean, item.losses)
		totals[class] += weight
	}
	for class, losses := range pooled {
		floats.Scale(ratio(1, totals[class]), losses)
	}
	return pooled
}
