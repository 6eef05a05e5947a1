package plan

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/internal/result"
)

// Unless a test says otherwise, an item sells exactly 70 a week, its lead time is two weeks, and today is a Monday.

func ordersOf(plan *result.Plan) (orders []float64) {
	for _, item := range plan.Items {
		orders = append(orders, item.OrderNow)
	}
	return orders
}

func TestASuppliersOrderByHand(t *testing.T) {
	const two = "item,supplier,price,volume\ni0,Near,10,0.1\ni1,Near,1,0.1"
	const cheapStock = "lead_time: 2\ncosts: {holding: 0.01, backorder: 9}"
	for name, c := range map[string]struct {
		suppliers, stock string
		orders           []float64
		limit            result.Limit
	}{
		// The orders of a week are worth 770, so the minimum takes two weeks' and a tenth more.
		"a minimum":       {"minimum order value\nNear,1694", "140\ni1,140", []float64{154, 154}, ""},
		"no more than it": {"minimum order value\nNear,1925", "70\ni1,70", []float64{175, 175}, result.RestCanWait},
		"the soonest":     {"minimum order value\nNear,1800", "140\ni1,900", []float64{180, 0}, ""},
		"a week to wait":  {"minimum order value\nNear,1540", "210\ni1,210", []float64{0, 0}, result.WaitingIsCheaper},
		"out of reach":    {"minimum order value\nNear,1000000", "140\ni1,140", []float64{0, 0}, result.BelowMinimum},
		"a full truck":    {"order cost,truck volume\nNear,500,40", "140\ni1,140", []float64{200, 200}, ""},
		"a closure": {
			"closed from,closed until\nNear," + day(now+7) + "," + day(now+27), "140\ni1,420", []float64{280, 0}, "",
		},
		"order days":        {"order days\nNear,Mon & Thu", "140\ni1,170", []float64{30, 0}, ""},
		"another order day": {"order days\nNear,Tuesday", "0\ni1,0", []float64{0, 0}, result.NoOrderDay},
	} {
		plan := files{
			demand: weekly(2), items: two, suppliers: "supplier," + c.suppliers, stock: "item,on hand\ni0," + c.stock,
			scenario: cheapStock,
		}.plan(t)
		r := plan.Items[0].Reason
		if !floats.EqualApprox(ordersOf(plan), c.orders, 0.05) || r.Limit != c.limit && c.limit != "" {
			t.Errorf("%s: it orders %v, want %v; the first reason is %+v", name, ordersOf(plan), c.orders, r)
		}
		if sum := max(0, r.Need()-r.Lost) + r.Policy + r.Rounding - r.Cut + r.TopUp; sum != plan.Items[0].OrderNow {
			t.Errorf("%s: the reason %+v adds up to %v", name, r, sum)
		}
	}
}

// Each lacks 70 for the next week. Only i1's smallest lot is 300, and the two do not fit into one truck.
func TestALotThatIsNeededKeepsItsRoom(t *testing.T) {
	plan := files{
		demand: weekly(2), stock: "item,on hand\ni0,140\ni1,140",
		suppliers: "supplier,order cost,truck units\nFar,500,350",
		items:     "item,supplier,price,minimum order\ni0,Far,1,\ni1,Far,1,300",
		scenario:  "lead_time: 2\ncosts: {holding: 0.01, backorder: 9}",
	}.plan(t)
	if orders := ordersOf(plan); orders[0] < 70 || orders[1] < 300 {
		t.Errorf("it orders %v", orders)
	}
}

// With freight of 252 and a holding cost of 0.1 on 140 a week, the economic cycle is six weeks. It costs 42 a week in
// freight, and 35 in stock that falls from five weeks' to none.
func TestSharedFreightGivesTheEconomicCycle(t *testing.T) {
	plan := files{
		demand: weekly(2), items: "item,supplier\ni0,Far\ni1,Far", suppliers: "supplier,order cost\nFar,252",
		stock: "item,on hand\ni0,140\ni1,175", scenario: "lead_time: 2\ncosts: {holding: 0.1, backorder: 99}",
		holdout: 30,
	}.plan(t)
	order := plan.PurchaseOrders[0]
	if !slices.Equal(ordersOf(plan), []float64{420, 385}) || len(order.Lines) != 2 || order.Freight != 252 ||
		math.Abs(plan.Total.Cost-77) > 1 {
		t.Errorf("it orders %+v, at a cost of %v a week", order, plan.Total.Cost)
	}
	// It starts with eight weeks' stock, and so orders in weeks 6, 12, 18 and 24.
	backtest := plan.Backtest
	if freight := backtest.Plan.Cost - 0.1*backtest.Plan.OnHand; math.Abs(freight-4*252.0/30) > 1e-6 ||
		backtest.Plan.Unmet > 0 || backtest.Formula.Cost < 240 {
		t.Errorf("the freight of the backtest is %v a week, in %+v", freight, backtest)
	}
}

func TestTheCheapestOfferIsTaken(t *testing.T) {
	plan := files{
		demand: weekly(3), stock: "item,on hand\ni0,140\ni1,140\ni2,80",
		items: "item,supplier,price,minimum order,lead time\ni0,A,10,1,\ni0,A,9,500,\ni1,A,10,1,\ni1,A,9.99,3000,\n" +
			"i2,Quick,12,,1\ni2,Slow,10,,4",
		scenario: "lead_time: 2\ncosts: {backorder: 9}", flags: flags("holding-rate", "25%"),
	}.plan(t)
	far := plan.Items[2]
	if !slices.Equal(ordersOf(plan), []float64{500, 70, 270}) || *plan.Items[0].OrderValue != 4500 ||
		far.Supplier != "Slow" ||
		!strings.Contains(notesOf(far), "about 200 from Quick, which would come on "+day(now+7)+", would avert") {
		t.Errorf("it orders %v, the last from %s, and says %q", ordersOf(plan), far.Supplier, notesOf(far))
	}
}

func TestABadRowOfSuppliersStopsOnlyItsItems(t *testing.T) {
	plan := files{
		demand: weekly(2), items: "item,supplier\ni0,A\ni1,B", suppliers: "supplier,order days\nA,Mon\nB,payday",
	}.plan(t)
	if plan.Planned != 1 || plan.Skipped[0].Item != "i1" ||
		!strings.Contains(plan.Skipped[0].Reason, "suppliers.txt:3") {
		t.Errorf("it skips %+v", plan.Skipped)
	}
}

// unevenPrices has twelve items that sell alike, each twice as dear as the one before.
func unevenPrices(more ...string) files {
	f := files{
		demand: sales(week, 12, 60, poisson(always(8))), items: "item,price", scenario: "lead_time: 1",
		flags: flags(append(more, "holding-rate", "25%")...),
	}
	for i := range 12 {
		f.items += fmt.Sprintf("\ni%d,%d", i, 1<<i)
	}
	return f
}

func TestOneTargetPutsTheStockWhereItIsCheap(t *testing.T) {
	each := unevenPrices("fill-rate", "95%").plan(t)
	overall := unevenPrices("overall-fill-rate", "95%", "fill-rate", "70%").plan(t)
	cheapest, dearest := overall.Items[0].Expected, overall.Items[11].Expected
	if math.Abs(overall.Total.FillRate-0.952) > 0.004 || *overall.StockValue > 0.6**each.StockValue ||
		cheapest.FillRate < 0.99 || dearest.FillRate < 0.7 || dearest.FillRate > 0.85 {
		t.Errorf("it serves %v with %v against %v; the ends are %+v and %+v",
			overall.Total.FillRate, *overall.StockValue, *each.StockValue, cheapest, dearest)
	}
	// The price of a shortage only steers, so the stated cost is that of holding alone.
	if want := 0.25 * *overall.StockValue * 7 / 365.25; math.Abs(overall.Total.Cost/want-1) > 1e-6 {
		t.Errorf("it states a cost of %v, want %v", overall.Total.Cost, want)
	}
	byValue := unevenPrices("overall-fill-rate", "95%", "weight", "value").plan(t)
	if served := *byValue.FillRateByValue; served < 0.949 || served > 0.965 || *overall.FillRateByValue > 0.9 {
		t.Errorf("by value it serves %v, and by units %v of the value", served, *overall.FillRateByValue)
	}
}

func TestALimitOnTheStockIsKept(t *testing.T) {
	for _, more := range [][]string{nil, {"order-cost", "50"}, {"lost-sales", "yes"}} {
		more = append(more, "fill-rate", "98%")
		free := unevenPrices(more...).plan(t)
		limit := math.Round(0.6 * *free.StockValue)
		held := unevenPrices(append(more, "stock-limit", fmt.Sprint(limit))...).plan(t)
		if *held.StockValue > limit || *held.StockValue < 0.85*limit || held.StockLimit.Without == nil ||
			held.Total.FillRate >= free.Total.FillRate {
			t.Errorf("%v: within %v it holds %v, and serves %v", more, limit, *held.StockValue, held.Total.FillRate)
		}
	}
}

func TestALimitOnTheStockCountsTheSuppliersCycle(t *testing.T) {
	withFreight := func(more ...string) *result.Plan {
		return files{
			demand: sales(week, 3, 60, poisson(always(50))), items: "item,price,supplier\ni0,1,A\ni1,2,A\ni2,4,A",
			suppliers: "supplier,order cost\nA,150", scenario: "lead_time: 1",
			flags: flags(append(more, "holding-rate", "25%", "fill-rate", "97%")...),
		}.plan(t)
	}
	free := *withFreight().StockValue
	for _, share := range []float64{0.5, 0.9} {
		limit := math.Round(share * free)
		held := withFreight("stock-limit", fmt.Sprint(limit))
		if without := held.StockLimit.Without; *held.StockValue > limit || *held.StockValue < 0.85*limit ||
			without == nil || math.Abs(without.StockValue/free-1) > 1e-6 {
			t.Errorf("within %v it holds %v; it would hold %v without, and says %+v",
				limit, *held.StockValue, free, without)
		}
	}
}

// Freight calls for a cycle of six weeks, but the supplier takes an order every week, for which each item lacks 70.
func TestALimitOnSpendingCoversTheNearestWeeksFirst(t *testing.T) {
	plan := files{
		demand: weekly(2), stock: "item,on hand\ni0,140\ni1,140", flags: flags("spend-limit", "280"),
		items: "item,price,supplier\ni0,1,A\ni1,2,A", suppliers: "supplier,order cost\nA,252",
		scenario: "lead_time: 2\ncosts: {holding: 0.1, backorder: 9}",
	}.plan(t)
	if orders := ordersOf(plan); min(orders[0], orders[1]) < 70 {
		t.Errorf("it orders %v", orders)
	}
}

// i0 lacks 70, i1 10 and i2 70, at 2 each. The supplier of i2 takes no order below 140.
func TestALimitOnSpendingKeepsWhatIsNeededMost(t *testing.T) {
	for limit, want := range map[string][]float64{"300": {70, 10, 70}, "200": {70, 10, 0}, "100": {50, 0, 0}} {
		plan := files{
			demand: weekly(3), stock: "item,on hand\ni0,140\ni1,200\ni2,140", flags: flags("spend-limit", limit),
			items: "item,price,supplier\ni0,2,A\ni1,2,A\ni2,2,B", suppliers: "supplier,minimum order value\nB,140",
		}.plan(t)
		if !slices.Equal(ordersOf(plan), want) || plan.SpendLimit.Wanted != 300 {
			t.Errorf("with %s it orders %v of %+v, want %v", limit, ordersOf(plan), plan.SpendLimit, want)
		}
	}
}
