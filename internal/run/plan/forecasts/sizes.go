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

// A sizeShape is that of an intermittent item's sales: the catalogue's sizes, raised to a power that draws them
// together if the item's own have been more alike. The zero value is that of an item that sells regularly.
type sizeShape struct {
	pool  *poolPeriod
	power float64
}

func (s *sales) sizeShape(pool *poolPeriod) sizeShape {
	const leastPower = 0.25
	shape := sizeShape{pool, 1}
	if similar := pool.Sales.SizeSpread; similar > 1 {
		shape.power = min(max(math.Sqrt(math.Log(s.squareRatio(&pool.Sales))/math.Log(similar)), leastPower), 1)
	}
	return shape
}

// raised returns one of the catalogue's sizes to the power.
func (s sizeShape) raised(i int) float64 {
	if s.power == 1 {
		return s.pool.Sizes[i].Relative
	}
	return math.Exp(s.power * s.pool.LogSizes[i])
}

// dispersion returns what the sizes give for an expected size.
func (s sizeShape) dispersion(size float64) float64 {
	var pooledMean, mean, square float64
	for i, pooled := range s.pool.Sizes {
		raised := s.raised(i)
		pooledMean += pooled.Chance * pooled.Relative
		mean += pooled.Chance * raised
		square += pooled.Chance * raised * raised
	}
	return size * pooledMean * square / (mean * mean)
}

// sizes returns them relative to their mean.
func (s sizeShape) sizes() []inventory.Size {
	if s.pool == nil {
		return nil
	}
	sizes := slices.Clone(s.pool.Sizes)
	mean := 0.0
	for i := range sizes {
		sizes[i].Relative = s.raised(i)
		mean += sizes[i].Chance * sizes[i].Relative
	}
	for i := range sizes {
		sizes[i].Relative /= mean
	}
	return sizes
}

// squareRatio returns the mean square of the item's sizes over their squared mean, moved towards that of similar items.
func (s *sales) squareRatio(prior *salesPrior) float64 {
	const ownRatioSales = 8 // the fewest sales at which an item's own ratio counts as much as that of similar items
	evidence := max(0, s.weight-1)
	own := max(1, ratio(s.squares*s.weight, s.sizes*s.sizes))
	weight := max(ownRatioSales, prior.SizeSales)
	return (evidence*own + weight*prior.SizeSpread) / (evidence + weight)
}
