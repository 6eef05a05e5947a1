package serve

import (
	"cmp"
	"context"
	"encoding/hex"
	"fmt"
	"hash/fnv"
	"net/http"
	"slices"

	"github.com/rs/zerolog"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/output/planview"
	"github.com/restock-sim/restock/internal/output/report"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/internal/run/plan"
	"github.com/restock-sim/restock/internal/run/plan/settings"
	"github.com/restock-sim/restock/internal/run/project"
)

// A keptPlan is the last plan that succeeded. The buyer's own quantities are in the project.
type keptPlan struct {
	*project.Planned
	inspector *plan.Inspector
	plugins   *host.Host // still open, for a look at the items
	inputs    string     // what it was made from
	warnings  []string   // without the flags that would answer them
	command   string
}

// checkFresh refuses a plan whose files, settings or project have moved on.
func (p *keptPlan) checkFresh(in *project.Project, ledger *project.Ledger) error {
	file, err := in.File()
	if err != nil {
		return err
	}
	if in.Inputs(file) != p.inputs {
		return fault.Field("", "the files or the form have changed since this plan was made; plan again first")
	}
	_, err = p.RunIn(ledger)
	return err
}

// version changes with all that a tab shows of a plan, so that none acts on what it does not show.
func (p *keptPlan) version(ledger *project.Ledger) string {
	hash := fnv.New64a()
	_, _ = fmt.Fprint(hash, p.RunID, p.inputs)
	if run, err := p.RunIn(ledger); err == nil {
		_, _ = fmt.Fprint(hash, run.Overrides)
	}
	for _, order := range ledger.Orders {
		_, _ = fmt.Fprint(hash, order.Standing(), order.Due())
	}
	return hex.EncodeToString(hash.Sum(nil))
}

func (s *session) startPlan(*http.Request) (any, error) {
	in := s.current().Project
	return nil, s.start("plan", func(ctx context.Context) error { return s.runPlan(ctx, in) })
}

func (s *session) runPlan(ctx context.Context, in *project.Project) error {
	file, err := in.File()
	if err != nil {
		return err
	}
	given, err := in.Settings(file, isAny)
	if err != nil {
		return err
	}
	kept := &keptPlan{inputs: in.Inputs(file), command: given.Command()}
	draft, err := unlessCancelled(ctx, func() (*project.Draft, error) {
		return in.Prepare(ctx, file, given, zerolog.Nop())
	})
	if err != nil {
		return err
	}
	kept.plugins, err = s.OpenHost()
	if err != nil {
		return err
	}
	means := plan.Means{Plugins: kept.plugins, Workers: s.Workers, Progress: s}
	kept.Planned, kept.inspector, err = draft.Run(ctx, means)
	if err != nil {
		kept.plugins.Close()
		return err
	}
	kept.warnings = slices.Clone(kept.Plan.Warnings)
	for _, account := range draft.Tables.Accounts {
		for _, doubt := range account.Warnings {
			if at := slices.Index(kept.warnings, doubt.Error()); at >= 0 {
				kept.warnings[at] = problemOf(doubt).Text
			}
		}
	}
	s.replacePlan(kept)
	return nil
}

// replacePlan ends the plugins of the last plan.
func (s *session) replacePlan(next *keptPlan) {
	s.inspecting.Lock()
	defer s.inspecting.Unlock()
	s.mutex.Lock()
	last := s.plan
	s.plan = next
	s.mutex.Unlock()
	if last != nil {
		last.plugins.Close()
	}
}

// A view is a plan at one moment, with the buyer's own quantities in its output.
type view struct {
	*keptPlan
	ledger *project.Ledger
	output *result.PlanOutput
}

func (p *keptPlan) viewIn(ctx context.Context, in *project.Project) (view, error) {
	ledger, err := in.Ledger(ctx)
	if err != nil {
		return view{}, err
	}
	return view{p, ledger, p.Overridden(ledger)}, nil
}

// view returns the plan as it stands. It refuses a request that names another version.
func (s *session) view(r *http.Request) (view, error) {
	s.mutex.Lock()
	kept, in := s.plan, s.desk.Project
	s.mutex.Unlock()
	if kept == nil {
		return view{}, fault.Field("", "there is no plan yet; add a sales history, and plan")
	}
	v, err := kept.viewIn(r.Context(), in)
	if shown := r.URL.Query().Get("version"); err == nil && shown != "" && shown != kept.version(v.ledger) {
		return v, fault.Field("",
			"the orders have been changed elsewhere, as in another tab; look at them, and try again")
	}
	return v, err
}

// listedItems is the length of the lists below the orders. The table of all items has the rest.
const listedItems = 10

func (s *session) showPlan(r *http.Request) (any, error) {
	v, err := s.view(r)
	if err != nil {
		return nil, err
	}
	planned := v.output.Plan
	buyer := planview.Audience{Listed: listedItems, Workbook: "The view “Items”", Setting: titleOf, SeesToday: true}
	verdict, evidence := planview.Evidence(planned, buyer)
	command := v.command
	if folder := s.current().Folder; folder != s.scratch {
		command = settings.CommandLine([]string{"plan", "--project", folder})
	}
	return map[string]any{
		"version": v.version(v.ledger), "day": cmp.Or(planned.Date, planned.Today), "cards": v.cards(),
		"attention": planview.Attention(planned, buyer), "verdict": verdict, "evidence": evidence,
		"curve": report.ServiceCurve(v.Curve), "command": command, "warnings": v.warnings,
	}, nil
}

func (s *session) showItems(r *http.Request) (any, error) {
	v, err := s.view(r)
	if err != nil {
		return nil, err
	}
	return planview.Items(v.output.Plan), nil
}
