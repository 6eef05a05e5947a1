package catalogue

import (
	"fmt"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/purchases"
)

// joined holds what the other tables say of each series of the history, by its place there.
type joined struct {
	listed         itemkey.Matches[*itemlist.Item]
	stock          itemkey.Matches[*itemlist.Item]
	openOrders     itemkey.Matches[[]purchases.OpenOrder]
	customerOrders itemkey.Matches[[]purchases.OpenOrder]
	forecasts      itemkey.Matches[[]float64]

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
	if b.Supply != nil {
		b.Supply.Match(keys)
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

// joinWarnings returns what looks wrong in how the tables fit the history.
func (b *builder) joinWarnings() []string {
	t := &b.joined
	warnings := slices.Concat(t.listed.Warnings, t.stock.Warnings, t.openOrders.Warnings, t.forecasts.Warnings)
	for _, table := range []struct {
		flag   string
		unused []string
	}{
		{"--stock", t.stock.Unused}, {"--open-orders", t.openOrders.Unused}, {"--forecast", t.forecasts.Unused},
		{"--customer-orders", t.customerOrders.Unused}, {"--kits", b.unusedKits()},
	} {
		if len(table.unused) > 0 {
			warnings = append(warnings, fmt.Sprintf(
				"the demand history lacks %d of the items in %s, such as %q; if it has them under other codes, "+
					"make the codes the same", len(table.unused), table.flag, table.unused[0]))
		}
	}
	return warnings
}
