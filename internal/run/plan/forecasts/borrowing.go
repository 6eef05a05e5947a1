package forecasts

import "math"

// A salesPrior is what the items that sell in under half of the periods have in common. With few of them it is
// the zero value, which says nothing.
type salesPrior struct {
	Rate        float64 // the chance of a sale in a period
	RatePeriods float64 // the periods of an item's own history that are worth as much
	LogSize     float64 // the mean logarithm of a sale's size
	SizeSales   float64 // the sales of an item's own that are worth as much
	Smear       float64 // an item's mean size over its geometric mean
	SizeSpread  float64 // its mean square over its squared mean
}

// ownMeanSales is the number of sales at which the plain mean of an item's sizes is as good as the geometric one,
// which a single large sale moves less.
const ownMeanSales = 5

// rateAndSize returns the chance of a sale in a period and its mean size. For an intermittent item, each is a mean of
// its own and the similar items', weighted by how much the items differ.
func (s *sales) rateAndSize(prior *salesPrior) (rate, size float64) {
	rate = ratio(s.count, s.lifetime())
	size = ratio(s.sizes, s.weight)
	if prior.Rate == 0 || s.class() == regular {
		return rate, size
	}
	rate = (s.count + prior.RatePeriods*prior.Rate) / (s.lifetime() + prior.RatePeriods)
	borrowed := prior.Smear * math.Exp((s.logs+prior.SizeSales*prior.LogSize)/(s.weight+prior.SizeSales))
	own := s.weight / (s.weight + max(prior.SizeSales, ownMeanSales))
	return rate, own*size + (1-own)*borrowed
}

// learnSalesPrior estimates the prior by the method of moments: what the items' own means vary by, beyond what
// chance would give, is what they differ by.
func learnSalesPrior(items []*tracker) (prior salesPrior) {
	var rates, perPeriod, logSizes, perSale moments
	var within, degrees, smears, squares, products float64
	for _, item := range items {
		s := &item.sales
		if s.class() == regular || s.lifetime() == 0 {
			continue
		}
		rates.add(s.count / s.lifetime())
		perPeriod.add(1 / s.lifetime())
		if s.count == 0 {
			continue
		}
		logSizes.add(s.logs / s.weight)
		perSale.add(1 / s.weight)
		within += max(0, s.logSquares-s.logs*s.logs/s.weight)
		degrees += s.weight - 1
		smears += s.weight*math.Log(s.sizes/s.weight) - s.logs
		// The product of two different sales estimates the squared mean without the bias of a small sample.
		ownShare := s.squares / (s.sizes * s.sizes)
		squares += (s.weight - 1) * ownShare / s.weight
		products += (1 - ownShare) / s.weight
	}
	if logSizes.count < fewestSimilar || degrees < fewestSimilar {
		return prior
	}
	const leastWorth, mostWorth = 0.01, 1000
	prior.Rate = rates.mean()
	chance := prior.Rate * (1 - prior.Rate)
	prior.RatePeriods = credibility(chance, rates.variance()-chance*perPeriod.mean(), mostWorth)
	within /= degrees
	prior.LogSize = logSizes.mean()
	prior.SizeSales = max(credibility(within, logSizes.variance()-within*perSale.mean(), mostWorth), leastWorth)
	prior.Smear = math.Exp(smears / degrees)
	prior.SizeSpread = max(1, ratio(squares, products))
	return prior
}
