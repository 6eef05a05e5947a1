package queue

import (
	"context"
	"database/sql"
	"slices"
)

// A batch is the units of one job. It is one row of restock_batches, since a row for each item would cost the plan
// and the server many times as much.
type batch struct {
	items  []int  // of each unit
	keys   []byte // of each unit's input, end to end
	inputs []byte // packed
}

// batchesOf divides some units, in their order.
func (c codec) batchesOf(units []unit) (batches []batch, err error) {
	buffer, giveBack := c.buffer()
	defer giveBack()
	for len(units) > 0 {
		var b batch
		var inputs [][]byte
		buffer.Reset()
		for load := 0.0; load < 1 && len(units) > 0; units = units[1:] {
			start := buffer.Len()
			if err := c.MarshalToBuffer(units[0].input, buffer); err != nil {
				return nil, err
			}
			input := buffer.Bytes()[start:]
			inputKey := keyOf(input)
			inputs = append(inputs, input)
			b.keys = append(b.keys, inputKey[:]...)
			b.items = append(b.items, units[0].items)
			load += units[0].load
		}
		b.inputs, err = c.pack(inputs)
		if err != nil {
			return nil, err
		}
		batches = append(batches, b)
	}
	return batches, nil
}

func splitKeys(joined []byte) (keys []key) {
	for own := range slices.Chunk(joined, keyBytes) {
		keys = append(keys, key(own))
	}
	return keys
}

// A batchID is also the whole of a job. River keeps a job as JSON and sends it back and forth, so it holds no data.
type batchID struct {
	Plan  string `json:"plan"`
	Batch int    `json:"batch"`
}

func (batchID) Kind() string { return "restock_batch" }

const whereBatchSQL = ` WHERE plan = $1 AND batch = $2`

// A storedBatch is what a row says of a batch that has some answers.
type storedBatch struct {
	batchID
	keys    []byte
	isFinal bool // every unit has a result
}

// storedBatches returns the batches with answers, of all plans that have a lineage.
func (s *Store) storedBatches(ctx context.Context, lineage string) (stored []storedBatch, _ error) {
	const query = `SELECT plan, batch, keys, done = items AND NOT failed FROM restock_batches
		WHERE lineage = $1 AND done > 0`
	var b storedBatch
	err := eachRow(ctx, s.db, []any{&b.Plan, &b.Batch, &b.keys, &b.isFinal}, func() error {
		stored = append(stored, b)
		return nil
	}, query, lineage)
	return stored, err
}

// findResults returns the results that some stored batches have for the units of others.
func (s *Store) findResults(ctx context.Context, stored []storedBatch, wanted []batch) (map[key]answer, error) {
	if len(stored) == 0 {
		return nil, nil
	}
	found := map[key]answer{}
	for _, b := range wanted {
		for _, unit := range splitKeys(b.keys) {
			found[unit] = answer{}
		}
	}
	isLacking := func(unit key) bool {
		known, isWanted := found[unit]
		return isWanted && !known.isResult()
	}
	for _, b := range stored {
		keys := splitKeys(b.keys)
		if !slices.ContainsFunc(keys, isLacking) {
			continue
		}
		var packed []byte
		row := s.db.QueryRowContext(ctx, `SELECT answers FROM restock_batches`+whereBatchSQL, b.Plan, b.Batch)
		if err := ignoreNoRows(row.Scan(&packed)); err != nil {
			return nil, err
		}
		var answers []answer
		if s.codec.unpack(packed, &answers) != nil || len(answers) != len(keys) {
			continue // it has just been deleted, or is damaged, so the work is done again
		}
		for i, unit := range keys {
			if isLacking(unit) && answers[i].isResult() {
				found[unit] = answers[i]
			}
		}
	}
	return found, nil
}

// writeBatch stores a batch with the results that are known, unless a worker has just finished it.
func (s *Store) writeBatch(
	ctx context.Context, tx *sql.Tx, id batchID, lineage string, b batch, known map[key]answer,
) error {
	var items, done int
	answers := make([]answer, len(b.items))
	for i, unit := range splitKeys(b.keys) {
		answers[i] = known[unit]
		items += b.items[i]
		if answers[i].isResult() {
			done += b.items[i]
		}
	}
	if done == items {
		b.inputs = nil
	}
	packed, err := s.codec.pack(answers)
	if err != nil {
		return err
	}
	const upsert = `INSERT INTO restock_batches VALUES ($1, $2, $3, $4, $5, FALSE, $6, $7, $8)
		ON CONFLICT (plan, batch) DO UPDATE
		SET done = excluded.done, failed = FALSE, inputs = excluded.inputs, answers = excluded.answers
		WHERE restock_batches.done < restock_batches.items OR restock_batches.failed`
	_, err = tx.ExecContext(ctx, upsert, id.Plan, id.Batch, lineage, items, done, b.keys, b.inputs, packed)
	return err
}

// readAnswers decodes the answers that a plan has so far, in the order of its units. A unit that has none gets the zero
// value.
func readAnswers[Result any](ctx context.Context, s *Store, planID string) (results []Result, complete bool, _ error) {
	err := s.retry(ctx, func(ctx context.Context) error {
		results = results[:0]
		complete = true
		var packed sql.RawBytes
		return eachRow(ctx, s.db, []any{&packed}, func() error {
			var answers []answer
			if err := s.codec.unpack(packed, &answers); err != nil {
				return &damaged{planID, err}
			}
			for _, stored := range answers {
				var result Result
				if len(stored.Encoded) == 0 {
					complete = false
				} else if err := s.codec.Unmarshal(stored.Encoded, &result); err != nil {
					return &damaged{planID, err}
				}
				results = append(results, result)
			}
			return nil
		}, `SELECT answers FROM restock_batches WHERE plan = $1 ORDER BY batch`, planID)
	})
	return results, complete && len(results) > 0, err
}

// damaged is the error of a plan whose rows cannot be decoded.
type damaged struct {
	plan  string
	cause error
}

func (d *damaged) Error() string {
	return "the plan " + d.plan + " is damaged; delete it and run it again: " + d.cause.Error()
}
