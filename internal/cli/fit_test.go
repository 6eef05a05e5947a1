package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/restock-sim/restock/internal/input/scenario"
)

// fitFolder moves into a folder with a sales history and purchase orders. Bolts sell 1, 2, … 24 a month.
func fitFolder(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	sales := "month,bolt,nut,washer\n"
	for month := range 24 {
		sales += fmt.Sprintf("%d-%02d,%d,4,%s\n", 2023+month/12, month%12+1, month+1,
			[]string{"two", "1"}[min(month, 1)])
	}
	orders := "item,ordered,received\nbolt,2024-01-01,2024-01-31\nbolt,2024-01-02,2024-01-12\n"
	for name, content := range map[string]string{"sales.csv": sales, "orders.csv": orders} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func runFit(t *testing.T, wantCode int, args string) (stdout, stderr string) {
	t.Helper()
	var out, log strings.Builder
	if code := Main(strings.Fields("fit "+args), &out, &log); code != wantCode {
		t.Fatalf("fit %s exits with %d: %s", args, code, &log)
	}
	return out.String(), log.String()
}

func TestFitGivesTheSameFiguresInEachFormat(t *testing.T) {
	fitFolder(t)
	stdout, stderr := runFit(t, 0, "--demand sales.csv --orders orders.csv --format json")
	var got struct {
		Items []struct {
			Item                 string
			Periods, Total, Mean float64
		}
		Skipped  []struct{ Item string }
		LeadTime struct{ Count, Mean, Overtaken float64 } `json:"lead_time"`
	}
	err := json.Unmarshal([]byte(stdout), &got)
	if err != nil || fmt.Sprint(got) != "{[{bolt 24 300 12.5} {nut 24 96 4}] [{washer}] {2 20 1}}" {
		t.Errorf("%v, %v", got, err)
	}
	if !strings.Contains(stderr, "a column an item") || !strings.Contains(stderr, `sales.csv:2: "two"`) {
		t.Errorf("the log does not say what was understood: %s", stderr)
	}
	for args, want := range map[string]string{
		"--demand sales.csv":               "a total demand of 396.",
		"--demand sales.csv --format csv":  "\nnut,24,96,4,0,smooth,",
		"--orders orders.csv":              "Mean 20.00 and sd 14.14 over 2 orders",
		"--orders orders.csv --format csv": "\noverall,,,2,overall,2,20,14.14",
	} {
		if stdout, _ := runFit(t, 0, args); !strings.Contains(stdout, want) {
			t.Errorf("fit %s lacks %q:\n%s", args, want, stdout)
		}
	}
}

func TestFitRefusesWithTheMend(t *testing.T) {
	fitFolder(t)
	for args, want := range map[string]string{
		"":                                 "--demand FILE",
		"--demand sale.csv":                "did you mean sales.csv",
		"--demand sales.csv --item bolts":  `did you mean "bolt"`,
		"--demand sales.csv --item washer": "is not a number",
		"--orders sales.csv":               "--ordered-column",
		"--demand sales.csv --write-scenario item.yaml":             "--item",
		"--demand sales.csv --item nut --write-scenario orders.csv": "exists already",
	} {
		if _, stderr := runFit(t, 2, args); !strings.Contains(stderr, want) {
			t.Errorf("fit %s lacks %q: %s", args, want, stderr)
		}
	}
}

func TestFitWritesScenariosThatLoad(t *testing.T) {
	fitFolder(t)
	if err := os.Mkdir("items", 0o700); err != nil {
		t.Fatal(err)
	}
	for item, want := range map[string]float64{"bolt": 12.5, "nut": 4} {
		path := filepath.Join("items", item+".yaml")
		const files = "--demand sales.csv --orders orders.csv --date-column month --where month!=total,sum"
		runFit(t, 0, files+" --item "+item+" --write-scenario "+path)
		s, err := scenario.Load(t.Context(), path)
		if err != nil {
			t.Fatal(err)
		}
		mean, _ := s.Model.Demand.Marginal().Moments()
		lead, _ := s.Model.LeadTime.Moments()
		if got := fmt.Sprintf("%.3f %.3f", mean, lead); got != fmt.Sprintf("%.3f 0.657", want) { // 20 days in months
			t.Errorf("%s has the mean demand and lead time %s", item, got)
		}
	}
}
