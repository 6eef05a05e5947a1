package project

import (
	"context"
	"maps"
	"reflect"
	"slices"
	"time"

	"github.com/rs/zerolog"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/settings"
)

// A Draft is a project's catalogue that is ready to plan, with the placed orders and the kept figures in it.
type Draft struct {
	*plan.Request
	project *Project
	file    *File
	run     Run
	ledger  *Ledger // as it was read, but for the standings that this plan finds
	items   map[string]*catalogue.Item
	open    map[string]result.Open // what the files themselves have on order
}

// A Planned is a plan of a project, without the buyer's own quantities.
type Planned struct {
	*result.PlanOutput
	RunID string
}

// Prepare takes a project as far as its catalogue. The settings are those of the file, which need not be saved yet.
func (p *Project) Prepare(ctx context.Context, file *File, s *settings.Settings, log zerolog.Logger) (*Draft, error) {
	d := &Draft{project: p, file: file, items: map[string]*catalogue.Item{}}
	d.run = Run{Settings: map[string][]string{}, Stamps: p.Stamps(file)}
	for name, texts := range file.Values {
		d.run.Settings[name] = texts
	}
	var err error
	d.Request, err = plan.Prepare(ctx, s, log)
	if err != nil {
		return nil, err
	}
	d.ledger, err = p.Ledger(ctx)
	if err != nil {
		return nil, err
	}
	d.run.Orders = len(d.ledger.Orders)
	d.run.After = d.Calendar.Label(d.Calendar.Length - 1)
	if d.Calendar.HasDates() {
		d.run.Date = d.Calendar.Today.Format(time.DateOnly)
	}
	for _, item := range d.Fit() {
		d.items[item.Name] = item
	}
	if err := d.countPlaced(); err != nil {
		return nil, err
	}
	d.Warn(d.doubtsOnDates(time.Now())...)
	return d, d.applyKept()
}

// Run plans in the project's database, so that a run that is cut off goes on where it stopped. The plan replaces an
// earlier one of its day. The means need no runner.
func (d *Draft) Run(ctx context.Context, means plan.Means) (*Planned, *plan.Inspector, error) {
	store := d.project.store
	submitter, err := store.Submitter(means.Plugins, d.Name, means.Workers)
	if err != nil {
		return nil, nil, err
	}
	means.Runner = submitter
	means.DrawsCurve = true // a stored plan may be asked for its report later
	output, inspector, err := d.Request.Run(ctx, means)
	if err != nil {
		return nil, nil, err
	}
	output.Open = d.open
	output.Plan.Late = lateOf(d.ledger.Orders)
	output.Plan.Review, err = d.review(ctx, output.Plan)
	if err != nil {
		return nil, nil, err
	}
	if err := submitter.Keep(ctx, output); err != nil {
		return nil, nil, err
	}
	d.run.Plan = submitter.PlanID()
	d.run.ID = digest(d.run)
	var replaced string
	err = d.project.changeLedger(ctx, func(ledger *Ledger) error {
		replaced = d.enter(ledger, output.Plan)
		return nil
	})
	if err == nil && replaced != "" {
		_ = store.Delete(ctx, replaced) // it only frees room, and another process may have done so
	}
	return &Planned{output, d.run.ID}, inspector, err
}

// enter puts the run and the standings in the ledger. It returns the id of a plan that no run needs any more, or "".
func (d *Draft) enter(ledger *Ledger, planned *result.Plan) (replaced string) {
	for i, found := range d.ledger.Orders {
		for j, line := range found.Lines {
			if stored := &ledger.Orders[i].Lines[j]; stored.Due == line.Due {
				*stored = line
			}
		}
	}
	last := ledger.LastRun()
	if last == nil || last.Date != d.run.Date || last.After != d.run.After {
		ledger.Runs = append(ledger.Runs, d.run)
		return ""
	}
	if reflect.DeepEqual(last.Settings, d.run.Settings) && maps.Equal(last.Stamps, d.run.Stamps) {
		since := ledger.Orders[min(last.Orders, d.run.Orders):d.run.Orders]
		d.run.Overrides = stillHolding(last.Overrides, planned, since)
	}
	replaced = last.Plan
	*last = d.run
	if slices.ContainsFunc(ledger.Runs, func(run Run) bool { return run.Plan == replaced }) {
		return ""
	}
	return replaced
}

// stillHolding returns the overrides of the items for which the plan proposes what it did, and that have not been
// ordered since.
func stillHolding(
	overrides map[string]Override, planned *result.Plan, since []result.PlacedOrder,
) map[string]Override {
	holding := map[string]Override{}
	for _, item := range planned.Items {
		if override, ok := overrides[item.Item]; ok && item.Today != nil && item.OrderNow == override.Proposed {
			holding[item.Item] = override
		}
	}
	for _, order := range since {
		for _, line := range order.Lines {
			if order.Closed != result.Cancelled {
				delete(holding, line.Item)
			}
		}
	}
	return holding
}

// LastPlan returns the plan that was made last, by any process.
func (p *Project) LastPlan(ctx context.Context) (*Planned, error) {
	ledger, err := p.Ledger(ctx)
	if err != nil {
		return nil, err
	}
	if run := ledger.LastRun(); run != nil {
		if output, err := p.store.Output(ctx, run.Plan); output != nil || err != nil {
			return &Planned{output, run.ID}, err
		}
	}
	return nil, fault.At(p.Folder, "has no plan; run `restock plan --project %s` first", p.Folder)
}

// RunIn returns the plan's entry in a ledger, or an input error if another plan has been made since.
func (p *Planned) RunIn(ledger *Ledger) (*Run, error) {
	if run := ledger.LastRun(); run != nil && run.ID == p.RunID {
		return run, nil
	}
	return nil, fault.Field("", "the project has been planned again elsewhere; plan again here, to see where it stands")
}

// Overridden returns the plan with the buyer's own quantities in it.
func (p *Planned) Overridden(ledger *Ledger) *result.PlanOutput {
	run, err := p.RunIn(ledger)
	if err != nil || len(run.Overrides) == 0 {
		return p.PlanOutput
	}
	quantities := map[string]float64{}
	for item, override := range run.Overrides {
		quantities[item] = override.Quantity
	}
	output := *p.PlanOutput
	output.Plan = output.Plan.WithOrders(quantities)
	return &output
}
