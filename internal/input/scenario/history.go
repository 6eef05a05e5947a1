package scenario

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/fit"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/purchases"
	"github.com/restock-sim/restock/internal/input/reading"
)

// historyFile reads the keys that every history has: the file, and a key for each flag of `fit`.
func (s *Scenario) historyFile(f field, otherKeys ...string) (path string, options reading.Options, ok bool) {
	keys := append([]string{"history", "item"}, otherKeys...)
	for _, option := range options.Fields() {
		keys = append(keys, strings.ReplaceAll(option.Name, "-", "_"))
		*option.Value = f.get(keys[len(keys)-1]).textOr("")
	}
	f.section(keys...)
	// A name in the scenario is found beside the scenario, and one on the command line where that is typed.
	file := f.get("history")
	if path = file.textOr(""); !filepath.IsAbs(path) && file.source == s.File {
		path = filepath.Join(filepath.Dir(s.File), path)
	}
	s.Inputs = append(s.Inputs, path)
	return path, options, *f.failure == nil
}

// failOn records another file's error under the field that names the file.
func (f field) failOn(err error) bool {
	if err != nil {
		f.fail("cannot be used: %v", err)
	}
	return err != nil
}

func (s *Scenario) readDemandHistory(f field) (demand inventory.Demand) {
	path, options, ok := s.historyFile(f, "sampling", "block")
	sampling, block := f.get("sampling").choice("independent", "blocks", "replay"), f.get("block").whole(0, 1, inventory.MaxSteps)
	if !ok {
		return demand
	}
	table, err := history.ReadDemand(path, options)
	if f.get("history").failOn(err) {
		return demand
	}
	series, err := table.Item(f.get("item").textOr(""))
	if f.get("item").failOn(err) {
		return demand
	}
	values := series.Observed()
	if len(values) == 0 {
		f.get("item").fail("has no period with a value in %s", path)
	}
	s.Notes, s.period = append(s.Notes, table.Account.Lines()...), table.Period
	switch {
	case sampling == 2:
		demand.Sequence = values
	case sampling == 1 || block > 0:
		demand.Sequence, demand.Block = values, cmp.Or(block, int(math.Ceil(math.Sqrt(float64(len(values))))))
	default:
		demand.PerPeriod = &random.Distribution{Family: random.Discrete, Values: values}
		if model := fit.Series(series, table.Period).Model; model.Block > 0 && !f.get("sampling").given() {
			s.Notes = append(s.Notes, fmt.Sprintf(
				"%s is resampled period by period, which loses its pattern over time; to keep that, add `sampling: blocks, block: %d`", series.Name, model.Block))
		}
	}
	return demand
}

func (s *Scenario) readLeadTimeHistory(f field) (lead random.Distribution) {
	path, options, ok := s.historyFile(f, "supplier")
	if !ok {
		return lead
	}
	orders, err := purchases.ReadOrders(path, options)
	if f.get("history").failOn(err) {
		return lead
	}
	item := f.get("item").textOr("")
	if item != "" {
		if item, err = orders.Item(item); f.get("item").failOn(err) {
			return lead
		}
	}
	period := cmp.Or(calendar.PeriodNamed(options.Period), s.period, calendar.Day)
	pool := fit.Orders(orders).For(item, f.get("supplier").textOr(""))
	lead, err = pool.Distribution(period)
	f.get("history").failOn(err)
	s.Notes = append(s.Notes, orders.Account.Lines()...)
	s.Notes = append(s.Notes, fmt.Sprintf("the lead time is resampled from %d orders (pool: %s), in %ss", pool.Count, pool.Basis, period.Noun()))
	return lead
}
