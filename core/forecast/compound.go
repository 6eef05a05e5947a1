package forecast

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
)

// A compound is the demand of a random number of sales, each of a random number of steps. Its table grows as far as
// it is asked for, by the recursion of Panjer (1981): P(y) = Σ (a + b·j/y) P(a sale takes j) P(y − j).
type compound struct {
	*sale
	a, b  float64
	table []levelLosses
	// The sums of the last row, without and with the factor j. Those of geometric sizes give the next row's.
	plain, weighted float64
}

// A sale takes a random number of steps.
type sale struct {
	dispersion, step float64
	sizes            []size  // in ascending order; nil if they are geometric, from 1
	mean, square     float64 // of its steps
}

type size struct {
	steps  int
	chance float64
}

type levelLosses struct{ mass, above, excess, integral float64 }

// residue is what rounding may leave of a chance.
const residue = 1e-13

// meanSteps is the most steps that a sale takes on average. Finer steps would take longer and change little.
const meanSteps = 12

func newSale(forecast *inventory.Forecast, dispersion float64) *sale {
	s := &sale{dispersion: dispersion, step: 1}
	meanSize := forecast.SaleSize(dispersion)
	if meanSize > meanSteps || !forecast.WholeUnits {
		s.step = meanSize / meanSteps
	}
	if forecast.Sizes == nil {
		s.mean = (dispersion/s.step + 1) / 2
		s.square = s.mean * (2*s.mean - 1)
		return s
	}
	s.sizes = inSteps(forecast.Sizes, meanSize/s.step)
	for _, size := range s.sizes {
		s.mean += size.chance * float64(size.steps)
		s.square += size.chance * float64(size.steps*size.steps)
	}
	return s
}

func newCompound(forecast *inventory.Forecast, sale *sale, mean, periods float64) *compound {
	c := &compound{sale: sale}
	mean /= sale.step
	sales := mean / sale.mean
	variance := sales * sale.square
	logNone := -sales
	c.b = sales
	if trials := math.Ceil(periods); forecast.SellsOnce(sales / periods) {
		chance := sales / trials
		c.a = -chance / (1 - chance)
		c.b = -(trials + 1) * c.a
		variance -= mean * mean / trials
		logNone = trials * math.Log1p(-chance)
	}
	c.table = append(c.table, levelLosses{
		mass: math.Exp(logNone), above: -math.Expm1(logNone), excess: mean, integral: (variance + mean*mean) / 2,
	})
	return c
}

// inSteps shares each size between the two whole numbers of steps around it, which keeps its mean.
func inSteps(relative []inventory.Size, mean float64) []size {
	sizes := make([]size, 0, len(relative))
	add := func(steps int, chance float64) {
		for i := max(0, len(sizes)-2); i < len(sizes); i++ {
			if sizes[i].steps == steps {
				sizes[i].chance += chance
				return
			}
		}
		sizes = append(sizes, size{steps, chance})
	}
	for _, s := range relative {
		steps, part := math.Modf(max(1, s.Relative*mean))
		add(int(steps), s.Chance*(1-part))
		add(int(steps)+1, s.Chance*part)
	}
	return sizes
}

// at returns the losses at a whole number of steps. They are 0 where the tail has run out.
func (c *compound) at(level float64) levelLosses {
	const mostRowsAtOnce = 256 // the tail may run out long before the level
	if rows := int(min(level+1, mostRowsAtOnce)); rows > len(c.table) {
		c.table = slices.Grow(c.table, rows-len(c.table))
	}
	for y := len(c.table); float64(y) <= level; y++ {
		before := c.table[y-1]
		if before.above <= negligible*c.table[0].above+residue {
			return levelLosses{}
		}
		c.sumRow(y)
		mass := c.a*c.plain + c.b*c.weighted/float64(y)
		c.table = append(c.table, levelLosses{
			mass:     mass,
			above:    max(0, before.above-mass),
			excess:   max(0, before.excess-before.above),
			integral: max(0, before.integral-before.excess+before.above/2),
		})
	}
	return c.table[int(level)]
}

// sumRow works out the sums for the next row of the table.
func (c *compound) sumRow(y int) {
	if c.sizes == nil { // each size is less likely than the one before by the same factor
		factor := 1 - 1/c.mean
		c.plain = factor*c.plain + c.table[y-1].mass/c.mean
		c.weighted = factor*c.weighted + c.plain
		return
	}
	var plain, weighted float64
	for _, s := range c.sizes {
		if s.steps > y {
			break
		}
		term := s.chance * c.table[y-s.steps].mass
		plain += term
		weighted += term * float64(s.steps)
	}
	c.plain, c.weighted = plain, weighted
}

// Above interpolates linearly between two steps.
func (c *compound) Above(y float64) float64 {
	if y < 0 {
		return 1
	}
	level, part := math.Modf(y / c.step)
	if part == 0 {
		return c.at(level).above
	}
	return (1-part)*c.at(level).above + part*c.at(level+1).above
}

func (c *compound) losses(y float64) (excess, integral float64) {
	level, part := math.Modf(y / c.step)
	at := c.at(level)
	excess = at.excess - part*at.above
	return c.step * max(0, excess), c.step * c.step * max(0, at.integral-part*(at.excess+excess)/2)
}
