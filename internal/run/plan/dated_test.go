package plan

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/result"
)

// Unless a test says otherwise, an item sells exactly 10 a day or 70 a week, and today is Monday, day 364 or week 52.
const now = 364

func weekly(items int) string { return sales(week, items, now/7, always(70)) }

// lines returns sales lines of 10 for some items, on the days before today that pass a test.
func lines(items int, sells func(day int) bool) string {
	text := "date,item,quantity"
	for t := range now {
		for item := range items {
			if sells(t) {
				text += fmt.Sprintf("\n%s,i%d,10", day(t), item)
			}
		}
	}
	return text
}

func isWeekday(day int) bool { return day%7 < 5 }

func everyDay(int) bool { return true }

func flags(pairs ...string) map[string]string {
	named := map[string]string{}
	for pair := range slices.Chunk(pairs, 2) {
		named[pair[0]] = pair[1]
	}
	return named
}

func onHand(quantity int) string { return fmt.Sprint("item,on hand\ni0,", quantity) }

func due(quantity, days int) string {
	return fmt.Sprintf("item,quantity,due date\ni0,%d,%s", quantity, day(now+days))
}

// fiveDayTable has a column for every day, with some text on the weekends.
func fiveDayTable(weekend string) string {
	text := "date,i0"
	for t := range now {
		text += "\n" + day(t) + "," + map[bool]string{true: "10", false: weekend}[isWeekday(t)]
	}
	return text
}

func TestDatedOrdersByHand(t *testing.T) {
	const lostSales = "lead_time: 2\nrules: {unmet: lost}\ncosts: {holding: 1, shortage: 9}"
	const lots = "lead_time: 2\ncosts: {holding: 0.1, backorder: 9, order: 500}"
	friday := flags("lead-time", "3 days", "today", day(now+4))
	for name, c := range map[string]struct {
		files
		order float64
		note  string
	}{
		"a line far ahead is a customer's order": {files{
			demand: lines(2, everyDay) + "\n" + day(now+20) + ",i0,40", stock: onHand(60),
			flags: flags("lead-time", "7 days"),
		}, 20, ""},
		"lines from today on are customers' orders": {files{
			demand: lines(2, everyDay) + "\n" + day(now+2) + ",i0,40", stock: onHand(60),
			flags: flags("lead-time", "7 days", "today", day(now)),
		}, 50, ""},
		"today lies within a month": {files{
			demand: sales(day, 1, now+5, always(10)), stock: onHand(100), openOrders: due(200, 50),
			flags: flags("period", "month", "lead-time", "14 days", "review", "7 days"),
		}, 110 + 4, ""}, // the months' uneven lengths call for a little safety stock
		"an order helps from its own day": {files{
			demand: weekly(1), stock: onHand(150), openOrders: due(400, 35), flags: flags("review", "4 weeks"),
		}, 200, ""},
		"under fixed levels too": {files{
			demand: weekly(1), stock: onHand(150), openOrders: due(400, 35),
			flags: flags("review", "4 weeks", "policy", "order-up-to"),
		}, 200, ""},
		"a lot ends where an open order comes": {files{
			demand: weekly(1), stock: onHand(150), openOrders: due(4000, 22), scenario: lots,
		}, 60, "far beyond need"},
		"a weekend that the table lacks": {files{demand: lines(1, isWeekday), stock: onHand(0), flags: friday}, 40, ""},
		"a weekend of blanks":            {files{demand: fiveDayTable(""), stock: onHand(0), flags: friday}, 40, ""},
		"a weekend of zeros":             {files{demand: fiveDayTable("0"), stock: onHand(0), flags: friday}, 40, ""},
		"a weekend within a week's total": {files{
			demand: lines(1, isWeekday), stock: onHand(0),
			flags: flags("period", "week", "lead-time", "1 day", "review", "1 day"),
		}, 20, ""},
		"a shutdown": {files{
			demand: lines(3, func(t int) bool { return t < now-15 || t > now-3 }), stock: onHand(0),
		}, 30, ""},
		"reserved stock":  {files{demand: weekly(1), stock: "item,on hand,allocated\ni0,400,350"}, 160, ""},
		"available stock": {files{demand: weekly(1), stock: "item,on hand,available\ni0,400,50"}, 160, ""},
		"a customer's order uses up the forecast": {files{
			demand: weekly(1), stock: onHand(100), customerOrders: due(500, 9) + "\ni0,30," + day(now+15),
		}, 540, ""},
		"a customer's order after the delivery, with lost sales": {files{
			demand: weekly(1), stock: onHand(140), customerOrders: due(500, 16), scenario: lostSales,
		}, 500, ""},
		"batches": {files{demand: weekly(1), stock: fmt.Sprintf(
			"item,best before,on hand\ni0,%s,300\ni0,%s,400\ni0,%s,50", day(now-1), day(now+6), day(now+200),
		)}, 90, "300 of its stock has passed"},
		"a last day of sale": {files{
			demand: weekly(1), items: "item,sell until\ni0," + day(now+24), stock: onHand(100), scenario: lots,
		}, 150, "only for the days up to"},
		"a last day of sale, under fixed levels": {files{
			demand: weekly(1), items: "item,sell until\ni0," + day(now+139), stock: onHand(0),
			scenario: lots + "\npolicy: {name: order-up-to}\nsearch: {bounds: {order_up_to: 5000}}",
		}, 1400, "only for the days up to"},
		"a last day before the delivery": {files{
			demand: weekly(1), items: "item,sell until\ni0," + day(now+9), stock: onHand(0),
		}, 0, "would come after that"},
		"a discontinued item": {files{demand: weekly(1), items: "item,discontinued\ni0,yes", stock: onHand(-5)}, 0,
			"discontinued"},
		"no stock is no debt": {files{demand: weekly(1), stock: onHand(-250), scenario: lostSales}, 70, "counts as 0"},
		"a missing stock is 0": {files{demand: weekly(2), stock: "item,on hand\ni1,5",
			flags: flags("missing-stock", "zero")}, 210, ""},
	} {
		item := c.plan(t).Items[0]
		if item.Today == nil || math.Abs(item.OrderNow-c.order) > 0.03*c.order ||
			!strings.Contains(notesOf(item), c.note) {
			t.Errorf("%s: got %+v, with the note %q; want %v", name, item.Today, notesOf(item), c.order)
			continue
		}
		if r := item.Reason; r != nil && max(0, r.Need()-r.Lost)+r.Policy-r.Cut+r.Rounding != item.OrderNow {
			t.Errorf("%s: the reason %+v does not add up to %v", name, r, item.OrderNow)
		}
	}
}

func TestTheDatesOfAnOrder(t *testing.T) {
	plan := files{demand: weekly(1), stock: onHand(175), openOrders: due(400, 35)}.plan(t)
	got := plan.Items[0].Today
	want := result.Hurry{Quantity: 400, Due: day(now + 35)}
	if plan.Date != day(now) || got.ArrivesOn != day(now+14) || got.RunsOutOn != day(now+17) ||
		got.OrderBy != day(now+3) || got.Hurry == nil || *got.Hurry != want || got.AtRisk != 35 {
		t.Errorf("on %s it has %+v", plan.Date, got)
	}
}

func TestAWeekGoesByItsEndWhereTheHeaderSaysSo(t *testing.T) {
	text := "Week Ending,i0"
	for t := 6; t < now; t += 7 {
		text += "\n" + day(t) + ",70"
	}
	if plan := (files{demand: text, stock: onHand(0)}).plan(t); plan.Date != day(now) || plan.AsOf != day(now-1) {
		t.Errorf("today is %s, and the sales end on %s", plan.Date, plan.AsOf)
	}
}

func TestKitsAndSuccessorsPassOnTheirDemandAndTheirStock(t *testing.T) {
	// A box holds two sets and a candle, and a set three wicks. The new wick has taken the place of the old.
	sold := "date,store,item,quantity"
	for t := range now / 7 {
		wick := []string{"wick", "new wick"}[t/50]
		for _, line := range []string{"N,box,1", "N,set,2", "N,candle,5", "N," + wick + ",7", "S,set,10"} {
			sold += "\n" + week(t) + "," + line
		}
	}
	plan := files{
		demand: sold,
		items:  "item,replaced by\nwick,new wick",
		kits:   "kit,component,quantity\nbox,set,2\nbox,candle,1\nset,wick,3",
		stock:  "store,item,on hand\nN,set,1\nN,wick,4\nN,new wick,10",
		flags:  flags("missing-stock", "zero", "item-column", "store,item"),
	}.plan(t)
	got := map[string]float64{}
	for _, item := range plan.Items {
		if item.OrderNow > 0 {
			got[item.Item] = item.OrderNow
		}
	}
	want := map[string]float64{"N / candle": 3 * 6, "N / new wick": 3*(7+3*4) - 17, "S / new wick": 3 * 30}
	if !maps.Equal(got, want) {
		t.Errorf("it orders %v, want %v", got, want)
	}
}

func TestCirclesAreRefused(t *testing.T) {
	f := files{demand: weekly(3), kits: "kit,component,quantity\ni0,i1,1\ni1,i0,2"}
	if _, err := f.prepare(t); !fault.IsInput(err) || !strings.Contains(err.Error(), "kits.txt:3") {
		t.Errorf("a circle of kits gives %v", err)
	}
	f = files{demand: weekly(3), items: "item,replaced by\ni0,i1\ni1,i0"}
	if plan := f.plan(t); plan.Planned != 1 || !strings.Contains(plan.Skipped[0].Reason, "circle") {
		t.Errorf("a circle of successors skips %+v", plan.Skipped)
	}
}

func TestASupplierThatHasSlowedDown(t *testing.T) {
	orders := "item,ordered,received"
	for n := range 20 {
		orders += fmt.Sprintf("\ni0,%s,%s", day(14*n), day(14*n+14+28*(n/15)))
	}
	item := files{demand: weekly(1), orders: orders, stock: onHand(0)}.plan(t).Items[0]
	if item.OrderNow != 7*70 || !strings.Contains(notesOf(item), "from 14 to 42 days") {
		t.Errorf("it orders %v, and says %q", item.OrderNow, notesOf(item))
	}
}

func TestAnItemThatHasLongBeenSilent(t *testing.T) {
	once := func(item, t int) float64 { return []float64{float64(60 * (t % 39 / 38)), 30}[item] }
	items := files{
		demand: sales(month, 2, 72, once), stock: "item,on hand\ni0,0\ni1,0",
		scenario: costs + "policy: order-up-to\nsearch: {bounds: {order_up_to: 400}}",
	}.plan(t).Items
	if item := items[0]; item.OrderNow != 0 || !item.Dormant || !strings.Contains(notesOf(item), "for 33 months") {
		t.Errorf("it gets %+v, and says %q", item.Today, notesOf(item))
	}
	if item := items[1]; item.OrderNow != 400 || !strings.Contains(notesOf(item), "sold in the last year") {
		t.Errorf("an item that sells 360 a year gets %+v, and says %q", item.Today, notesOf(item))
	}
}

func TestATargetOutOfReachBuysNoWaste(t *testing.T) {
	item := files{
		demand: sales(week, 1, 60, poisson(always(100))), stock: onHand(0),
		items:    "item,price,review period,shelf life\ni0,5,4,2",
		scenario: "lead_time: 1\nrules: {unmet: lost}\ncosts: {holding: 0.02}\nconstraints: [fill_rate >= 0.95]",
	}.plan(t).Items[0]
	if item.OrderNow < 170 || item.OrderNow > 230 || !strings.Contains(notesOf(item), "no setting was found") {
		t.Errorf("it orders %v, of which about 200 can sell, and says %q", item.OrderNow, notesOf(item))
	}
}
