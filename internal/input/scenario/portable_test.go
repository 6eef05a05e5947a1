package scenario

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// whatRuns returns all of a scenario that a simulation or a search can see.
func whatRuns(t *testing.T, s Scenario) string {
	t.Helper()
	s.File, s.Inputs, s.Notes, s.Warnings, s.Study, s.Compare = "", nil, nil, nil, Study{}, Compare{}
	text, err := json.Marshal([]any{s, s.replicationsGiven, len(s.Model.Terms)})
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func wantPortable(t *testing.T, s *Scenario) {
	t.Helper()
	portable, err := s.Portable()
	if err != nil {
		t.Fatal(err)
	}
	elsewhere, err := portable.Parse()
	if err != nil {
		t.Fatal(err)
	}
	if got, want := whatRuns(t, *elsewhere), whatRuns(t, *s); got != want {
		t.Errorf("%s has become\n%s\nfrom\n%s", s.File, got, want)
	}
}

func TestEveryExampleIsTheSameOnAnotherMachine(t *testing.T) {
	const fewest = 10
	paths, _ := filepath.Glob("../../../examples/*/*.yaml")
	tried := 0
	for _, path := range paths {
		if s, err := Load(t.Context(), path); err == nil { // the others are the settings of plans
			wantPortable(t, s)
			tried++
		}
	}
	if tried < fewest {
		t.Errorf("only %d examples were tried", tried)
	}
}

func TestAPortableScenarioNeedsNeitherItsFilesNorItsComments(t *testing.T) {
	sales := filepath.Join(t.TempDir(), "sales.csv")
	if err := os.WriteFile(sales, []byte("item,2025-01,2025-02,2025-03\na,1,2,3\nb,7,8,9\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	const text = `# two shops
stock_points:
  north: {demand: {history: sales.csv, item: a}, lead_time: 1, costs: {holding: 1, backorder: 9}}
  south: {demand: {history: sales.csv, item: b}, lead_time: 1, costs: {holding: 1, backorder: 9}}
`
	s, err := Parse(t.Context(), filepath.Join(filepath.Dir(sales), "shops.yaml"), text)
	if err != nil {
		t.Fatal(err)
	}
	if err := os.Remove(sales); err != nil {
		t.Fatal(err)
	}
	wantPortable(t, s)
	if portable, _ := s.Portable(); strings.Contains(portable.Text, "two shops") {
		t.Error("a change of a comment would run every cell again")
	}
}
