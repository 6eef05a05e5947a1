package catalogue

import (
	"reflect"

	"github.com/restock-sim/restock/core/analytic"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
)

// A Model is the part of the engine's model that each item has its own of. Items that are alike in it share one, so
// change only a copy.
type Model struct {
	LeadTime random.Distribution
	Rules    inventory.Rules
	Costs    inventory.Costs
}

// In returns the engine's model with this one's parts in place of its own.
func (m *Model) In(whole inventory.Model) inventory.Model {
	whole.LeadTime, whole.Rules, whole.Costs = m.LeadTime, m.Rules, m.Costs
	return whole
}

// ShortageRate returns the cost of a unit that is short for a period.
func (m *Model) ShortageRate() float64 { return analytic.ShortageRate(new(m.In(inventory.Model{}))) }

// models has the last model that was made with a holding cost and a mean lead time.
type models map[modelKey]*Model

type modelKey struct{ holding, leadTime float64 }

// shared returns an earlier model that is the same, or else the model itself.
func (all models) shared(model *Model) *Model {
	lead, _ := model.LeadTime.Moments()
	key := modelKey{model.Costs.Holding, lead}
	if !reflect.DeepEqual(all[key], model) {
		all[key] = model
	}
	return all[key]
}
