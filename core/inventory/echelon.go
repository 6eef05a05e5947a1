package inventory

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/draws"
	"github.com/restock-sim/restock/core/random"
)

// echelonModels returns each point's model with the demand of the point and of all below it.
func echelonModels(points []Point, tree Tree) []Model {
	models := make([]Model, len(points))
	for _, i := range tree.Upstream {
		var parts []demandPart
		if points[i].HasCustomers() {
			parts = append(parts, demandPart{&points[i].Model, 1})
		}
		for _, below := range tree.Supplied[i] {
			parts = append(parts, demandPart{&models[below], tree.Takes(below, i)})
		}
		models[i] = points[i].Model
		models[i].Demand = totalDemand(parts)
	}
	return models
}

// totalItem returns an item with the demand of a whole network.
func (m *Model) totalItem() Item {
	var parts []demandPart
	for _, point := range m.StockPoints() {
		if point.HasCustomers() {
			parts = append(parts, demandPart{&point.Model, 1})
		}
	}
	total := Model{Demand: totalDemand(parts), Periods: m.Periods, Warmup: m.Warmup}
	total.LeadTime.Family = random.Constant
	return total.Item()
}

// A demandPart is so many times the demand of a model.
type demandPart struct {
	*Model
	times float64
}

// totalDemand returns a demand with the mean and the variance of the sum of the parts. It describes, and is never
// drawn from.
func totalDemand(parts []demandPart) Demand {
	if len(parts) == 1 && parts[0].times == 1 {
		return parts[0].Demand
	}
	var mean, variance float64
	whole := true
	normal := true
	var motion *Motion
	for _, part := range parts {
		item := part.Item()
		sd := part.times * item.DemandSD
		mean += part.times * item.DemandMean
		variance += sd * sd
		whole = whole && item.WholeUnits && part.times == math.Floor(part.times)
		normal = normal && (item.Demand.Family == random.Normal || item.DemandSD == 0)
		if item.Patterned {
			motion = &Motion{} // one that stands still marks the item as patterned
		}
	}
	total := draws.WithMoments(mean, variance, whole)
	switch {
	case variance == 0:
	case whole && variance <= mean*(1+amount.RoundingError):
		total = wholeWithMoments(mean, variance)
	case normal && !whole:
		total = random.Distribution{Family: random.Normal, Mean: mean, SD: math.Sqrt(variance)}
	}
	return Demand{PerPeriod: &total, Motion: motion}
}

// wholeWithMoments returns a distribution of whole numbers whose variance is not above its mean: the Poisson, or else
// the binomial with that mean and the nearest variance.
func wholeWithMoments(mean, variance float64) random.Distribution {
	const mostTrials = 10_000 // beyond this a table is not worth its memory
	trials := max(math.Ceil(mean), math.Round(mean*mean/(mean-variance)))
	switch {
	case variance >= mean*(1-amount.RoundingError):
		return random.Distribution{Family: random.Poisson, Mean: mean}
	case trials > mostTrials || trials == mean:
		return random.Distribution{Family: random.Normal, Mean: mean, SD: math.Sqrt(variance)}
	}
	table := random.Distribution{Family: random.Discrete}
	binomial := distuv.Binomial{N: trials, P: mean / trials}
	for value := 0.0; value <= trials; value++ {
		if chance := binomial.Prob(value); chance > amount.RoundingError*amount.RoundingError {
			table.Values = append(table.Values, value)
			table.Weights = append(table.Weights, chance)
		}
	}
	return table
}
