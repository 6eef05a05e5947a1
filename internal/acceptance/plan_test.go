//go:build unix

package acceptance

import (
	"bytes"
	"database/sql"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

type outcome struct {
	Cost     float64
	FillRate float64 `json:"fill_rate"`
	OnHand   float64 `json:"on_hand"`
}

type plan struct {
	Planned  int
	Skipped  []struct{ Item, Reason string }
	Backtest struct{ Plan, Formula outcome }
	Items    []struct {
		Item   string
		Policy struct {
			Name   string
			Params map[string]float64
		}
		OrderUpTo         float64 `json:"order_up_to"`
		StockValue        float64 `json:"stock_value"`
		Expected, Current outcome
	}
}

const catalogue = "../../examples/catalogue/"

func planOf(t *testing.T, demand string, args ...string) plan {
	t.Helper()
	return answer[plan](t, append([]string{"plan", "--demand", demand}, args...)...)
}

func TestTheHeldOutPeriodsChangeNoChoice(t *testing.T) {
	text, _ := os.ReadFile(catalogue + "sales.csv")
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	for i := len(lines) - 26; i < len(lines); i++ {
		lines[i] = lines[i][:10] + ",900,0,7.5,0,50,1,3"
	}
	for _, policy := range []string{"forecast", "adaptive"} {
		args := []string{
			"--items", catalogue + "items.csv", "--holding-rate", "25%", "--order-cost", "10", "--holdout", "26",
			"--policy", policy,
		}
		actual := planOf(t, catalogue+"sales.csv", args...)
		changed := planOf(t, file(t, "sales.csv", strings.Join(lines, "\n")), args...)
		if actual.Planned != 7 || !reflect.DeepEqual(actual.Items, changed.Items) ||
			actual.Backtest == changed.Backtest {
			t.Errorf("%s:\n%+v\n%+v", policy, actual, changed)
		}
	}
}

// The training periods have mean 4 and sd 2, so S = ⌈8 + 1.2816·2·√2⌉ = 12. The held-out periods close
// with 7, −3 and 2, and 3 of their 15 units wait.
func TestTheFormulasBacktestByHand(t *testing.T) {
	demand := file(t, "sales.csv", "item,2024-01,2024-02,2024-03,2024-04,2024-05,2024-06\nA,2,4,6,5,10,0\n")
	got := planOf(t, demand, "--lead-time", "1", "--holding", "1", "--backorder", "9", "--holdout",
		"3").Backtest.Formula
	if math.Abs(got.Cost-12) > 1e-9 || math.Abs(got.FillRate-0.8) > 1e-9 {
		t.Errorf("got %+v", got)
	}
}

// The lot is √(2·8·4/1) = 8, so the formula with lots starts at 20, closes with 15, 5 and 5, and orders once.
// The current settings start at 10, close with 5, −5 and −5, and order once.
func TestTheOtherBacktestsByHand(t *testing.T) {
	demand := file(t, "sales.csv", "item,order cost,min,max,2024-01,2024-02,2024-03,2024-04,2024-05,2024-06\n"+
		"free,0,,,2,4,6,5,10,0\nA,8,2,10,2,4,6,5,10,0\n")
	got := answer[struct {
		Backtest struct {
			Lots    outcome `json:"formula_with_lots"`
			Current struct {
				Items   int
				Current outcome
			}
		}
	}](t, "plan", "--demand", demand, "--lead-time", "1", "--holding", "1", "--backorder", "9", "--holdout",
		"3").Backtest
	if math.Abs(got.Lots.Cost-(12+11)) > 1e-9 || got.Current.Items != 1 ||
		math.Abs(got.Current.Current.Cost-103.0/3) > 1e-9 {
		t.Errorf("got %+v", got)
	}
}

// A policy that orders the mean demand orders about the earlier periods' 4, so 96 of the held-out 100 units wait.
func TestABacktestHidesTheHeldOutDemand(t *testing.T) {
	demand := file(t, "sales.csv", "item,2024-01,2024-02,2024-03,2024-04\nA,4,4,4,100\n")
	got := planOf(t, demand, "--lead-time", "0", "--holding", "1", "--backorder", "9", "--holdout", "1",
		"policy={name: expression, options: {order: mean_demand - level}}").Backtest.Plan
	if math.Abs(got.FillRate-0.04) > 0.001 {
		t.Errorf("got %+v", got)
	}
}

// Orders take 14 days, so steady demand of 10 a week needs a level of 30, however the orders are named.
func TestLeadTimesAreInThePeriodsOfTheDemand(t *testing.T) {
	demand := file(t, "sales.csv", "week,A\n2024-01-01,10\n2024-01-08,10\n2024-01-15,10\n2024-01-22,10\n")
	orders := file(t, "orders.csv", "item,ordered,received\nA,2024-01-01,2024-01-15\nA,2024-02-01,2024-02-15\n")
	for _, source := range []string{"--orders=" + orders, "lead_time.history=" + orders} {
		if r := planOf(t, demand, "--holding", "1", "--backorder", "9", source); r.Items[0].OrderUpTo != 30 {
			t.Errorf("%s: %+v", source, r.Items)
		}
	}
}

func TestAwkwardItemsNeverStopTheRest(t *testing.T) {
	demand := file(t, "sales.csv", "item,2024-01,2024-02,2024-03,2024-04\n"+
		"=1+1,10,10,10,10\n007,0,0,0,0\nbad,1,what,3,4\nnolead,1,2,3,4\n")
	items := file(t, "items.csv", "item,price,lead time,reorder point,order up to\n"+
		"=1+1,120,0,50,50\n007,5,2 months,,\nnolead,1,,,\nghost,1,1,,\n")
	args := []string{"--items", items, "--holding-rate", "0.1", "--backorder", "9"}
	r := planOf(t, demand, args...)
	if r.Planned != 2 || len(r.Skipped) != 3 || !strings.Contains(r.Skipped[0].Reason, "what") ||
		!strings.Contains(r.Skipped[1].Reason, "a lead time") {
		t.Fatalf("got %+v", r)
	}
	// Steady demand with no lead time needs no stock. The current setting holds 40, at 1 a month each.
	steady, unsold := r.Items[0], r.Items[1]
	if steady.OrderUpTo != 10 || steady.Expected != (outcome{0, 1, 0}) || math.Abs(steady.Current.Cost-40) > 0.05 ||
		unsold.OrderUpTo != 0 || unsold.Expected.Cost != 0 {
		t.Errorf("got %+v", r.Items)
	}

	folder := t.TempDir()
	for _, name := range []string{"plan.csv", "plan.xlsx"} {
		restock(t, append([]string{"plan", "--demand", demand, "--out", filepath.Join(folder, name), "--report",
			filepath.Join(folder, "plan.html")}, args...)...)
	}
	text, _ := os.ReadFile(filepath.Join(folder, "plan.csv"))
	if !bytes.Contains(text, []byte("\n'=1+1,forecast,")) || !bytes.Contains(text, []byte("\n007,")) {
		t.Errorf("the CSV is\n%s", text)
	}
	book, err := excelize.OpenFile(filepath.Join(folder, "plan.xlsx"))
	if err != nil {
		t.Fatal(err)
	}
	rows, _ := book.GetRows("plan")
	formula, _ := book.GetCellFormula("plan", "A2")
	if formula != "" || rows[1][0] != "=1+1" || rows[2][0] != "007" || rows[1][4] != "10" {
		t.Errorf("the workbook is %q", rows)
	}
}

func TestAPlanMeetsItsTargetsOnAnyNumberOfCores(t *testing.T) {
	args := []string{
		"plan", "--demand", catalogue + "sales.csv", "--holding", "1", "--fill-rate", "95%", "--set",
		"lead_time={distribution: poisson, mean: 2}", "--format=json",
	}
	if !bytes.Equal(restock(t, append(args, "--workers=1")...), restock(t, append(args, "--workers=5")...)) {
		t.Error("the plan depends on the workers")
	}
	r := answer[struct{ Total outcome }](t, "plan", "--demand", catalogue+"sales.csv", "--lead-time", "2", "--holding",
		"1", "--fill-rate", "95%")
	if math.Abs(r.Total.FillRate-0.96) > 0.02 {
		t.Errorf("the fill rate is %v", r.Total.FillRate)
	}
}

// The best simple methods' costs were measured by a separate program, under the rules that give the formula's cost.
func TestThePlanMatchesTheBestSimpleMethodOnRealData(t *testing.T) {
	for _, c := range []struct {
		name, lead, holdout string
		formula, best       float64
	}{{"salesdaily.csv", "5", "365", 381.8, 215.4}, {"jewelry.csv", "2", "52", 167_133, 46_766}} {
		path := "../../../shared/data/" + c.name
		if _, err := os.Stat(path); err != nil {
			t.Skip("the public data sets are absent")
		}
		b := planOf(t, path, "--lead-time", c.lead, "--holding", "1", "--backorder", "9", "--holdout",
			c.holdout).Backtest
		if math.Abs(b.Formula.Cost/c.formula-1) > 2e-4 || b.Plan.Cost > 1.05*c.best {
			t.Errorf("%s: %+v", c.name, b)
		}
	}
}

func TestAStoredPlanIsShownAsItWasPrinted(t *testing.T) {
	folder := t.TempDir()
	database := "--database=" + filepath.Join(folder, "plans.db")
	outputs := func(name string, command ...string) (all [][]byte) {
		for _, format := range []string{"table", "json", "csv"} {
			all = append(all, restock(t, append(command, database, "--format="+format)...))
		}
		report := filepath.Join(folder, name+".html")
		restock(t, append(command, database, "--report", report, "--out", filepath.Join(folder, name+".xlsx"))...)
		page, _ := os.ReadFile(report)
		return append(all, page)
	}
	planned := outputs("new", "plan", "--demand", catalogue+"sales.csv", "--items", catalogue+"items.csv",
		"--stock", catalogue+"stock.csv", "--holding-rate", "25%", "--holdout", "8")
	id := answer[struct{ Plans []struct{ ID string } }](t, "plans", "list", database).Plans[0].ID
	if shown := outputs("stored", "plans", "show", id); !reflect.DeepEqual(shown, planned) {
		t.Errorf("the plan was\n%s\nbut is shown as\n%s", planned[0], shown[0])
	}
	book, err := excelize.OpenFile(filepath.Join(folder, "stored.xlsx"))
	if err != nil {
		t.Fatal(err)
	}
	rows, _ := book.GetRows("orders")
	if len(rows) < 5 || rows[1][0] != "North" || rows[len(rows)-1][0] != "total for South" {
		t.Errorf("the orders are %q", rows)
	}
}

func TestAPlanInFormat1IsShownWithItsLevels(t *testing.T) {
	path := filepath.Join(t.TempDir(), "plans.db")
	dump, _ := os.ReadFile("../run/queue/testdata/format-1.sql")
	db, err := sql.Open("sqlite", path)
	if err == nil {
		_, err = db.Exec(string(dump))
	}
	if err := errors.Join(err, db.Close()); err != nil {
		t.Fatal(err)
	}
	shown := answer[struct {
		plan
		Warnings []string
	}](t, "plans", "show", "842d1de71944df2b", "--database="+path)
	if shown.Planned != 7 || shown.Items[2].Item != "0030" || shown.Items[2].OrderUpTo != 125 ||
		!strings.Contains(shown.Warnings[0], "format 1") {
		t.Errorf("got %+v", shown)
	}
}
