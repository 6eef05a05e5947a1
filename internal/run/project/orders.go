package project

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/output/orderform"
	"github.com/restock-sim/restock/internal/result"
)

// Override puts the buyer's quantity in place of an item's order. Without one, it brings back the plan's own.
func (p *Project) Override(ctx context.Context, planned *Planned, name string, quantity *float64) error {
	at := slices.IndexFunc(planned.Plan.Items, func(item result.PlannedItem) bool { return item.Item == name })
	if at < 0 || planned.Plan.Items[at].Today == nil {
		return fault.Field("", "the plan has no order for %q; add a table with its stock, and plan", name)
	}
	if err := checkQuantity("the order", quantity); err != nil {
		return err
	}
	item := planned.Plan.Items[at]
	return p.changeLedger(ctx, func(ledger *Ledger) error {
		run, err := planned.RunIn(ledger)
		if err != nil {
			return err
		}
		if order := ledger.PlacedSince(run, item.Supplier); order != nil {
			return fault.Field("", "its supplier's order %s has been placed; cancel that first, or plan again",
				order.Number)
		}
		if run.Overrides == nil {
			run.Overrides = map[string]Override{}
		}
		delete(run.Overrides, name)
		if quantity != nil && *quantity != item.OrderNow {
			run.Overrides[name] = Override{Quantity: *quantity, Proposed: item.OrderNow}
		}
		return nil
	})
}

// Place records a plan's orders with some suppliers, or without any with all. It returns those that are new, and those
// that had been placed from this plan already.
func (p *Project) Place(
	ctx context.Context, planned *Planned, suppliers ...string,
) (placed, earlier []result.PlacedOrder, err error) {
	err = p.changeLedger(ctx, func(ledger *Ledger) error {
		run, err := planned.RunIn(ledger)
		if err != nil {
			return err
		}
		output := planned.Overridden(ledger)
		purchases, err := purchasesFrom(output.Plan, suppliers)
		for _, purchase := range purchases {
			if order := ledger.PlacedSince(run, purchase.Supplier); order != nil {
				earlier = append(earlier, *order)
				continue
			}
			order := orderOf(purchase, run, output.Open)
			order.Number = fmt.Sprintf(numberFormat, len(ledger.Orders)+1)
			ledger.Orders = append(ledger.Orders, order)
			placed = append(placed, order)
		}
		return err
	})
	return placed, earlier, err
}

func purchasesFrom(plan *result.Plan, suppliers []string) (chosen []result.PurchaseOrder, _ error) {
	all := plan.Purchases(plan.Items)
	if len(suppliers) == 0 {
		return all, nil
	}
	var names []string
	for _, purchase := range all {
		names = append(names, purchase.Supplier)
	}
	for _, supplier := range suppliers {
		at := slices.Index(names, supplier)
		if at < 0 {
			at = slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, supplier) })
		}
		switch {
		case len(all) == 0:
			return nil, fault.Field("", "the last plan orders nothing, from %q or any other", supplier)
		case at < 0:
			return nil, fault.Field("", "the last plan orders nothing from %q; %s", supplier,
				fault.Suggest(supplier, names))
		}
		chosen = append(chosen, all[at])
	}
	return chosen, nil
}

func orderOf(purchase result.PurchaseOrder, run *Run, open map[string]result.Open) result.PlacedOrder {
	order := result.PlacedOrder{
		Supplier: purchase.Supplier, PlacedOn: run.Date,
		Recorded: time.Now().UTC().Format(time.RFC3339),
	}
	if run.Date == "" {
		order.After = run.After
	}
	for _, line := range purchase.Lines {
		item := line.Planned
		order.Lines = append(order.Lines, result.PlacedLine{
			Item: line.Item, Description: line.Description, SupplierCode: item.SupplierCode, Quantity: line.Quantity,
			Price: line.Price, Due: item.ArrivesOn, LeadTime: item.LeadTime, Standing: result.Coming,
			StockBefore: item.OnHand - item.Backlog, OpenBefore: open[line.Item],
			Product: item.Product, Location: item.Location,
		})
	}
	return order
}

// CloseOrders marks some orders as cancelled or received, after which they no longer count. It marks none if one is
// unknown.
func (p *Project) CloseOrders(ctx context.Context, as result.Standing, numbers ...string) error {
	return p.changeOrders(ctx, numbers, func(order *result.PlacedOrder) { order.Closed = as })
}

// Expect gives the late lines of an order a new day, until which they count again.
func (p *Project) Expect(ctx context.Context, number, due string) error {
	if dateOf(due).IsZero() {
		return fault.Field("the new date", "is %q; write it as 2026-03-02", due)
	}
	return p.changeOrders(ctx, []string{number}, func(order *result.PlacedOrder) {
		for i, line := range order.Lines {
			if line.Standing == result.Late {
				order.Lines[i].Due = due
				order.Lines[i].Standing = result.Coming
			}
		}
	})
}

func (p *Project) changeOrders(ctx context.Context, numbers []string, change func(*result.PlacedOrder)) error {
	return p.changeLedger(ctx, func(ledger *Ledger) error {
		for _, number := range numbers {
			order, err := ledger.order(number)
			if err != nil {
				return err
			}
			change(order)
		}
		return nil
	})
}

// Document returns a placed order as it is to be sent.
func (p *Project) Document(ctx context.Context, number string) (*orderform.Form, error) {
	ledger, err := p.Ledger(ctx)
	if err != nil {
		return nil, err
	}
	order, err := ledger.order(number)
	if err != nil {
		return nil, err
	}
	file, err := p.File()
	if err != nil {
		return nil, err
	}
	font, err := os.ReadFile(filepath.Join(p.Folder, FontName))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return &orderform.Form{PlacedOrder: *order, Buyer: file.Buyer, Font: font}, nil
}
