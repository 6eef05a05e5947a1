package inventory

import (
	"cmp"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/draws"
	"github.com/restock-sim/restock/core/random"
)

// Demand is one of four kinds: PerPeriod, Sequence, Forecast, or Arrivals with Size.
type Demand struct {
	PerPeriod *random.Distribution `json:"per_period,omitempty"`
	Motion    *Motion              `json:"motion,omitempty"` // only with PerPeriod

	// Sequence is replayed from its start, again and again. With a Block above 0 it is resampled
	// instead, in runs of that many periods that start at random and wrap around.
	Sequence []float64 `json:"sequence,omitempty"`
	Block    int       `json:"block,omitempty"`

	// Forecast is drawn from, through its periods again and again. Each of its regimes lasts for Block periods.
	Forecast *Forecast `json:"forecast,omitempty"`

	Arrivals *random.Distribution `json:"arrivals,omitempty"` // the time between two customers
	Size     *random.Distribution `json:"size,omitempty"`     // what one customer asks for
}

// Continuous reports whether customers arrive one by one.
func (d Demand) Continuous() bool { return d.Arrivals != nil }

// Marginal returns the distribution of one period's demand before any motion, or of one customer's.
func (d Demand) Marginal() random.Distribution {
	switch {
	case d.PerPeriod != nil:
		return *d.PerPeriod
	case d.Forecast != nil:
		return draws.ForecastMarginal(d.Forecast)
	case d.Size != nil:
		return *d.Size
	case d.Sequence == nil:
		return random.Distribution{Family: random.Constant}
	}
	return random.Distribution{Family: random.Discrete, Values: d.Sequence}
}

// kinds counts those that the demand has, of which a valid one has one.
func (d Demand) kinds() int {
	return amount.Bit(d.PerPeriod != nil) + amount.Bit(d.Sequence != nil) +
		amount.Bit(d.Forecast != nil) + amount.Bit(d.Arrivals != nil)
}

func (d Demand) validate() error {
	switch {
	case d.kinds() != 1 || (d.Arrivals == nil) != (d.Size == nil):
		return fault.Field("", "must be one of: a distribution, a sequence, a history, or arrivals with size")
	case d.Motion != nil && d.PerPeriod == nil:
		return fault.Field("", "can have a season, a trend or an autocorrelation only if it is a distribution")
	case d.PerPeriod != nil:
		if err := d.PerPeriod.Validate(); err != nil || d.Motion == nil {
			return err
		}
		return d.Motion.validate(*d.PerPeriod)
	case d.Forecast != nil:
		return validateForecast(d.Forecast)
	case d.Arrivals != nil:
		err := cmp.Or(fault.Under("arrivals", d.Arrivals.Validate()), fault.Under("size", d.Size.Validate()))
		if err != nil {
			return err
		}
		if mean, _ := d.Arrivals.Moments(); mean < 1e-9 {
			return fault.Field("arrivals",
				"has mean %v; it is the time between two customers, and must be 1e-9 or more", mean)
		}
		return nil
	case len(d.Sequence) == 0:
		return fault.Field("sequence", "is empty; list at least one period's demand")
	case d.Block < 0:
		return fault.Field("block", "is %d; it must be 1 or more", d.Block)
	}
	for _, value := range d.Sequence {
		if err := random.CheckNumber("sequence", value); err != nil {
			return err
		}
	}
	return nil
}

func validateForecast(f *Forecast) error {
	if len(f.Demand) == 0 || len(f.Regimes) == 0 {
		return fault.Field("forecast", "is empty; it needs at least one period's demand and one regime")
	}
	var err error
	for _, demand := range f.Demand {
		err = cmp.Or(err, random.CheckAmount("forecast.demand", demand))
	}
	for _, size := range f.Sizes {
		err = cmp.Or(err, random.CheckAmount("forecast.sizes", size.Chance),
			random.CheckAmount("forecast.sizes", size.Relative))
	}
	for _, regime := range f.Regimes {
		for _, value := range []float64{regime.Chance, regime.Level, regime.Dispersion} {
			err = cmp.Or(err, random.CheckAmount("forecast.regimes", value))
		}
	}
	return err
}
