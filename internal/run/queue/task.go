package queue

import "context"

// A Kind is the command whose work is stored. The tables and the commands call the work of every kind a plan.
type Kind string

// The kinds.
const (
	PlanKind  Kind = "plan"
	SweepKind Kind = "sweep"
	StudyKind Kind = "study"
)

// Items returns the word for what a plan of this kind counts.
func (k Kind) Items() string {
	return map[Kind]string{PlanKind: "items", SweepKind: "cells", StudyKind: "searches"}[k]
}

// A task is the work of one plan. It falls into units, each of which can be done by itself on any machine.
type task struct {
	kind  Kind
	needs build
	basis any // what all units share, which is stored as JSON
	units []unit
	local executor // for a store that has no workers
}

// A unit is a group of a catalogue's items, a cell of a sweep, or one search of a study.
type unit struct {
	input any
	items int
	load  float64 // the share of a batch that it fills
}

// An answer is what has come of a unit.
type answer struct {
	_       struct{} `cbor:",toarray"`
	Encoded []byte   // empty until the unit is done
	// Failed says that a plugin kept failing on the unit. That is no result, since another try may succeed. It is
	// stored so that the plan can end and be shown, but the next run of any plan does the unit again.
	Failed bool
}

func (a answer) isResult() bool { return len(a.Encoded) > 0 && !a.Failed }

// An executor does the units of one plan.
type executor struct {
	jobsAtOnce int
	// do returns an answer for each encoded input. An error is one that no unit is to blame for.
	do func(ctx context.Context, inputs [][]byte) ([]answer, error)
}
