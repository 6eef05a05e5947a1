package itemlist

import (
	"context"

	"github.com/restock-sim/restock/internal/input/reading"
)

const suppliedByRole = "supplied by"

// ReadLocations reads a table with a row for each location, and the one that supplies it. Its other columns are those
// of an item list. A row that cannot be read has a Problem.
func ReadLocations(ctx context.Context, path string, options reading.Options) (*List, error) {
	return readNamed(ctx, path, reading.Locations, options, func(*Item) string { return "" })
}

// WithoutPurchasing returns what a product's attributes say of a location that gets it from a depot. Their times, their
// minimums and their order cost are those of buying it outside, and so is its being discontinued.
func (a Attributes) WithoutPurchasing() Attributes {
	a.LeadTime, a.LeadTimeSD, a.ReviewPeriod = nil, nil, nil
	a.OrderCost, a.MinOrder = nil, nil
	a.Discontinued = false
	return a
}

// OfProduct returns what one location's attributes say of its product at another.
func (a Attributes) OfProduct() Attributes {
	a.setStock(stock{})
	a.Policy, a.Problem = "", ""
	a.ReorderPoint, a.OrderQuantity, a.OrderUpTo = nil, nil, nil
	return a
}
