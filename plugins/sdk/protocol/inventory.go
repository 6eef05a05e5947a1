package protocol

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/dsl"
)

// EncodeItem returns an item's message.
func EncodeItem(item inventory.Item) *Item {
	costs, rules := item.Costs, item.Rules
	return &Item{
		DemandMean: item.DemandMean, DemandSd: item.DemandSD, LeadMean: item.LeadMean, LeadSd: item.LeadSD,
		Continuous: item.Continuous, WholeUnits: item.WholeUnits, Patterned: item.Patterned,
		OrderCost: costs.Order, UnitCost: costs.Unit, ReviewCost: costs.Review,
		HoldingCost: costs.Holding, BackorderCost: costs.Backorder, ShortageCost: costs.Shortage,
		LostSales: rules.LostSales, NoCrossover: rules.NoCrossover, DecideOn: int32(rules.DecideOn),
		ReviewBeforeReceipts: rules.ReviewBeforeReceipts, OrderDelay: rules.OrderDelay,
		MinOrder: rules.MinOrder, PackSize: rules.PackSize, PackRounding: int32(rules.PackRounding),
	}
}

// Decode is the inverse of EncodeItem.
func (x *Item) Decode() inventory.Item {
	return inventory.Item{
		DemandMean: x.DemandMean, DemandSD: x.DemandSd, LeadMean: x.LeadMean, LeadSD: x.LeadSd,
		Continuous: x.Continuous, WholeUnits: x.WholeUnits, Patterned: x.Patterned,
		Costs: inventory.Costs{
			Order: x.OrderCost, Unit: x.UnitCost, Review: x.ReviewCost,
			Holding: x.HoldingCost, Backorder: x.BackorderCost, Shortage: x.ShortageCost,
		},
		Rules: inventory.Rules{
			LostSales: x.LostSales, NoCrossover: x.NoCrossover, DecideOn: inventory.Level(x.DecideOn),
			ReviewBeforeReceipts: x.ReviewBeforeReceipts, OrderDelay: x.OrderDelay,
			MinOrder: x.MinOrder, PackSize: x.PackSize, PackRounding: inventory.Rounding(x.PackRounding),
		},
	}
}

// SetModel puts a model in the request. Its terms travel as their source.
func (x *SimulateRequest) SetModel(model inventory.Model) (err error) {
	for _, term := range model.Terms {
		expression, ok := term.Formula.(*dsl.Expression)
		if !ok {
			return fmt.Errorf("the term %s is not an expression, so it cannot be sent to a plugin", term.Name)
		}
		x.Terms = append(x.Terms, &SimulateRequest_Term{
			Name: term.Name, PerOrder: term.PerOrder, Every: int64(term.Every), NotCost: term.NotCost, Formula: expression.String(),
		})
	}
	x.Model, err = json.Marshal(model)
	return err
}

// ErrNewerModel means that a model holds something that this engine does not know.
var ErrNewerModel = errors.New("the model is newer than this plugin's engine")

// DecodeModel is the inverse of SetModel.
func (x *SimulateRequest) DecodeModel() (model inventory.Model, err error) {
	decoder := json.NewDecoder(bytes.NewReader(x.Model))
	decoder.DisallowUnknownFields()
	if decoder.Decode(&model) != nil {
		return model, ErrNewerModel
	}
	for _, sent := range x.Terms {
		term := inventory.Term{Name: sent.Name, PerOrder: sent.PerOrder, Every: int(sent.Every), NotCost: sent.NotCost}
		if term.Formula, err = dsl.CompileTerm(term, sent.Formula, x.Setup.GetConstants()); err != nil {
			return model, ErrNewerModel // the host has compiled it
		}
		model.Terms = append(model.Terms, term)
	}
	return model, nil
}

// ClearStates empties the request for the next batch, and keeps its memory.
func (x *DecideRequest) ClearStates() {
	x.Setup, x.Runs = nil, nil
	x.Run, x.Time, x.Level, x.NetStock, x.Position = x.Run[:0], x.Time[:0], x.Level[:0], x.NetStock[:0], x.Position[:0]
	x.TotalDemand, x.OpenCount, x.OpenQuantity, x.OpenAge = x.TotalDemand[:0], x.OpenCount[:0], x.OpenQuantity[:0], x.OpenAge[:0]
}

// AddState appends the state of one run.
func (x *DecideRequest) AddState(run int, state *inventory.State) {
	open := state.OpenOrders()
	x.Run, x.OpenCount = append(x.Run, uint32(run)), append(x.OpenCount, uint32(len(open)))
	x.Time, x.Level = append(x.Time, state.Time()), append(x.Level, state.Level())
	x.NetStock, x.Position = append(x.NetStock, state.NetStock()), append(x.Position, state.Position())
	x.TotalDemand = append(x.TotalDemand, state.TotalDemand())
	for _, order := range open {
		x.OpenQuantity, x.OpenAge = append(x.OpenQuantity, order.Quantity), append(x.OpenAge, order.Age)
	}
}

// States yields each run's position and state. A state is valid until the next is yielded.
func (x *DecideRequest) States(yield func(run int, state *inventory.State) bool) {
	var open []inventory.OpenOrder
	state, next := new(inventory.State), 0
	for i, run := range x.Run {
		for open = open[:0]; len(open) < int(x.OpenCount[i]); next++ {
			open = append(open, inventory.OpenOrder{Quantity: x.OpenQuantity[next], Age: x.OpenAge[next]})
		}
		*state = *inventory.Snapshot{
			Time: x.Time[i], Level: x.Level[i], NetStock: x.NetStock[i], Position: x.Position[i], TotalDemand: x.TotalDemand[i], OpenOrders: open,
		}.State()
		if !yield(int(run), state) {
			return
		}
	}
}
