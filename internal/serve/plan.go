package serve

import (
	"bytes"
	"context"
	"io"
	"maps"
	"net/http"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/output/report"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan"
)

// A keptPlan is the last plan that succeeded, with what it was made from and what the planner has changed.
type keptPlan struct {
	*Plan
	flags       planFlags
	uploadCount int
	overrides   map[string]float64 // today's orders, by item
}

func (p *keptPlan) isStale(flags planFlags, uploadCount int) bool {
	return !maps.Equal(p.flags, flags) || p.uploadCount != uploadCount
}

// overridden returns the plan with the planner's orders in it.
func (p *keptPlan) overridden() *result.PlanOutput {
	output := *p.Output
	output.Plan = output.Plan.WithOrders(p.overrides)
	return &output
}

func (s *session) startPlan(*http.Request) (any, error) {
	s.mutex.Lock()
	kept := &keptPlan{flags: s.draft.Flags, uploadCount: s.uploadCount}
	args, err := kept.flags.args(s.uploads)
	s.mutex.Unlock()
	if err != nil {
		return nil, err
	}
	return nil, s.start("plan", func(ctx context.Context) (err error) {
		kept.Plan, err = s.Commands.Plan(ctx, args, s)
		if err == nil {
			s.replacePlan(kept)
		}
		return err
	})
}

// replacePlan ends the plugins of the last plan. Its overrides stay if the new plan orders for the same period.
func (s *session) replacePlan(next *keptPlan) {
	s.inspecting.Lock()
	defer s.inspecting.Unlock()
	s.mutex.Lock()
	last := s.plan
	s.plan = next
	if last != nil && next != nil && last.Output.Plan.Today == next.Output.Plan.Today {
		next.overrides = last.overrides
	}
	s.mutex.Unlock()
	if last != nil {
		last.Close()
	}
}

func errNoPlan() error { return fault.Field("", "there is no plan yet; add a sales history, and plan") }

// currentPlan returns a copy, which later overrides do not change.
func (s *session) currentPlan() (*keptPlan, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.plan == nil {
		return nil, errNoPlan()
	}
	return new(*s.plan), nil
}

// listedItems is the length of the lists above the table of all items. It keeps the verdict near the first screen.
const listedItems = 10

func (s *session) showPlan(*http.Request) (any, error) {
	kept, err := s.currentPlan()
	if err != nil {
		return nil, err
	}
	output := kept.overridden()
	items := render.PlanItems(output.Plan)
	return map[string]any{
		"demand": output.Demand, "command": output.Command, "warnings": output.Plan.Warnings,
		"sections": render.PlanSummary(output.Plan, listedItems), "items": items, "hasStock": output.Plan.Today != "",
	}, nil
}

func (s *session) showItem(r *http.Request) (any, error) {
	var asked struct {
		Item             string
		Target, LeadTime *float64
	}
	if err := decode(r, &asked); err != nil {
		return nil, err
	}
	s.inspecting.Lock()
	defer s.inspecting.Unlock()
	kept, err := s.currentPlan()
	if err != nil {
		return nil, err
	}
	change := plan.WhatIf{Target: asked.Target, LeadTime: asked.LeadTime}
	if quantity, ok := kept.overrides[asked.Item]; ok {
		change.Order = &quantity
	}
	closeUp, err := kept.Inspector.CloseUp(r.Context(), asked.Item, change)
	if err != nil {
		return nil, err
	}
	period := kept.Output.Plan.Period
	return map[string]any{
		"closeUp": closeUp, "period": period, "isOverridden": change.Order != nil,
		"why": render.WhyOrder(closeUp, period), "figures": render.ItemFigures(closeUp.Planned, period),
	}, nil
}

// largestOrder is beyond any real order, and keeps the value of an order a finite number.
const largestOrder = 1e12

// override replaces an item's order. Without a quantity, it brings back the plan's own.
func (s *session) override(r *http.Request) (any, error) {
	var asked struct {
		Item     string
		Quantity *float64
	}
	if err := decode(r, &asked); err != nil {
		return nil, err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.plan == nil {
		return nil, errNoPlan()
	}
	hasOrder := func(item result.PlannedItem) bool { return item.Item == asked.Item && item.Today != nil }
	if !slices.ContainsFunc(s.plan.Output.Plan.Items, hasOrder) {
		return nil, fault.Field("", "the plan has no order for %q; add a table with its stock, and plan", asked.Item)
	}
	overrides := map[string]float64{}
	maps.Copy(overrides, s.plan.overrides)
	switch quantity := asked.Quantity; {
	case quantity == nil:
		delete(overrides, asked.Item)
	case *quantity < 0 || *quantity > largestOrder:
		return nil, fault.Field("the order", "is %v; it must be from 0 to %v", *quantity, largestOrder)
	default:
		overrides[asked.Item] = *quantity
	}
	s.plan.overrides = overrides
	return nil, nil
}

func (s *session) downloadWorkbook(w http.ResponseWriter, _ *http.Request) {
	const mediaType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
	s.download(w, mediaType, func(file io.Writer, output *result.PlanOutput) error {
		return render.WritePlanWorkbook(file, output.Plan)
	})
}

func (s *session) downloadReport(w http.ResponseWriter, _ *http.Request) {
	s.download(w, "text/html; charset=utf-8", func(file io.Writer, output *result.PlanOutput) error {
		return report.Plan(output).Write(file)
	})
}

// download sends a file only once it is whole, so that a failure is never saved under its name.
func (s *session) download(w http.ResponseWriter, mediaType string, write func(io.Writer, *result.PlanOutput) error) {
	var file bytes.Buffer
	kept, err := s.currentPlan()
	if err == nil {
		err = write(&file, kept.overridden())
	}
	if err != nil {
		refuse(w, err)
		return
	}
	w.Header().Set("Content-Type", mediaType)
	w.Header().Set("Content-Disposition", "attachment")
	_, _ = file.WriteTo(w)
}
