package catalogue

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/purchases"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
)

// joined holds what the other tables say of each series of the history, by its place there.
type joined struct {
	listed         itemkey.Matches[*itemlist.Item]
	stock          itemkey.Matches[*itemlist.Item]
	openOrders     itemkey.Matches[[]purchases.OpenOrder]
	customerOrders itemkey.Matches[[]purchases.OpenOrder]
	forecasts      itemkey.Matches[[]float64]

	doubts question.Doubts // about how the tables fit the history

	listHasPrices bool
	hasStock      bool
	listedCodes   map[string]string // the item list's names, by their form without leading zeros
}

// matched returns what a table holds for each key. Where there is no table, that is nothing.
func matched[T any](given bool, keys []itemkey.Key, find func([]itemkey.Key) (itemkey.Matches[T], error)) (
	itemkey.Matches[T], error,
) {
	if !given {
		return itemkey.Matches[T]{Of: make([]T, len(keys))}, nil
	}
	return find(keys)
}

func (b *builder) join() (err error) {
	t := &b.joined
	if err := b.findTargets(); err != nil {
		return err
	}
	keys := b.Demand.Keys()
	t.customerOrders, err = matched(b.CustomerOrders != nil, keys, b.CustomerOrders.For)
	if err != nil {
		return err
	}
	t.stock, err = matched(b.Stock != nil, keys, b.Stock.For)
	if err != nil {
		return err
	}
	t.openOrders, err = matched(b.OpenOrders != nil, keys, b.OpenOrders.For)
	if err != nil {
		return err
	}
	t.forecasts, err = matched(b.Forecast != nil, keys, b.Forecast.For)
	if err != nil {
		return err
	}
	if err := b.checkFits(keys); err != nil {
		return err
	}

	t.hasStock = b.Stock != nil
	for place := range keys {
		t.hasStock = t.hasStock || b.attributes(place).OnHand != nil
	}
	t.listedCodes = map[string]string{}
	if b.Items != nil {
		for _, listed := range b.Items.Items {
			t.listedCodes[withoutZeros(listed.Name)] = listed.Name
			t.listHasPrices = t.listHasPrices || listed.Price != nil
		}
	}
	return b.checkForecast()
}

// withoutZeros returns a code as a spreadsheet leaves it that has taken it for a number.
func withoutZeros(code string) string { return strings.TrimLeft(code, "0") }

// fitOf says how many of the history's items a table has.
func fitOf[T any](table reading.Account, matches itemkey.Matches[T]) itemkey.Fit {
	fit := itemkey.Fit{Table: table, Unused: matches.Unused}
	for _, own := range matches.Of {
		if !reflect.ValueOf(own).IsNil() {
			fit.Joined++
		}
	}
	return fit
}

// checkFits refuses a table that joins no item although another column would, and keeps the other doubts about how the
// tables fit the history.
func (b *builder) checkFits(keys []itemkey.Key) error {
	t := &b.joined
	t.doubts = slices.Concat(t.listed.Warnings, t.stock.Warnings)
	var fits []itemkey.Fit
	if b.Items != nil {
		fits = append(fits, fitOf(b.Items.Account, t.listed))
	}
	if b.Stock != nil {
		fits = append(fits, fitOf(b.Stock.Account, t.stock))
	}
	if b.OpenOrders != nil {
		fits = append(fits, fitOf(b.OpenOrders.Account, t.openOrders))
	}
	if b.Forecast != nil {
		fits = append(fits, fitOf(b.Forecast.Account, t.forecasts))
	}
	if b.CustomerOrders != nil {
		fits = append(fits, fitOf(b.CustomerOrders.Account, t.customerOrders))
	}
	if unused := b.unusedKits(); b.Kits != nil {
		fits = append(fits, itemkey.Fit{Table: b.Kits.Account, Joined: len(b.Kits.Names) - len(unused), Unused: unused})
	}
	if b.Supply != nil {
		fits = append(fits, b.Supply.Match(keys))
	}
	for _, fit := range fits {
		fit.History = b.Demand.Account
		fit.Items = keys
		// An item without purchase orders of its own takes the others' lead time.
		kind := fit.Table.Kind
		switch q, isCertain := fit.Doubt(); {
		case isCertain && kind != reading.Orders:
			return q
		case q != nil:
			t.doubts.Add(q)
		case len(fit.Unused) > 0 && kind != reading.Orders && kind != reading.Items: // the plan lists the unsold items
			t.doubts.Add(question.About("", "the demand history lacks %d of the items in --%s, such as %q",
				len(fit.Unused), kind, fit.Unused[0]).
				MendBy("if it has them under other codes, make the codes the same"))
		}
	}
	return nil
}

// withDoubts adds to the error that ends a plan the doubts about its tables, which may well be the cause.
func (b *builder) withDoubts(err error) error {
	if len(b.doubts) == 0 {
		return err
	}
	return fmt.Errorf("%w\nBesides, %s", err, strings.Join(b.doubts.Messages(), "; and "))
}
