package project

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/run/plan"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
)

// Kept is what the buyer knows better of an item than her files and the forecast do. It holds until she takes it back.
type Kept struct {
	Target     *float64    `yaml:"fill-rate,omitempty" json:"target,omitempty"`
	LeadTime   *float64    `yaml:"lead-time,omitempty" json:"leadTime,omitempty"` // in periods
	Demand     *float64    `yaml:"demand,omitempty" json:"demand,omitempty"`      // of each period from today's
	Promotions []Promotion `yaml:"promotions,omitempty" json:"promotions,omitempty"`
}

// A Promotion is the demand that is expected in all of the periods that some days touch, both ends included.
type Promotion struct {
	From   string  `yaml:"from" json:"from"`
	To     string  `yaml:"to" json:"to"`
	Demand float64 `yaml:"demand" json:"demand"`
}

const (
	// keptPeriods is as far as a kept forecast reaches, which is beyond what any order covers.
	keptPeriods = 1000
	// largestQuantity is beyond any real order or demand, and keeps their values finite.
	largestQuantity = 1e12
)

// checkQuantity lets a figure pass that is not given.
func checkQuantity(what string, figure *float64) error {
	if figure == nil || *figure >= 0 && *figure <= largestQuantity {
		return nil
	}
	return fault.Field(what, "is %v; it must be from 0 to %v", *figure, largestQuantity)
}

// Check refuses figures that no item could have.
func (k Kept) Check() error {
	if err := checkQuantity("the expected demand", k.Demand); err != nil {
		return err
	}
	for _, promotion := range k.Promotions {
		if from, to := dateOf(promotion.From), dateOf(promotion.To); from.IsZero() || to.Before(from) {
			return fault.Field("a promotion", "is from %q to %q; give two dates such as 2026-03-02, the earlier first",
				promotion.From, promotion.To)
		}
		if err := checkQuantity("a promotion's demand", &promotion.Demand); err != nil {
			return err
		}
	}
	return k.terms().Keep(&catalogue.Item{})
}

func (k Kept) terms() plan.WhatIf { return plan.WhatIf{Target: k.Target, LeadTime: k.LeadTime} }

func (d *Draft) applyKept() error {
	for _, name := range slices.Sorted(maps.Keys(d.file.Kept)) {
		kept := d.file.Kept[name]
		if err := kept.Check(); err != nil {
			return fmt.Errorf("%s, under %q: %w", FileName, name, err)
		}
		if d.items[name] == nil {
			d.Warn(fmt.Sprintf("the project keeps figures for %q, which is not among the planned items", name))
			continue
		}
		for _, item := range withOffers(d.items[name]) {
			if err := kept.terms().Keep(item); err != nil {
				return err
			}
			kept.forecast(item, d.Calendar)
			item.Notes = append(slices.Clip(item.Notes), "it has figures of your own, which the project keeps")
		}
	}
	return nil
}

// withOffers returns an item with each way to buy it, any of which may become the item.
func withOffers(item *catalogue.Item) []*catalogue.Item {
	return append([]*catalogue.Item{item}, item.Offers...)
}

// forecast lays the buyer's figures over the item's coming periods, as a forecast of her own would.
func (k Kept) forecast(item *catalogue.Item, days catalogue.Calendar) {
	item.Forecast = slices.Clone(item.Forecast)
	give := func(first, last int, demand float64) {
		for period := max(0, first, days.Current()); period <= min(last, days.Current()+keptPeriods); period++ {
			for len(item.Forecast) <= period {
				item.Forecast = append(item.Forecast, math.NaN())
			}
			item.Forecast[period] = demand
			if days.HasDates() && days.OpenDaysIn(days.Start(period), days.Start(period+1)) == 0 {
				item.Forecast[period] = 0
			}
		}
	}
	if k.Demand != nil {
		give(0, math.MaxInt, *k.Demand)
	}
	for _, promotion := range k.Promotions {
		if !days.HasDates() {
			item.Exceptions = append(slices.Clip(item.Exceptions), "its promotions need a history with dates")
			return
		}
		first, last := days.Index(dateOf(promotion.From)), days.Index(dateOf(promotion.To))
		open := 0
		for period := first; period <= min(last, first+keptPeriods); period++ {
			open += min(1, days.OpenDaysIn(days.Start(period), days.Start(period+1)))
		}
		give(first, last, promotion.Demand/float64(max(1, open)))
	}
}
