package plan

import (
	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
)

// A WhatIf changes an item for a close-up, or for a plan. What is nil stays as it was planned.
type WhatIf struct {
	Target   *float64 // of the fill rate
	LeadTime *float64 // its mean, in periods
	Order    *float64 // in place of the policy's
}

// longestWhatIfLeadTime, in periods, is as far as a forecast looks ahead.
const longestWhatIfLeadTime = 1000

func (change WhatIf) applyTo(item catalogue.Item) (*catalogue.Item, error) {
	if target := change.Target; target != nil {
		if !(*target > 0 && *target < 1) {
			return nil, fault.Field("the service target", "is %v; it must be above 0 and below 1", *target)
		}
		item.Target = target
	}
	if lead := change.LeadTime; lead != nil {
		if !(*lead >= 0 && *lead <= longestWhatIfLeadTime) {
			return nil, fault.Field("the lead time", "is %v; it must be from 0 to %d", *lead, longestWhatIfLeadTime)
		}
		_, sd := item.Model.LeadTime.Moments()
		item.Model = new(*item.Model)
		item.Model.LeadTime = catalogue.LeadTimeWith(*lead, sd)
		item.Lead = calendar.Duration{Amount: *lead}
	}
	return &item, nil
}

// Keep makes a change of target or lead time a part of an item, before it is planned.
func (change WhatIf) Keep(item *catalogue.Item) error {
	changed, err := change.applyTo(*item)
	if err == nil {
		*item = *changed
	}
	return err
}
