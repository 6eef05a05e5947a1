package serve

import (
	"bytes"
	"context"
	"encoding/json"
	"net/http"

	"github.com/restock-sim/restock/internal/input/scenario"
)

// scenarioFile is what messages and reports call the text in the editor.
const scenarioFile = "scenario.yaml"

// A scenarioDraft is the text in the editor, and the components that are chosen in place of its own.
type scenarioDraft struct {
	Text      string             `json:"text"`
	Policy    string             `json:"policy"`
	Params    map[string]float64 `json:"params"` // of that policy, to simulate it
	Optimizer string             `json:"optimizer"`
	Selector  string             `json:"selector"`
}

func (d scenarioDraft) toOptimize() scenario.Changes {
	return scenario.Changes{Policies: d.Policy, Optimizer: d.Optimizer, Selector: d.Selector}
}

func (d scenarioDraft) toSimulate() scenario.Changes {
	if d.Policy == "" {
		return scenario.Changes{}
	}
	policy, _ := json.Marshal(map[string]any{"name": d.Policy, "params": d.Params}) // it has come from JSON
	return scenario.Changes{Sets: []string{"policy=" + string(policy)}}
}

// read reads the scenario, and refuses one that names any file but an upload.
func (d scenarioDraft) read(ctx context.Context, from desk, changes scenario.Changes) (*scenario.Scenario, error) {
	overrides, err := changes.Overrides()
	if err != nil {
		return nil, err
	}
	return scenario.ParseConfined(ctx, scenarioFile, d.Text, from.Folder, from.readable(), overrides...)
}

func (s *session) scenarioDraft() scenarioDraft {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.scenario
}

func (s *session) checkScenario(r *http.Request) (any, error) {
	_, err := s.scenarioDraft().read(r.Context(), s.current(), scenario.Changes{})
	return problemOf(err), nil
}

func (s *session) startScenario(command string, run Experiment, changes func(scenarioDraft) scenario.Changes) action {
	return func(*http.Request) (any, error) {
		draft, desk := s.scenarioDraft(), s.current()
		return nil, s.start(command, func(ctx context.Context) error {
			read, err := draft.read(ctx, desk, changes(draft))
			if err != nil {
				return err
			}
			return s.runScenario(ctx, run, read)
		})
	}
}

func (s *session) runScenario(ctx context.Context, run Experiment, read *scenario.Scenario) error {
	page, err := run(ctx, read, s)
	if err != nil {
		return err
	}
	var report bytes.Buffer
	if err := page.Write(&report); err != nil {
		return err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.report = report.Bytes()
	return nil
}
