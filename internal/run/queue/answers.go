package queue

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/restock-sim/restock/internal/run/plan"
)

// An item's result is stored under the item's key, where every plan with the same item finds it.
//
// A plugin's failure is no result, since another try may succeed. It is stored under a key of the plan's own, so that
// the plan can end and can be shown later, and it is forgotten when the plan runs again.
const failureInfix = "/failed/"

// These expressions are about a row i of restock_plan_items.
const (
	failureKeySQL = `i.plan || '` + failureInfix + `' || i.key`
	fromResult    = ` FROM restock_results WHERE key = i.key`
	fromFailure   = ` FROM restock_results WHERE key = ` + failureKeySQL
	isAnsweredSQL = `coalesce((SELECT 1` + fromResult + `), (SELECT 1` + fromFailure + `)) IS NOT NULL`
	answerSQL     = `coalesce((SELECT result` + fromResult + `), (SELECT result` + fromFailure + `), '')`
)

// forgetFailuresSQL deletes the failures of the plan $1.
const forgetFailuresSQL = `DELETE FROM restock_results
	WHERE key IN (SELECT ` + failureKeySQL + ` FROM restock_plan_items i WHERE i.plan = $1)`

// answerRow returns the row of restock_results that holds an item's answer.
func answerRow(planID, key string, answer plan.Answer) (pair, error) {
	if answer.PluginFailure != "" {
		key = planID + failureInfix + key
	}
	text, err := json.Marshal(answer)
	return pair{key, string(text)}, err
}

// readAnswers returns the answers that a plan has so far, by the items' keys.
func (s *Store) readAnswers(ctx context.Context, planID string) (map[string]plan.Answer, error) {
	answers := map[string]plan.Answer{}
	var unreadable error
	err := s.retry(ctx, func(ctx context.Context) error {
		var key string
		var text []byte
		return s.eachRow(ctx, []any{&key, &text}, func() {
			if len(text) == 0 {
				return
			}
			var answer plan.Answer
			if err := json.Unmarshal(text, &answer); err != nil {
				unreadable = fmt.Errorf("the plan %s has a damaged result; delete it and plan again: %w", planID, err)
			}
			answers[key] = answer
		}, `SELECT i.key, `+answerSQL+` FROM restock_plan_items i WHERE i.plan = $1`, planID)
	})
	if err != nil {
		return nil, err
	}
	return answers, unreadable
}
