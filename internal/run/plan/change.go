package plan

import "github.com/restock-sim/restock/internal/run/plan/catalogue"

// Keep makes a change of target or lead time a part of an item, before it is planned.
func (change WhatIf) Keep(item *catalogue.Item) error {
	changed, err := change.applyTo(*item)
	if err == nil {
		*item = *changed
	}
	return err
}

// Warn logs some warnings, and keeps them for the plan.
func (r *Request) Warn(warnings ...string) { r.tell(nil, warnings) }
