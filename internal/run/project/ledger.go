package project

import (
	"context"
	"fmt"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/queue"
)

// A Ledger is what a project has done. Each of its lists has the oldest first, and never gets shorter.
type Ledger struct {
	Runs   []Run
	Orders []result.PlacedOrder
}

// A Run is a project's last plan of one day.
type Run struct {
	ID   string `json:"id"`   // it differs between two runs unless they have the same plan, inputs and orders
	Plan string `json:"plan"` // the id of the stored plan
	// Date is the plan's, if it has one, and After the last period of its history.
	Date     string              `json:"date,omitempty"`
	After    string              `json:"after"`
	Settings map[string][]string `json:"settings"`
	Stamps   map[string]string   `json:"stamps"` // of the files of each setting
	Orders   int                 `json:"orders"` // how many had been placed when it was planned
	// Overrides are the buyer's own quantities, by item.
	Overrides map[string]Override `json:"overrides,omitempty"`
}

// An Override is a quantity that the buyer has put in place of the plan's.
type Override struct {
	Quantity float64 `json:"quantity"`
	Proposed float64 `json:"proposed"`
}

// Ledger returns the plans and the orders as they stand.
func (p *Project) Ledger(ctx context.Context) (*Ledger, error) {
	ledger := &Ledger{}
	return ledger, queue.UseLedger(ctx, p.store, &ledger.Runs, &ledger.Orders, nil)
}

// changeLedger stores all that a function does to the ledger, or nothing. The function must not use the store.
func (p *Project) changeLedger(ctx context.Context, change func(*Ledger) error) error {
	ledger := &Ledger{}
	return queue.UseLedger(ctx, p.store, &ledger.Runs, &ledger.Orders, func() error { return change(ledger) })
}

// LastRun returns nil if there is none.
func (l *Ledger) LastRun() *Run {
	if len(l.Runs) == 0 {
		return nil
	}
	return &l.Runs[len(l.Runs)-1]
}

// PlacedSince returns the order that a supplier has got since a run was planned, or nil. The run does not count it, so
// a second would buy the same goods again.
func (l *Ledger) PlacedSince(run *Run, supplier string) *result.PlacedOrder {
	for i := run.Orders; i < len(l.Orders); i++ {
		if order := &l.Orders[i]; order.Supplier == supplier && order.Closed != result.Cancelled {
			return order
		}
	}
	return nil
}

// numberFormat has a prefix that a firm's own system is unlikely to use.
const numberFormat = "RS-%04d"

// order returns the order of a number, which may be typed without its prefix.
func (l *Ledger) order(number string) (*result.PlacedOrder, error) {
	var place int
	if _, err := fmt.Sscanf(number+"\n", "%d\n", &place); err == nil {
		number = fmt.Sprintf(numberFormat, place)
	}
	for i := range l.Orders {
		if strings.EqualFold(l.Orders[i].Number, number) {
			return &l.Orders[i], nil
		}
	}
	return nil, fault.Field("", "there is no order %q; `restock orders list` shows their numbers", number)
}
