package queue

import (
	"context"
	"encoding/json"

	"github.com/restock-sim/restock/internal/run/plan"
)

// This file reads the plans that were stored in formats 1 to 3, whose rows a migration leaves as they are. Each item is
// a row of restock_plan_items. Its answer is JSON in restock_results: under the item's key, or if a plugin has failed
// on it, under a key of the plan's own.

// These expressions are about a row i of restock_plan_items.
const (
	failureKeySQL = `i.plan || '/failed/' || i.key`
	fromResult    = ` FROM restock_results WHERE key = i.key`
	fromFailure   = ` FROM restock_results WHERE key = ` + failureKeySQL
	isAnsweredSQL = `coalesce((SELECT 1` + fromResult + `), (SELECT 1` + fromFailure + `)) IS NOT NULL`
	answerSQL     = `coalesce((SELECT result` + fromResult + `), (SELECT result` + fromFailure + `))`
)

// earlierDoneSQL counts the answers of a row p of restock_plans.
const earlierDoneSQL = `(SELECT count(*) FROM restock_plan_items i WHERE i.plan = p.id AND ` + isAnsweredSQL + `)`

// deleteEarlierFailuresSQL deletes the failures of the plan $1.
const deleteEarlierFailuresSQL = `DELETE FROM restock_results
	WHERE key IN (SELECT ` + failureKeySQL + ` FROM restock_plan_items i WHERE i.plan = $1)`

func (s *Store) readEarlierAnswers(ctx context.Context, planID string) (answers []plan.Answer, _ error) {
	const query = `SELECT ` + answerSQL + ` FROM restock_plan_items i WHERE i.plan = $1 AND ` + isAnsweredSQL +
		` ORDER BY i.key`
	var text []byte
	err := eachRow(ctx, s.db, []any{&text}, func() error {
		var answer plan.Answer
		if err := json.Unmarshal(text, &answer); err != nil {
			return &damaged{planID, err}
		}
		answers = append(answers, answer)
		return nil
	}, query, planID)
	return answers, err
}
