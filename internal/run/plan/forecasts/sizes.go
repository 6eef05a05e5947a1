package forecasts

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/inventory"
)

// A sizeTally counts the sales of intermittent items by their size, as a multiple of the size that was expected before
// each. So it holds the error of that expectation too.
type sizeTally struct {
	weights, sums [sizeBins]float64
	squares       float64 // of the weights
}

// The bins are a fifth wide, and reach from an eighth of the expected size to 32 times it.
const (
	binsInDoubling = 4
	smallestSize   = 1.0 / 8
	sizeBins       = 8 * binsInDoubling
)

func (t *sizeTally) add(relative, weight float64) {
	bin := min(max(int(binsInDoubling*math.Log2(relative/smallestSize)), 0), sizeBins-1)
	t.weights[bin] += weight
	t.sums[bin] += weight * min(relative, smallestSize*(1<<(sizeBins/binsInDoubling)))
	t.squares += weight * weight
}

func (t *sizeTally) fade(keep float64) {
	for bin := range t.weights {
		t.weights[bin] *= keep
		t.sums[bin] *= keep
	}
	t.squares *= keep * keep
}

// usualSizes stand in until there are sales to go by. They are gamma, between equal sizes and exponential ones.
func usualSizes() (usual sizeTally) {
	const shape, points = 2, 200
	for i := range points {
		usual.add(distuv.Gamma{Alpha: shape, Beta: shape}.Quantile((float64(i)+0.5)/points), 1.0/points)
	}
	return usual
}

// usualSizeSales is the number of sales that the usual sizes count as.
const usualSizeSales = 5

// sizes returns the distribution of the relative sizes.
func (t *sizeTally) sizes(usual *sizeTally) (sizes []inventory.Size) {
	total := 0.0
	for _, weight := range t.weights {
		total += weight
	}
	sales := ratio(total*total, t.squares)
	own := sales / (sales + usualSizeSales)
	for bin := range t.weights {
		chance := ratio(own*t.weights[bin], total) + (1-own)*usual.weights[bin]
		sum := ratio(own*t.sums[bin], total) + (1-own)*usual.sums[bin]
		if chance > 0 {
			sizes = append(sizes, inventory.Size{Chance: chance, Relative: sum / chance})
		}
	}
	return sizes
}

// sizeDistribution returns an intermittent item's sizes, relative to their mean, and the dispersion that they give
// for an expected size. They are the catalogue's, drawn together if the item's own have been more alike.
func (s *sales) sizeDistribution(pool *poolPeriod, size float64) (sizes []inventory.Size, dispersion float64) {
	const leastPower = 0.25
	power := 1.0
	if similar := pool.Sales.SizeSpread; similar > 1 {
		power = min(max(math.Sqrt(math.Log(s.squareRatio(&pool.Sales))/math.Log(similar)), leastPower), 1)
	}
	var pooledMean, mean, square float64
	sizes = slices.Clone(pool.Sizes)
	for i, pooled := range pool.Sizes {
		relative := pooled.Relative
		if power < 1 {
			relative = math.Exp(power * math.Log(relative))
		}
		sizes[i].Relative = relative
		pooledMean += pooled.Chance * pooled.Relative
		mean += pooled.Chance * relative
		square += pooled.Chance * relative * relative
	}
	for i := range sizes {
		sizes[i].Relative /= mean
	}
	return sizes, size * pooledMean * square / (mean * mean)
}

// squareRatio returns the mean square of the item's sizes over their squared mean, moved towards that of similar items.
func (s *sales) squareRatio(prior *salesPrior) float64 {
	const ownRatioSales = 8 // the fewest sales at which an item's own ratio counts as much as that of similar items
	evidence := max(0, s.weight-1)
	own := max(1, ratio(s.squares*s.weight, s.sizes*s.sizes))
	weight := max(ownRatioSales, prior.SizeSales)
	return (evidence*own + weight*prior.SizeSpread) / (evidence + weight)
}
