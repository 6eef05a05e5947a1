package choices

import (
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
)

// Beneath is what a depot's order allows for in the places below it.
type Beneath struct {
	Stock  float64 // theirs, as far as they will use it in the time that the order covers
	Onward float64 // their demand while goods travel on to them
	Safety float64 // with half of their lots
	// Firm is what their customers' orders take beyond the forecast, by when it must leave the depot.
	Firm []catalogue.Dated
}

// Held returns what the places should have when the depot's next order arrives.
func (b Beneath) Held() float64 { return b.Onward + b.Safety }

// Plus returns the sum of two.
func (b Beneath) Plus(other Beneath) Beneath {
	return Beneath{
		b.Stock + other.Stock, b.Onward + other.Onward, b.Safety + other.Safety, slices.Concat(b.Firm, other.Firm),
	}
}

// Holds returns what a place itself should have at a time, under a forecast and the floor that goes with that.
func (p *Place) Holds(demand *inventory.Forecast, floor, time float64) Beneath {
	lead := p.Wants.LeadMean
	return Beneath{
		Onward: demand.Mean(time+lead) - demand.Mean(time), Safety: floor + p.above - demand.Mean(lead+p.Wants.Review),
	}
}

// Floor returns the level that the place has been Set to.
func (p *Place) Floor() float64 { return p.floor }
