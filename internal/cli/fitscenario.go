package cli

import (
	"cmp"
	"path/filepath"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/database"
	"github.com/restock-sim/restock/internal/input/fit"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
	"github.com/restock-sim/restock/internal/output/atomicfile"
	"github.com/restock-sim/restock/internal/output/fitview"
	"github.com/restock-sim/restock/internal/result/fitted"
)

func (f fitFlags) writeScenario(demand *fitted.Catalogue, supply *fit.Supply) error {
	s := fitview.Scenario{}
	s.Calendar.Period = cmp.Or(calendar.PeriodNamed(f.Reading.Period), calendar.Day)
	item := f.item
	if demand != nil {
		if len(demand.Items)+len(demand.Skipped) > 1 {
			return fault.At("--write-scenario", "a scenario is one item, and %s has %d; choose one, as with --item %q",
				demand.Account.Path, demand.Account.Items, demand.Items[0].Item)
		}
		s.Calendar = demand.Calendar
		s.Item = &demand.Items[0]
		s.History = f.historyKeys(demand)
		item = s.Item.Item
	}
	if supply != nil {
		s.Lead = supply.For(item, "")
		leadTime, err := s.Lead.Distribution(s.Calendar)
		if err != nil {
			return err
		}
		s.LeadTime = &leadTime
	}
	return atomicfile.WriteText(f.scenario, s.YAML())
}

// historyKeys returns the keys with which a scenario reads the same item from the same history.
func (f fitFlags) historyKeys(demand *fitted.Catalogue) []fitview.HistoryKey {
	folder := filepath.Dir(f.scenario)
	keys := []fitview.HistoryKey{
		{Name: "history", Values: pathsFrom(folder, f.Demand)},
		{Name: "item", Values: []string{demand.Items[0].Item}},
	}
	for _, field := range f.Reading.Fields() {
		values := field.Values()
		if field.Repeats { // some entries may be for the orders alone
			values = slices.DeleteFunc(values, func(entry string) bool { return !demand.Account.HasApplied(entry) })
		}
		if len(values) == 0 || field.OrdersOnly {
			continue
		}
		if field.IsPath {
			for i, entry := range values {
				_, values[i] = reading.SplitKind(entry)
			}
			values = pathsFrom(folder, table.PathOf(values...))
		}
		keys = append(keys, fitview.HistoryKey{Name: field.Key(), Values: values})
	}
	return keys
}

// pathsFrom returns the sources of a table as a scenario in the folder must spell them, without a password.
func pathsFrom(folder, path string) []string {
	sources := table.Sources(path)
	for i, source := range sources {
		sources[i] = database.WithoutPasswords(source)
		if !table.IsServer(source) {
			sources[i] = pathFrom(folder, source)
		}
	}
	return sources
}

// pathFrom returns the path as a scenario in the folder must spell it.
func pathFrom(folder, path string) string {
	from, fromErr := filepath.Abs(folder)
	to, toErr := filepath.Abs(path)
	if filepath.IsAbs(path) || fromErr != nil || toErr != nil {
		return path
	}
	if relative, err := filepath.Rel(from, to); err == nil {
		return filepath.ToSlash(relative)
	}
	return to
}
