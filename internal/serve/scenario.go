package serve

import (
	"context"
	"encoding/json"
	"net/http"
	"os"

	"github.com/restock-sim/restock/internal/input/scenario"
)

// The files through which a scenario goes to its command and the report comes back, beside the uploads.
const (
	scenarioFile = "scenario.yaml"
	reportFile   = "report.html"
)

// A scenarioDraft is the text in the editor, and the components that are chosen in place of its own.
type scenarioDraft struct {
	Text      string             `json:"text"`
	Policy    string             `json:"policy"`
	Params    map[string]float64 `json:"params"` // of that policy, to simulate it
	Optimizer string             `json:"optimizer"`
	Selector  string             `json:"selector"`
}

func (d scenarioDraft) args(command string) []string {
	args := []string{command, scenarioFile, "--report", reportFile}
	if command == "optimize" {
		return append(args, "--policy", d.Policy, "--optimizer", d.Optimizer, "--selector", d.Selector)
	}
	if d.Policy == "" {
		return args
	}
	policy, _ := json.Marshal(map[string]any{"name": d.Policy, "params": d.Params}) // it has come from JSON
	return append(args, "--set", "policy="+string(policy))
}

// check reads the scenario, and refuses one that names any file but an upload.
func (d scenarioDraft) check(uploads []string) error {
	_, err := scenario.ParseConfined(scenarioFile, d.Text, uploads)
	return err
}

func (s *session) checkScenario(*http.Request) (any, error) {
	draft, uploads := s.inputs()
	return problemOf(draft.Scenario.check(uploads)), nil
}

func (s *session) startScenario(command string) action {
	return func(*http.Request) (any, error) {
		draft, uploads := s.inputs()
		return nil, s.start(command, func(ctx context.Context) error {
			return s.runScenario(ctx, command, draft.Scenario, uploads)
		})
	}
}

func (s *session) runScenario(ctx context.Context, command string, draft scenarioDraft, uploads []string) error {
	if err := draft.check(uploads); err != nil {
		return err
	}
	if err := os.WriteFile(scenarioFile, []byte(draft.Text), 0o600); err != nil {
		return err
	}
	if err := s.Commands.Run(ctx, draft.args(command), s); err != nil {
		return err
	}
	report, err := os.ReadFile(reportFile)
	if err != nil {
		return err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.report = report
	return nil
}

func (s *session) showReport(w http.ResponseWriter, r *http.Request) {
	s.mutex.Lock()
	report := s.report
	s.mutex.Unlock()
	if report == nil {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Security-Policy", reportPolicy)
	fixedText("text/html", string(report))(w, r)
}
