package catalogue

import (
	"cmp"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/itemlist"
)

// attributes returns what the tables say of a series. The item list counts before the columns beside the history.
func (b *builder) attributes(place int) itemlist.Attributes {
	beside := b.Demand.Items[place].Attributes()
	listed := b.listed.Of[place]
	if b.Locations != nil {
		return b.atLocation(place, listed, beside)
	}
	if listed == nil {
		return beside
	}
	return listed.Or(beside)
}

func (b *builder) setCosts(it *Item, a itemlist.Attributes) error {
	if rate := cmp.Or(a.HoldingRate, b.HoldingRate); a.Holding == nil && rate != nil && a.Price != nil {
		a.Holding = new(*rate * *a.Price)
		a.HoldingPer = calendar.Year
	}
	costs := &it.Model.Costs
	rules := &it.Model.Rules
	for _, figure := range []struct {
		to, from *float64
		per      calendar.Period
	}{
		{to: &costs.Order, from: a.OrderCost},
		{to: &costs.Shortage, from: a.Shortage},
		{to: &costs.Holding, from: a.Holding, per: a.HoldingPer},
		{to: &costs.Backorder, from: a.Backorder, per: a.BackorderPer},
		{to: &rules.MinOrder, from: a.MinOrder},
		{to: &rules.PackSize, from: a.PackSize},
	} {
		if figure.from == nil {
			continue
		}
		periods, err := periods("cost", &calendar.Duration{Amount: 1, Unit: figure.per}, b.calendar.Periods)
		if err != nil {
			return err
		}
		*figure.to = *figure.from / periods
	}
	return nil
}

// orZero returns a figure of a table, or 0 for a blank.
func orZero(figure *float64) float64 {
	if figure == nil {
		return 0
	}
	return *figure
}
