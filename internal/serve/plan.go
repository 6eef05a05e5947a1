package serve

import (
	"bytes"
	"context"
	"io"
	"maps"
	"net/http"
	"slices"

	"github.com/rs/zerolog"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/output/report"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/internal/run/plan"
)

// A keptPlan is the last plan that succeeded, with what it was made from and what the planner has changed.
type keptPlan struct {
	output      *result.PlanOutput
	inspector   *plan.Inspector
	plugins     *host.Host // still open, for a look at the items
	form        form
	uploadCount int
	overrides   map[string]float64 // today's orders, by item
}

func (p *keptPlan) isStale(typed form, uploadCount int) bool {
	return !maps.Equal(p.form, typed) || p.uploadCount != uploadCount
}

// overridden returns the plan with the planner's orders in it.
func (p *keptPlan) overridden() *result.PlanOutput {
	output := *p.output
	output.Plan = output.Plan.WithOrders(p.overrides)
	return &output
}

func (s *session) startPlan(*http.Request) (any, error) {
	s.mutex.Lock()
	kept := &keptPlan{form: s.draft.Form, uploadCount: s.uploadCount}
	uploads := s.uploads
	s.mutex.Unlock()
	if err := kept.form.check(uploads.names); err != nil {
		return nil, err
	}
	return nil, s.start("plan", func(ctx context.Context) error { return s.runPlan(ctx, uploads.folder, kept) })
}

func (s *session) runPlan(ctx context.Context, folder string, kept *keptPlan) error {
	given, err := kept.form.settings(folder, isOnPage)
	if err != nil {
		return err
	}
	request, err := plan.Prepare(ctx, given, zerolog.Nop())
	if err != nil {
		return err
	}
	kept.plugins, err = s.OpenHost()
	if err != nil {
		return err
	}
	means := plan.Means{Plugins: kept.plugins, Runner: plan.Local{}, Workers: s.Workers, Progress: s, DrawsCurve: true}
	kept.output, kept.inspector, err = request.Run(ctx, means)
	if err != nil {
		kept.plugins.Close()
		return err
	}
	s.replacePlan(kept)
	return nil
}

// replacePlan ends the plugins of the last plan. Its overrides stay if the new plan orders for the same period.
func (s *session) replacePlan(next *keptPlan) {
	s.inspecting.Lock()
	defer s.inspecting.Unlock()
	s.mutex.Lock()
	last := s.plan
	s.plan = next
	if last != nil && next != nil && last.output.Plan.Today == next.output.Plan.Today {
		next.overrides = last.overrides
	}
	s.mutex.Unlock()
	if last != nil {
		last.plugins.Close()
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
	buyer := render.Audience{Listed: listedItems, Workbook: "The workbook", Setting: titleOf}
	return map[string]any{
		"demand": output.Demand, "command": output.Command, "warnings": output.Plan.Warnings,
		"sections": render.PlanSummary(output.Plan, buyer), "items": items, "hasStock": output.Plan.Today != "",
		"curve": report.ServiceCurve(output.Curve),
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
	closeUp, err := kept.inspector.CloseUp(r.Context(), asked.Item, change)
	if err != nil {
		return nil, err
	}
	period := kept.output.Plan.Period
	return map[string]any{
		"closeUp": closeUp, "period": period, "isOverridden": change.Order != nil,
		"why": render.WhyOrder(closeUp.Planned, period), "figures": render.ItemFigures(closeUp.Planned, period),
		"effects": render.Effects(closeUp.Planned),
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
	if !slices.ContainsFunc(s.plan.output.Plan.Items, hasOrder) {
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

func (s *session) showCurve(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Security-Policy", reportPolicy)
	s.download(w, "image/svg+xml", func(file io.Writer, output *result.PlanOutput) error {
		chart := report.ServiceCurve(output.Curve)
		if chart == nil {
			return fault.Field("", "the plan has no curve, since its items have no prices")
		}
		svg, err := chart.SVG()
		_, _ = io.WriteString(file, string(svg)) // it is in memory
		return err
	})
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
