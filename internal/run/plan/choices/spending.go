package choices

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/options"
)

// Spend cuts today's orders to a value. It keeps the units that are likeliest to be missed for their price, and drops
// the order of a supplier whose minimum is then not reached. The planned items are those of the catalogue's items.
func Spend(limit float64, prices options.Prices, items []*catalogue.Item, planned []*result.Today) *result.SpendLimit {
	var lines []*Line
	reasons := map[*Line]*result.Reason{}
	var todays []*result.Today
	for i, today := range planned {
		if today != nil && today.OrderNow > 0 && items[i].UnitValue() > 0 && items[i].Depot == "" {
			line := &Line{Item: items[i], Quantity: today.OrderNow, TopUp: today.Reason.TopUp}
			line.WholeUnits = today.OrderNow == math.Round(today.OrderNow)
			reasons[line] = today.Reason
			lines = append(lines, line)
			todays = append(todays, today)
		}
	}
	spent := &result.SpendLimit{Limit: limit, Wanted: result.Round(valueOf(lines))}
	if spent.Wanted <= limit {
		return spent
	}
	gain := func(l *Line, more float64) float64 {
		return logChanceOfNeed(reasons[l], l.Quantity+more/2) + math.Log(prices.Weight(l.Item)/l.Item.UnitValue())
	}
	cutToValue(lines, limit, gain)
	for i, line := range lines {
		today := todays[i]
		spent.Unserved += shortage(today.Reason, line.Quantity) - shortage(today.Reason, today.OrderNow)
		today.OrderNow = line.Quantity
		today.OrderValue = new(valueOf(lines[i : i+1]))
		today.Reason.TopUp = line.TopUp
		today.Reason.Cut = result.Round(today.Reason.Cut + line.Cut)
		today.Reason.Limit = cmp.Or(line.Limit, today.Reason.Limit)
	}
	spent.Unserved = result.Round(spent.Unserved)
	return spent
}

func cutToValue(lines []*Line, limit float64, gain func(*Line, float64) float64) {
	uncut := make([]Line, len(lines))
	for i, line := range lines {
		uncut[i] = *line
	}
	dropped := map[*catalogue.Supplier]bool{}
	for {
		left := limit
		handout{
			gain: gain,
			allowed: func(l *Line) float64 {
				if dropped[l.Item.Supplier] {
					return 0
				}
				return left / l.Item.UnitValue()
			},
			given: func(l *Line, more float64) { left -= more * l.Item.UnitValue() },
		}.ration(lines, nil, result.OverSpendLimit)

		short := furthestBelowMinimum(lines)
		if short == nil {
			return
		}
		dropped[short] = true
		for i, line := range lines {
			*line = uncut[i]
		}
	}
}

// furthestBelowMinimum returns the supplier whose order is the smallest share of its minimum, if any is below that.
func furthestBelowMinimum(lines []*Line) (supplier *catalogue.Supplier) {
	values := map[*catalogue.Supplier]float64{}
	for _, line := range lines {
		values[line.Item.Supplier] += valueOf([]*Line{line})
	}
	least := 1 - result.RoundingError
	for _, line := range lines {
		value, minimum := values[line.Item.Supplier], line.Item.Terms.MinimumValue
		if value > 0 && value < least*minimum {
			supplier, least = line.Item.Supplier, value/minimum
		}
	}
	return supplier
}

// spare returns how far an order leaves the stock above the demand until the next chance to order, in sd, and that sd.
// A forecast without any error is given a little, so that its units still come in an order.
func spare(r *result.Reason, quantity float64) (sds, sd float64) {
	const leastError = 0.01
	sd = max(r.SD, leastError*max(1, r.Forecast))
	return (quantity + r.Later + r.Safety + r.Lost - r.Need()) / sd, sd
}

// logChanceOfNeed returns the logarithm of the chance that a unit of an order is needed before the next could arrive.
func logChanceOfNeed(r *result.Reason, quantity float64) float64 {
	const furthest = 30 // sds, beyond which the chance is too small for a float
	z, _ := spare(r, quantity)
	return math.Log(distuv.UnitNormal.CDF(-min(z, furthest))) - furthest*max(0, z-furthest) - z*result.RoundingError
}

// shortage returns the demand that an order is expected to leave unserved before the next could arrive.
func shortage(r *result.Reason, quantity float64) float64 {
	z, sd := spare(r, quantity)
	return sd * (distuv.UnitNormal.Prob(z) - z*distuv.UnitNormal.CDF(-z))
}
