package planview

import (
	"bytes"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/output/render/rendertest"
	"github.com/restock-sim/restock/internal/result"
)

func ordering(name, supplier string, lead, runsOutIn, quantity, price float64) result.PlannedItem {
	return result.PlannedItem{Item: name, Supplier: supplier, LeadTime: lead, Price: &price, Today: &result.Today{
		OrderNow: quantity, OrderValue: new(quantity * price), RunsOutIn: &runsOutIn, TooLate: runsOutIn < lead,
	}}
}

func planWithOrders() *result.Plan {
	plan := &result.Plan{Period: "week", Today: "2025-01-06"}
	plan.Add(ordering("soon", "West", 1, 2, 10, 1.5))
	plan.Add(ordering("=late", "East", 8, 5, 3, 100))
	plan.Add(ordering("fine", "East", 1, 30, 0, 1))
	plan.Add(ordering("007", "West", 1, 4, 2, 2))
	plan.Add(result.PlannedItem{Item: "uncounted"})
	return plan
}

func TestAPlanLeadsWithItsMostUrgentOrder(t *testing.T) {
	document := Plan(planWithOrders(), 10).Document
	suppliers, west := document[0], document[2]
	if want := [][]string{{"East", "1", "300.00"}, {"West", "2", "19.00"}}; !reflect.DeepEqual(suppliers.Table.Rows,
		want) || !strings.Contains(suppliers.Notes[2], "without an order: 1 item") {
		t.Errorf("the suppliers are %+v, %v", suppliers, suppliers.Table.Rows)
	}
	if rows := west.Table.Rows; len(rows) != 2 || rows[0][0] != "soon" {
		t.Errorf("the lines of the second are %v", rows)
	}
	isLate := func(section render.Section) bool { return strings.HasPrefix(section.Heading, "Running out") }
	if rows := document[slices.IndexFunc(document, isLate)].Table.Rows; len(rows) != 1 || rows[0][0] != "=late" {
		t.Errorf("too late are %v", rows)
	}
}

func TestAPlanAlwaysGivesTheSameWorkbook(t *testing.T) {
	files := map[string]bool{}
	for range 40 { // a map of two gives its other order about one time in eight
		var file bytes.Buffer
		if err := WriteWorkbook(&file, planWithOrders()); err != nil {
			t.Fatal(err)
		}
		files[file.String()] = true
	}
	if len(files) != 1 {
		t.Errorf("it gives %d different files", len(files))
	}
}

func TestTheSheetOfOrders(t *testing.T) {
	var file bytes.Buffer
	if err := WriteWorkbook(&file, planWithOrders()); err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenReader(&file)
	if err != nil {
		t.Fatal(err)
	}
	rows, _ := book.GetRows("orders")
	want := [][]string{
		{"East", "=late", "", "3", "100.00", "300.00"}, {"total for East", "", "", "", "", "300.00"},
		{"West", "007", "", "2", "2.00", "4.00"}, {"West", "soon", "", "10", "1.50", "15.00"},
		{"total for West", "", "", "", "", "19.00"},
	}
	if formula, _ := book.GetCellFormula("orders", "B2"); formula != "" || !reflect.DeepEqual(rows[1:], want) {
		t.Errorf("the sheet is %q", rows)
	}
}

func TestAVerdictWithATargetComparesStockAtEqualService(t *testing.T) {
	backtest := &result.Backtest{
		Plan: result.Outcome{Cost: 227, FillRate: 0.9, OnHand: 227}, AtEqualService: true, Strongest: "moving average",
		Opponents: []result.Opponent{{
			Name: "moving average", Outcome: result.Outcome{Cost: 100, FillRate: 0.77, OnHand: 100},
			AtEqualService: &result.Outcome{Cost: 454, FillRate: 0.9, OnHand: 454},
		}},
	}
	if got := verdict(backtest); !strings.Contains(got, "holds 50.0% less stock") {
		t.Error(got)
	}
}

func TestStoredPlansAreListedInEachFormat(t *testing.T) {
	stored := result.StoredPlan{ID: "f00", Name: "sales.csv", Created: "today", Items: 7, Done: 3, Kind: "plan"}
	view := StoredPlans([]result.StoredPlan{stored})
	rendertest.WantWords(t, view, "table", "Plans: 1", "f00 sales.csv today 7 3")
	rendertest.WantWords(t, view, "csv", "id,demand,created,items,done,kind f00,sales.csv,today,7,3,plan")
	rendertest.WantWords(t, view, "json", `"plans": [ { "id": "f00"`)
}

func TestABacktestOfOnePeriodHasNoPlural(t *testing.T) {
	plan := &result.Plan{Period: "week", Backtest: &result.Backtest{Periods: 1, Items: 1}}
	sentence, sections := Evidence(plan, Audience{Setting: func(name, _ string) string { return name }})
	if !strings.Contains(sentence, "the last 1 week,") || sections[0].Heading != "Backtest on the last 1 week" {
		t.Errorf("it says %q under %q", sentence, sections[0].Heading)
	}
}

func TestOnlyASmallBacktestIsCalledChance(t *testing.T) {
	for items, want := range map[int]bool{8: true, 80: false} {
		sentence := shortVerdict(&result.Plan{Period: "week", Backtest: &result.Backtest{Periods: 8, Items: items}})
		if strings.Contains(sentence, "chance") != want {
			t.Errorf("of %d items it says %q", items, sentence)
		}
	}
}

func TestAPlanThatServesAllHasNoTableOfTheWorstServed(t *testing.T) {
	plan := &result.Plan{Overall: &result.OverallTarget{FillRate: 0.95}}
	plan.Add(result.PlannedItem{Item: "idle"})
	if section := overall(plan, Audience{}); section.Table != nil {
		t.Errorf("it has %+v", section.Table)
	}
}
