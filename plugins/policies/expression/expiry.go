package expression

import "github.com/restock-sim/restock/core/inventory"

const expiringName = "expiring"

// In a formula's list of values, the stock by age is the number of batches, and then each one's life and quantity.
const (
	mostBatches  = 64 // the fresher ones join the last of these
	expiryPlaces = 1 + 2*mostBatches
)

func putExpiry(places []float64, batches []inventory.Batch, shelfLife int) {
	places[0] = float64(min(len(batches), mostBatches))
	for i, batch := range batches {
		at := 1 + 2*min(i, mostBatches-1)
		if i < mostBatches {
			places[at+1] = 0
		}
		places[at] = float64(shelfLife - batch.Age)
		places[at+1] += batch.Quantity
	}
}

func expiring(places []float64, periods float64) (quantity float64) {
	for i := range int(places[0]) {
		if places[1+2*i] <= periods {
			quantity += places[2+2*i]
		}
	}
	return quantity
}
