package itemlist

import (
	"reflect"
	"testing"
	"time"

	"github.com/restock-sim/restock/internal/input/calendar"
)

func TestEveryFieldHasAColumnAndSoAFallback(t *testing.T) {
	var full Attributes
	for declared, field := range reflect.ValueOf(&full).Elem().Fields() {
		switch {
		case !field.CanSet() || declared.Anonymous || declared.Name == "SuppliedBy": // no item list has it
		case field.Kind() == reflect.Pointer:
			field.Set(reflect.New(field.Type().Elem()))
		case field.Kind() == reflect.Bool:
			field.SetBool(true)
		case field.Kind() == reflect.String:
			field.SetString("week")
		default:
			field.Set(reflect.ValueOf(time.Unix(0, 0)))
		}
	}
	if got := (Attributes{}).Or(full); got != full {
		t.Errorf("a blank list takes %+v of %+v", got, full)
	}
	if got := full.Or(Attributes{}); got != full {
		t.Errorf("a full list keeps %+v of %+v", got, full)
	}
}

func TestFiguresThatBelongTogetherComeFromOneTable(t *testing.T) {
	one, two, week := new(1.0), new(2.0), &calendar.Duration{Amount: 1, Unit: calendar.Week}
	for _, c := range []struct{ own, fallback, want Attributes }{
		{Attributes{HoldingRate: one}, Attributes{Holding: two, HoldingPer: calendar.Year, Price: two},
			Attributes{HoldingRate: one, Price: two}},
		{Attributes{Backorder: one}, Attributes{Backorder: two, BackorderPer: calendar.Year},
			Attributes{Backorder: one}},
		{Attributes{LeadTime: week}, Attributes{LeadTimeSD: week}, Attributes{LeadTime: week}},
		{Attributes{LeadTimeSD: week}, Attributes{LeadTime: week, LeadTimeSD: &calendar.Duration{}},
			Attributes{LeadTime: week, LeadTimeSD: week}},
		{Attributes{OrderUpTo: two}, Attributes{ReorderPoint: one, Policy: "min-max"}, Attributes{OrderUpTo: two}},
		{Attributes{OrderQuantity: two}, Attributes{ReorderPoint: one}, Attributes{ReorderPoint: one}},
	} {
		if got := c.own.Or(c.fallback); got != c.want {
			t.Errorf("%+v or %+v is %+v, want %+v", c.own, c.fallback, got, c.want)
		}
	}
}
