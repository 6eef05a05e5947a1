package scenario

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/fit"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/purchases"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// histories says how the files that a scenario names are read. It serves only while the scenario is being parsed.
type histories struct {
	ctx        context.Context
	folder     string    // where relative paths start, if not in the working directory
	confinedTo *[]string // the only files that may be named, if not any may be
	carried    *Portable // if set, it stands in for all files

	// The points of a network often share a file, which is read once. Where their options differ, they share its cells.
	cells   *table.Cache
	demands map[source]*history.Demand
	orders  map[source]orderHistory
}

type source struct {
	path    string
	options reading.Options
}

type orderHistory struct {
	*purchases.Orders
	supply *fit.Supply
}

func (h *histories) cache() *table.Cache {
	if h.cells == nil {
		h.cells = table.NewCache()
		h.demands = map[source]*history.Demand{}
		h.orders = map[source]orderHistory{}
	}
	return h.cells
}

// forget lets go of the files that have been read.
func (h *histories) forget() { *h = noHistories() }

// noHistories is for text that the program has written, which names no file.
func noHistories() histories { return histories{ctx: context.Background(), confinedTo: &[]string{}} }

// historyFile reads the keys that every history has: the file, and a key for each flag of `fit`.
func (s *Scenario) historyFile(f field, kind reading.Kind, otherKeys ...string) (
	path string, options reading.Options, ok bool,
) {
	keys := append([]string{"history", "item"}, otherKeys...)
	var sources []string
	for _, entry := range f.get("history").items() {
		sources = append(sources, s.inputPath(entry))
	}
	if sources == nil {
		f.get("history").fail("is an empty list; name a file")
	}
	path = table.PathOf(sources...)
	options.Cache = s.histories.cache()
	options.Folder = s.histories.folder
	for _, option := range options.Fields() {
		keys = append(keys, option.Key())
		switch value := f.get(option.Key()); {
		case option.Repeats:
			for _, entry := range value.items() {
				if option.IsPath && entry.textOr("") != "" {
					option.Add(string(kind) + ":" + s.inputPath(entry))
				} else {
					option.Add(entry.textOr(""))
				}
			}
		case option.IsPath && value.textOr("") != "":
			*option.Value = s.inputPath(value)
		default:
			*option.Value = value.textOr("")
		}
	}
	f.section(keys...)
	return path, options, *f.failure == nil
}

// inputPath returns the file that a field names, and records it among the inputs. A name in the scenario is
// found beside the scenario, and one on the command line where that is typed.
func (s *Scenario) inputPath(f field) string {
	path := f.textOr("")
	if !filepath.IsAbs(path) && f.source == s.File && !strings.Contains(path, "://") {
		path = filepath.Join(filepath.Dir(s.File), path)
	}
	if only := s.histories.confinedTo; only != nil && !slices.Contains(*only, path) {
		f.fail("names %q, which has not been uploaded; add the file, and give its name alone",
			table.NameOf(f.textOr("")))
	}
	s.Inputs = append(s.Inputs, path)
	return path
}

// failOn records another file's error under the field that names the file.
func (f field) failOn(err error) bool {
	if errors.Is(err, context.Canceled) {
		f.check(err)
	} else if err != nil {
		f.fail("cannot be used: %v", err)
	}
	return err != nil
}

// tellAccount passes on how a history was read, and fails if an option fits none of its columns.
func (s *Scenario) tellAccount(f field, options reading.Options, account reading.Account) {
	f.get("history").failOn(options.CheckApplied(account))
	s.Notes = append(s.Notes, account.Lines()...)
	s.Warnings = append(s.Warnings, account.Warnings.Messages()...)
}

func (s *Scenario) readDemandHistory(f field) (demand inventory.Demand) {
	const inBlocks, replayed = 1, 2 // among the choices of sampling
	path, options, ok := s.historyFile(f, reading.Demand, "sampling", "block")
	sampling := f.get("sampling").choice("independent", "blocks", "replay")
	block := f.get("block").whole(0, 1, inventory.MaxSteps)
	if !ok {
		return demand
	}
	sales := s.histories.demands[source{path, options}]
	if sales == nil {
		var err error
		sales, err = history.ReadDemand(s.histories.ctx, path, options)
		if f.get("history").failOn(err) {
			return demand
		}
		s.tellAccount(f, options, sales.Account)
		s.histories.demands[source{path, options}] = sales
	}
	if item := f.get("item"); item.comment != "" {
		if whole, err := sales.Item(item.text + " " + item.comment); err == nil {
			item.fail("is read as %q, since # starts a comment in YAML; put quotes around %q", item.text, whole.Name)
		}
	}
	s.period = sales.Period
	s.sellingDays = sales.SellingDays
	series, err := sales.Item(f.get("item").textOr(""))
	if f.get("item").failOn(err) {
		return demand
	}
	values := series.Observed()
	if len(values) == 0 {
		f.get("item").fail("has no period with a value in %s", sales.Account.Path)
	}
	switch {
	case sampling == replayed:
		demand.Sequence = values
	case sampling == inBlocks || block > 0:
		demand.Sequence = values
		demand.Block = cmp.Or(block, int(math.Ceil(math.Sqrt(float64(len(values))))))
	default:
		demand.PerPeriod = &random.Distribution{Family: random.Discrete, Values: values}
		if model := fit.Series(series, sales.Calendar()).Model; model.Block > 0 && !f.get("sampling").given() {
			s.Notes = append(s.Notes, fmt.Sprintf("%s is resampled period by period, which loses its pattern over "+
				"time; to keep that, add `sampling: blocks, block: %d`", series.Name, model.Block))
		}
	}
	return demand
}

func (s *Scenario) readLeadTimeHistory(f field) (lead random.Distribution) {
	path, options, ok := s.historyFile(f, reading.Orders, "supplier")
	if !ok {
		return lead
	}
	options.QueriesFor(reading.Orders)
	var err error
	orders, isRead := s.histories.orders[source{path, options}]
	if !isRead {
		orders.Orders, err = purchases.ReadOrders(s.histories.ctx, path, options)
		if f.get("history").failOn(err) {
			return lead
		}
		s.tellAccount(f, options, orders.Account)
		orders.supply = fit.Orders(orders.Orders)
		s.histories.orders[source{path, options}] = orders
	}
	item := f.get("item").textOr("")
	if item != "" {
		item, err = orders.Item(item)
	}
	if f.get("item").failOn(err) {
		return lead
	}
	period := cmp.Or(calendar.PeriodNamed(options.Period), s.period, calendar.Day)
	pool := orders.supply.For(item, f.get("supplier").textOr(""))
	lead, err = pool.Distribution(calendar.Calendar{Period: period, SellingDays: s.sellingDays})
	f.get("history").failOn(err)
	s.Notes = append(s.Notes, fmt.Sprintf("the lead time is resampled from %d orders (pool: %s), in %ss",
		pool.Count, pool.Basis, period.Noun()))
	return lead
}
