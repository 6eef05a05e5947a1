// Package tables is the stage of a plan that reads its files.
package tables

import (
	"github.com/restock-sim/restock/internal/input/drivers"
	"github.com/restock-sim/restock/internal/input/fit"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/kits"
	"github.com/restock-sim/restock/internal/input/purchases"
	"github.com/restock-sim/restock/internal/input/reading"
)

// Tables are a plan's files, as cells with meanings. All but the demand may be nil.
type Tables struct {
	Demand         *history.Demand
	Items          *itemlist.List
	Supply         *fit.Supply
	Stock          *itemlist.List
	OpenOrders     *purchases.OpenOrders
	CustomerOrders *purchases.OpenOrders
	Suppliers      *itemlist.List
	Locations      *itemlist.List
	Kits           *kits.Kits
	Events         *drivers.Events
	Forecast       *history.UserForecast

	Accounts []reading.Account // how each was read
	Failed   reading.Kind      // the one that could not be read, if any
}
