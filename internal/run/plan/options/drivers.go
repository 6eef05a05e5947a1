package options

import (
	"math"

	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/forecasts/effects"
)

// effectsOf returns what a decision's forecast has learnt of the item's drivers.
func effectsOf(d *Decision) (stated []result.Effect) {
	const thousandths = 1000
	change := func(multiple float64) float64 { return math.Round((multiple-1)*thousandths)/thousandths + 0 }
	for _, effect := range d.Outlook.Findings.Effects {
		own := result.Effect{
			Driver: effect.Name, Event: effect.Event,
			During: change(effect.During), Before: change(effect.Before), After: change(effect.After),
		}
		switch effect.Kind {
		case effects.Price:
			own.PriceCut = effects.PriceCut
		case effects.Amount:
			own.Amount = effect.Unit
		case effects.Closure:
			own.Closed = true
			own.During = -1
		default:
		}
		stated = append(stated, own)
	}
	return stated
}

// withoutDrivers returns the demand that a decision's levels would cover without any driver, or nil if it has none.
func (s *Study) withoutDrivers(d *Decision) *float64 {
	findings := d.Outlook.Findings
	if findings.Undriven == nil {
		return nil
	}
	path := s.Path(d)
	if len(d.Outlook.Forecasts) > 1 { // it is made before the held-out periods
		path = Path{End: math.Inf(1)}
	}
	path.Periods = findings.Undriven
	return new(result.Round(path.Until(d.Covers.Next)))
}
