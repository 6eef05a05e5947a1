package serve

import (
	"cmp"
	"net/http"

	"github.com/restock-sim/restock/internal/output/planview"
	"github.com/restock-sim/restock/internal/run/plan"
	"github.com/restock-sim/restock/internal/run/project"
)

type whatIf struct {
	Item             string
	Target, LeadTime *float64
}

func (s *session) showItem(r *http.Request, asked whatIf) (any, error) {
	s.inspecting.Lock()
	defer s.inspecting.Unlock()
	kept, err := s.view(r)
	if err != nil {
		return nil, err
	}
	file, err := s.current().File()
	if err != nil {
		return nil, err
	}
	change := plan.WhatIf{Target: asked.Target, LeadTime: asked.LeadTime}
	for _, item := range kept.output.Plan.Items {
		if item.Item == asked.Item && item.Today != nil && item.Proposed != nil {
			change.Order = &item.OrderNow
		}
	}
	closeUp, err := kept.inspector.CloseUp(r.Context(), asked.Item, change)
	if err != nil {
		return nil, err
	}
	period := kept.output.Plan.Period
	return map[string]any{
		"closeUp": closeUp, "period": period, "isOverridden": change.Order != nil, "kept": file.Kept[asked.Item],
		"sum": planview.OrderSum(closeUp.Planned), "doubt": planview.DoubtOnOrder(closeUp.Planned),
		"why": planview.WhyOrder(closeUp.Planned, period), "figures": planview.ItemFigures(closeUp.Planned, period),
		"effects": planview.Effects(closeUp.Planned),
	}, nil
}

type keptFigures struct {
	Item string
	Kept project.Kept
}

// keepItem replaces the buyer's own figures for an item. They count from the next plan.
func (s *session) keepItem(r *http.Request, asked keptFigures) (any, error) {
	if err := asked.Kept.Check(); err != nil {
		return nil, err
	}
	return nil, s.current().Edit(r.Context(), func(file *project.File) error {
		file.Kept[asked.Item] = asked.Kept
		if k := asked.Kept; cmp.Or(k.Target, k.LeadTime, k.Demand) == nil && len(k.Promotions) == 0 {
			delete(file.Kept, asked.Item)
		}
		return nil
	})
}
