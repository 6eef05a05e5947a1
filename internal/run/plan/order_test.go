package plan

import (
	"strings"
	"testing"
)

// Every item sells exactly 10 a week, so with a lead time of 2 its position must be 30. Today is week 30.
func TestOrdersByHand(t *testing.T) {
	cases := []struct {
		list, stock string // price, pack size and minimum order; on hand, on order and backlog
		open        []string
		order       float64
		runsOut     int
		tooLate     bool
		surplus     float64
		note        string
	}{
		{list: "2,,", stock: "20,,", order: 10, runsOut: 32},
		{list: "2,12,", stock: "23,,", order: 12, runsOut: 32},
		{list: "2,,50", stock: "20,,", order: 50, runsOut: 32},
		{list: "2,,", stock: "90,,", runsOut: 39},
		{list: "2,,", stock: "400,,", runsOut: 70, surplus: 370},
		{list: "2,,", stock: "12,5,3", open: []string{"5,"}, order: 16, runsOut: 30, tooLate: true},
		{list: "2,,", stock: "-4,,", order: 34, runsOut: 30, tooLate: true, note: "counts as a backlog"},
		{list: "2,,", stock: "0,,", open: []string{"25," + week(30)}, order: 5, runsOut: 32},
		{list: "2,,", stock: "10,,", open: []string{"15," + week(31)}, order: 5, runsOut: 32},
		{list: "2,,", stock: "10,15,", open: []string{"15," + week(33)}, order: 20, runsOut: 31, tooLate: true},
		{list: "2,,", stock: "20,,", open: []string{"99," + week(34)}, order: 10, runsOut: 32},
		{list: "2,,", stock: "30,,", open: []string{"900," + week(31)}, runsOut: -1,
			note: "900 on order is far beyond"},
		{list: "2,,", stock: "5,,", open: []string{"20," + week(27)}, order: 5, runsOut: 32, note: "overdue"},
		{list: "2,,", stock: "10,12,", open: []string{"8,"}, order: 8, runsOut: 32, note: "4 more on order"},
		{list: "2,,", stock: ",,", note: "no figure for its stock"},
	}
	f := files{
		demand: sales(week, len(cases), 30, always(10)), items: "item,price,pack size,minimum order",
		stock: "item,on hand,on order,backlog", openOrders: "item,quantity,due date",
	}
	for i, c := range cases {
		name := "\n" + itemName(i) + ","
		f.items += name + c.list
		f.stock += name + c.stock
		for _, order := range c.open {
			f.openOrders += name + order
		}
	}
	plan := f.plan(t)
	if plan.Today != week(30) {
		t.Errorf("today is %s", plan.Today)
	}
	for i, c := range cases {
		item := plan.Items[i]
		if notes := notesOf(item); !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
			t.Errorf("%+v has the note %q", c, notes)
		}
		if c.runsOut == 0 {
			if item.Today != nil {
				t.Errorf("%+v gets %+v", c, item.Today)
			}
			continue
		}
		runsOut := week(c.runsOut)
		if c.runsOut < 0 {
			runsOut = ""
		}
		if item.OrderNow != c.order || *item.OrderValue != 2*c.order || item.RunsOut != runsOut ||
			item.TooLate != c.tooLate || item.Surplus != c.surplus || *item.SurplusValue != 2*c.surplus {
			t.Errorf("%+v gets %+v", c, *item.Today)
		}
	}
}

func TestALostSaleIsNotMadeUp(t *testing.T) {
	// The 4 in stock are gone long before the delivery, which need only serve its own week.
	f := files{
		demand: sales(week, 1, 30, always(10)), stock: "item,on hand\ni0,4",
		scenario: "lead_time: 2\nrules: {unmet: lost}\ncosts: {holding: 1, shortage: 5}",
	}
	if got := f.plan(t).Items[0].OrderNow; got != 10 {
		t.Errorf("it orders %v, want 10", got)
	}
}

func TestALargeMinimumOrderStillMeetsATargetUnderLostSales(t *testing.T) {
	f := files{
		demand: sales(week, 1, 30, always(1)), items: "item,minimum order,on hand\ni0,100,0",
		scenario: "lead_time: 1\nrules: {unmet: lost}\ncosts: {holding: 1}\nconstraints: [fill_rate >= 0.95]",
	}
	if item := f.plan(t).Items[0]; item.OrderNow != 100 || item.Expected.FillRate < 0.95 {
		t.Errorf("it orders %v, and expects %+v", item.OrderNow, item.Expected)
	}
}

func TestTheUsersPolicyGivesTheOrder(t *testing.T) {
	f := files{
		demand: sales(week, 1, 30, always(10)), items: "item,on hand,on order\ni0,7,4",
		scenario: costs + `policy: {name: expression, options: {order: "forecast(4) - on_hand - on_order / 2"}}`,
	}
	if got := f.plan(t).Items[0].OrderNow; got != 40-7-2 {
		t.Errorf("it orders %v, want 31", got)
	}
}

func TestWithAHoldoutTheOrderIsStillTodays(t *testing.T) {
	doubles := func(_, t int) float64 { return float64(10 + 10*min(1, t/20)) }
	f := files{demand: sales(week, 1, 45, doubles), stock: "item,on hand\ni0,0"}
	want := f.plan(t).Items[0].OrderNow
	f.holdout = 25
	if item := f.plan(t).Items[0]; item.OrderNow != want || want < 60 || *item.OrderUpTo != 30 ||
		*item.TodayOrderUpTo != want {
		t.Errorf("it orders %v, want %v; its level is %v, want 30", item.OrderNow, want, *item.OrderUpTo)
	}
}
