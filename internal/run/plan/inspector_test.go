package plan

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/result"
)

func unevenSales() string {
	return sales(week, 2, 40, func(item, t int) float64 { return float64(10 + (t*t+item)%7) })
}

func TestACloseUpHasTheOrderOfThePlan(t *testing.T) {
	for _, policy := range []string{"forecast", "min-max"} {
		plan, inspector := files{
			demand: unevenSales(), stock: "item,on hand\ni0,12\ni1,9", holdout: 4,
			scenario: costs + "policy: " + policy,
		}.inspect(t)
		for _, item := range plan.Items {
			closeUp, err := inspector.CloseUp(t.Context(), item.Item, WhatIf{})
			check(t, err)
			if item.OrderNow == 0 || !reflect.DeepEqual(closeUp.Planned.Today, item.Today) {
				t.Errorf("%s: the close-up has %+v, and the plan %+v", policy, closeUp.Planned.Today, item.Today)
			}
		}
	}
}

func TestAWhatIfIsThePlanWithThatTarget(t *testing.T) {
	f := files{demand: unevenSales(), scenario: costs}
	before, inspector := f.inspect(t)
	f.scenario += "constraints: [fill_rate >= 0.999]"
	want := f.plan(t).Items[0]
	for _, c := range []struct {
		change WhatIf
		want   result.PlannedItem
	}{{WhatIf{Target: new(0.999)}, want}, {WhatIf{}, before.Items[0]}} {
		closeUp, err := inspector.CloseUp(t.Context(), "i0", c.change)
		check(t, err)
		if !reflect.DeepEqual(closeUp.Planned, c.want) || *want.OrderUpTo <= *before.Items[0].OrderUpTo {
			t.Errorf("got %+v, want %+v", closeUp.Planned, c.want)
		}
	}
}

// The item sells exactly 10 a week, has 15 on hand, and gets 8 more next week.
func TestProjectedStockByHand(t *testing.T) {
	_, inspector := files{
		demand: sales(week, 1, 30, always(10)), stock: "item,on hand\ni0,15",
		openOrders: "item,quantity,due date\ni0,8," + week(31),
	}.inspect(t)
	for _, c := range []struct {
		change WhatIf
		order  float64
		stock  []float64
	}{
		{WhatIf{}, 7, []float64{5, 3, 0, -10}},
		{WhatIf{LeadTime: new(3.0)}, 17, []float64{5, 3, -7, 0}},
		{WhatIf{Order: new(50.0)}, 50, []float64{5, 3, 43, 33}},
	} {
		closeUp, err := inspector.CloseUp(t.Context(), "i0", c.change)
		check(t, err)
		if closeUp.Planned.OrderNow != c.order || closeUp.Coming[1].Label != week(31) {
			t.Errorf("it orders %v, want %v", closeUp.Planned.OrderNow, c.order)
		}
		for i, want := range c.stock {
			isEnd := func(point [2]float64) bool { return point[0] == float64(i+1) }
			if got := closeUp.Stock.With[slices.IndexFunc(closeUp.Stock.With, isEnd)][1]; math.Abs(got-want) > 0.01 {
				t.Errorf("ordering %v, week %d ends with %v, want %v", c.order, i, got, want)
			}
		}
	}
	for want, change := range map[string]WhatIf{"target": {Target: new(1.0)}, "lead time": {LeadTime: new(-1.0)}} {
		_, err := inspector.CloseUp(t.Context(), "i0", change)
		if !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error about the %s", err, want)
		}
	}
}
