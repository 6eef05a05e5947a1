package plan

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/options"
)

// inShops returns the weekly sales of some products in some shops, up to today.
func inShops(products, weeks int, sold func(shop string) float64, shops ...string) string {
	var text strings.Builder
	text.WriteString("date,store,item,quantity")
	for product := range products {
		for _, shop := range shops {
			for t := range weeks {
				fmt.Fprintf(&text, "\n%s,%s,p%d,%v", day(now-7*(weeks-t)), shop, product, sold(shop))
			}
		}
	}
	return text.String()
}

// twoShops sell exactly 100 a week each. They are a week from their depot, which is two from its supplier.
func twoShops(stock string) files {
	return files{
		demand:    inShops(1, 52, func(string) float64 { return 100 }, "east", "west"),
		locations: "location,supplied by,lead time\nDepot,,2\neast,depot,1\nwest,depot,1",
		stock:     "store,item,on hand\n" + stock, scenario: "costs: {holding: 1, backorder: 9}",
		flags: flags("item-column", "store,item"),
	}
}

// A shop needs two weeks' sales, and the chain four weeks' of both.
func TestAChainsOrdersByHand(t *testing.T) {
	const threeWeeks = "location,supplied by,lead time\nhub,,3\nDepot,hub,2\neast,depot,1\nwest,depot,1"
	for name, c := range map[string]struct {
		stock  string
		change func(*files)
		orders []float64 // of east, west and the depots
	}{
		"enough":         {"east,p0,0\nwest,p0,4000\ndepot,p0,900", nil, []float64{200, 0, 0}},
		"steady":         {"east,p0,100\nwest,p0,100\ndepot,p0,400", nil, []float64{100, 100, 200}},
		"a surplus":      {"east,p0,100\nwest,p0,4000\ndepot,p0,100", nil, []float64{100, 0, 200}},
		"a short depot":  {"east,p0,100\nwest,p0,140\ndepot,p0,80", nil, []float64{60, 20, 480}},
		"an unknown one": {"east,p0,100\nwest,p0,100", nil, []float64{0, 0, 0}},
		"packs": {"east,p0,100\nwest,p0,140\ndepot,p0,80", func(f *files) {
			f.items = "item,pack size,lead time,minimum order\np0,25,2,1000"
		}, []float64{50, 25, 1000}},
		"lost sales": {"east,p0,0\nwest,p0,0\ndepot,p0,0", func(f *files) {
			f.scenario = "costs: {holding: 1, shortage: 9}\nrules: {unmet: lost}"
		}, []float64{0, 0, 200}},
		"own customers": {"east,p0,100\nwest,p0,100\ndepot,p0,270", func(f *files) {
			f.demand = inShops(1, 52, func(string) float64 { return 100 }, "east", "west", "Depot")
		}, []float64{90, 90, 630}},
		"one shop's own forecast": {"east,p0,100\nwest,p0,100\ndepot,p0,400", func(f *files) {
			f.forecast = "store,item,date,quantity"
			for ahead, demand := range []int{100, 100, 500, 100, 100, 100} {
				f.forecast += fmt.Sprintf("\neast,p0,%s,%d", day(now+7*ahead), demand)
			}
		}, []float64{100, 100, 600}},
		// The order uses up its week's 100. It is due after the depot's delivery, so nothing of it is lost.
		"a shop's customer": {"east,p0,100\nwest,p0,100\ndepot,p0,400", func(f *files) {
			f.scenario = "costs: {holding: 1, shortage: 9}\nrules: {unmet: lost}"
			f.customerOrders = "store,item,quantity,due date\neast,p0,600," + day(now+23)
		}, []float64{100, 100, 700}},
		"a hub": {"east,p0,100\nwest,p0,100\ndepot,p0,400\nhub,p0,500", func(f *files) {
			f.locations = threeWeeks
		}, []float64{100, 100, 200, 300}},
		"a supplier's minimum": {"east,p0,100\nwest,p0,100\ndepot,p0,300", func(f *files) {
			f.items, f.suppliers = "item,supplier,price\np0,Far,1", "supplier,minimum order value\nFar,1000"
		}, []float64{100, 100, 1000}},
	} {
		f := twoShops(c.stock)
		if c.change != nil {
			c.change(&f)
		}
		plan := f.plan(t)
		var orders []float64
		for _, item := range plan.Items {
			orders = append(orders, 0)
			if item.Today == nil {
				continue
			}
			orders[len(orders)-1] = item.OrderNow
			r := item.Reason
			if sum := max(0, r.Need()-r.Lost) + r.Policy + r.Rounding - r.Cut + r.TopUp; sum != item.OrderNow {
				t.Errorf("%s: the reason of %s, %+v, adds up to %v", name, item.Item, r, sum)
			}
		}
		if !floats.EqualApprox(orders, c.orders, 0.05) {
			t.Errorf("%s: it orders %v, want %v", name, orders, c.orders)
		}
	}
}

func TestABatchThatWouldExpireOnTheWayIsNotSent(t *testing.T) {
	for lastDay, want := range map[int]float64{now + 6: 30, now + 7: 100} {
		f := twoShops("")
		f.stock = "store,item,on hand,expiry date\neast,p0,200,\nwest,p0,100,\ndepot,p0,30,\ndepot,p0,900," +
			day(lastDay)
		if orders := ordersOf(f.plan(t)); orders[1] != want {
			t.Errorf("with a batch until %s it orders %v, want %v for west", day(lastDay), orders, want)
		}
	}
}

func TestTransfersAndMovesAreNoPurchases(t *testing.T) {
	plan := twoShops("east,p0,100\nwest,p0,4000\ndepot,p0,40").plan(t)
	if sent := plan.Transfers; len(sent) != 1 || sent[0].To != "east" || sent[0].Quantity != 40 || sent[0].Short != 60 {
		t.Errorf("the transfers are %+v", sent)
	}
	if lines := plan.PurchaseOrders[0].Lines; len(lines) != 1 || lines[0].Item != "Depot / p0" ||
		lines[0].Quantity != 260 {
		t.Errorf("it buys %+v", lines)
	}
	if want := []result.Move{
		{Product: "p0", From: "west", To: "east", ToItem: "east / p0", Quantity: 100},
		{Product: "p0", From: "west", To: "Depot", ToItem: "Depot / p0", Quantity: 160},
	}; !reflect.DeepEqual(plan.Moves, want) || math.Abs(plan.Total.Demand-200) > 1e-6 {
		t.Errorf("the moves are %+v, and the demand is %v", plan.Moves, plan.Total.Demand)
	}
}

func TestAFaultOfTheLocationsHasItsLine(t *testing.T) {
	for rows, want := range map[string]string{
		"east,dpot\nwest,\ndepot,":           "locations.txt:2: \"east\" is supplied by \"dpot\"",
		"east,depot\nwest,depot\ndepot,west": "locations.txt:4: \"depot\" supplies itself",
		"east,\nwest,\nEast,west":            "locations.txt:4: \"East\" has a row already",
		"east,depot\ndepot,":                 "locations.txt:3: the table ends without \"west\"",
		"east,east\nwest,":                   "locations.txt:2: \"east\" supplies itself",
	} {
		f := twoShops("east,p0,1")
		f.locations = "location,supplied by\n" + rows
		if _, err := f.prepare(t); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v", rows, err)
		}
	}
}

func poissonShops(products, weeks int) files {
	source := rand.NewPCG(1, 2)
	means := map[string]float64{"a": 1, "b": 3, "c": 6, "d": 10}
	sold := func(shop string) float64 { return distuv.Poisson{Lambda: means[shop], Src: source}.Rand() }
	return files{
		demand: inShops(products, weeks, sold, "a", "b", "c", "d"),
		locations: "location,supplied by,lead time,holding\ndepot,,4,0.5\n" +
			"a,depot,1,1\nb,depot,1,1\nc,depot,1,1\nd,depot,1,1",
		flags: flags("item-column", "store,item"),
	}
}

func TestAChainKeepsItsPromisesOutOfSample(t *testing.T) {
	if testing.Short() {
		t.Skip("its simulations take seconds")
	}
	for _, goal := range []string{"costs: {backorder: 9}", `constraints: ["fill_rate >= 0.95"]`} {
		f := poissonShops(12, 200)
		f.scenario, f.holdout = goal, 100
		plan := f.plan(t)
		stated, got := plan.Total, plan.Backtest.Plan
		// Each chain starts with its goods in transit on hand, which is 220 for a week.
		onHand := got.OnHand - 12*220.0/100
		if math.Abs(stated.FillRate-got.FillRate) > 0.012 || math.Abs(stated.OnHand/onHand-1) > 0.1 ||
			got.FillRate < 0.95 {
			t.Errorf("%s: it states %+v, and gets %+v", goal, stated, got)
		}
		for _, opponent := range plan.Backtest.Opponents {
			rival := opponent.Outcome
			if opponent.AtEqualService != nil {
				rival = *opponent.AtEqualService
			}
			if rival.Cost < got.Cost {
				t.Errorf("%s: %s costs %v, and the plan %v", goal, opponent.Name, rival.Cost, got.Cost)
			}
		}
	}
}

func TestAProductsScenarioIsItsNetwork(t *testing.T) {
	request, err := twoShops("east,p0,1").prepare(t)
	if err != nil {
		t.Fatal(err)
	}
	text, err := options.Scenario(request.Catalogue, "p0")
	if err != nil || strings.Count(text, "supplier: Depot") != 2 || !strings.Contains(text, "echelon") {
		t.Errorf("the scenario is %s, %v", text, err)
	}
}
