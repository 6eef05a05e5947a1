package plan

import (
	"context"

	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/choices"
)

// chooseOffers gives each item that can be bought in several ways the cheapest of them.
func (p *Planner) chooseOffers(ctx context.Context, c *catalogue.Catalogue) error {
	var open []*catalogue.Item
	hasItems := map[*catalogue.Supplier]bool{}
	for _, item := range c.Fit() {
		if item.Offers != nil {
			open = append(open, item)
		}
		if item.Alternatives == nil {
			hasItems[item.Supplier] = true
		}
	}
	return p.forEach(ctx, len(open), func(i int) {
		var offers []choices.Member
		for _, offer := range open[i].Offers {
			offers = append(offers, choices.Member{Item: offer, Costing: p.Study(offer).Costing(c.Calendar.Length)})
		}
		hasOthers := func(supplier *catalogue.Supplier) bool { return hasItems[supplier] }
		open[i].Take(choices.BestOffer(offers, hasOthers, p.Year()))
	})
}
