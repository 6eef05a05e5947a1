package cli

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan"
	"github.com/restock-sim/restock/internal/run/project"
)

// planProject plans with a project's settings and the given flags, which it saves once the files have been read.
func (a *app) planProject(ctx context.Context, f *planFlags, isGiven func(string) bool) error {
	switch {
	case isGiven("database"):
		return fault.At("--database", "does not go with --project, which has a database of its own")
	case !isGiven("demand") && !project.Exists(f.project):
		return fault.At(f.project, "has no %s; to start a project there, give --demand FILE too", project.FileName)
	}
	p, err := project.Open(ctx, f.project, a.log)
	if err != nil {
		return err
	}
	defer p.Close()
	file, err := p.File()
	if err != nil {
		return err
	}
	p.Take(file, &f.Settings, isGiven)
	if err := p.Complete(&f.Settings, file, isGiven); err != nil {
		return err
	}
	f.database = func() string { return filepath.Join(f.project, project.DatabaseName) }
	if err := f.check(); err != nil {
		return err
	}
	draft, err := p.Prepare(ctx, file, &f.Settings, a.log)
	if err != nil {
		return err
	}
	err = p.Edit(ctx, func(file *project.File) error {
		p.Take(file, &f.Settings, isGiven)
		return nil
	})
	if err != nil {
		return err
	}
	return a.carryOut(f, draft.Request, func() (*result.PlanOutput, error) { return a.runDraft(ctx, p, draft) })
}

func (a *app) runDraft(ctx context.Context, p *project.Project, draft *project.Draft) (*result.PlanOutput, error) {
	plugins, err := a.openHost()
	if err != nil {
		return nil, err
	}
	defer plugins.Close()
	planned, _, err := draft.Run(ctx, plan.Means{Plugins: plugins, Workers: a.workers, Progress: a.progress})
	if err != nil {
		return nil, err
	}
	ledger, err := p.Ledger(ctx)
	if err != nil {
		return nil, err
	}
	if own := len(ledger.LastRun().Overrides); own > 0 {
		a.note(fmt.Sprintf("the orders have the quantities that were typed on the page, for %d of the items", own))
	}
	return planned.Overridden(ledger), nil
}
