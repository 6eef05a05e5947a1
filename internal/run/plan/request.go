package plan

import (
	"context"
	"path/filepath"

	"github.com/rs/zerolog"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/table"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/settings"
	"github.com/restock-sim/restock/internal/run/plan/tables"
)

// A Request is a catalogue that is ready to plan, and what it was made from.
type Request struct {
	*catalogue.Catalogue
	Tables  *tables.Tables
	Name    string // that of the history's file
	Command string // one that gives the same plan

	doubts []string // the warnings of all stages so far
	log    zerolog.Logger
}

// Prepare takes settings as far as the catalogue. It logs how it has read each file, even if another then fails.
func Prepare(ctx context.Context, s *settings.Settings, log zerolog.Logger) (*Request, error) {
	r := &Request{Name: filepath.Base(table.NameOf(s.Demand)), Command: s.Command(), log: log}
	read, err := tables.Read(ctx, s)
	for _, account := range read.Accounts {
		r.tell(account.Lines(), account.Warnings.Messages())
	}
	if err != nil {
		return nil, err
	}
	r.Tables = read
	defaults, err := s.ReadDefaults(ctx, read.Demand.Calendar())
	if err != nil {
		return nil, err
	}
	r.tell(defaults.Notes, defaults.Warnings)
	terms := catalogue.Terms{
		Defaults: defaults, HoldingRate: s.HoldingRate.Given(), Holdout: s.Holdout.Value, Review: s.Review.Given(),
		Today: s.Today.Value, MissingStockIsZero: s.MissingStock == settings.Zero,
		Goals: catalogue.Goals{
			FillRate: s.OverallFillRate.Value, ByValue: s.Weight == settings.ByValue,
			StockLimit: s.StockLimit.Value, SpendLimit: s.SpendLimit.Value,
		},
	}
	if lead := s.LeadTime.Given(); lead != nil && lead.Unit != calendar.Unknown {
		terms.LeadTime = &lead.Duration
	}
	terms.Holidays = s.Holidays.Value
	r.Catalogue, err = catalogue.New(read, terms)
	if err != nil {
		return nil, err
	}
	r.tell(nil, r.Warnings)
	r.tell(r.Notes, nil)
	return r, nil
}

// tell logs some remarks, and keeps the warnings for the plan.
func (r *Request) tell(notes, warnings []string) {
	for _, note := range notes {
		r.log.Info().Msg(note)
	}
	for _, warning := range warnings {
		r.log.Warn().Msg(warning)
	}
	r.doubts = append(r.doubts, warnings...)
}

// Warn logs some warnings, and keeps them for the plan.
func (r *Request) Warn(warnings ...string) { r.tell(nil, warnings) }
