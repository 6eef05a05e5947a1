package settings

import (
	"context"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/scenario"
)

// ReadDefaults returns what holds for the items that have no figure of their own, in the periods of the demand. The
// typed settings count before the scenario's file, and the changes to the scenario before both.
func (s *Settings) ReadDefaults(ctx context.Context, demand calendar.Calendar) (scenario.Defaults, error) {
	changes, err := s.Changes.Overrides()
	if err != nil {
		return scenario.Defaults{}, err
	}
	figures, err := s.figures(demand)
	if err != nil {
		return scenario.Defaults{}, err
	}
	return scenario.LoadDefaults(ctx, s.Scenario, demand.Period, append(figures, changes...)...)
}

func (s *Settings) figures(demand calendar.Calendar) (figures []scenario.Override, _ error) {
	if s.LostSales {
		figures = append(figures, scenario.LostSales("--lost-sales"))
	}
	if share := s.FillRate.Given(); share != nil {
		figures = append(figures, scenario.LeastFillRate("--fill-rate", toSixDigits(*share)))
	}
	if s.LeadTime.Given() != nil {
		lead, err := s.leadTime(demand)
		if err != nil {
			return nil, err
		}
		figures = append(figures, lead)
	}
	if strings.HasSuffix(s.Holding.Text, "%") {
		return nil, question.About("--holding", "is the cost of a unit for a %s", demand.Period.Noun()).
			Offer(question.Choose("holding-rate", s.Holding.Text).Worded("for a share of the price a year, write %s"))
	}
	for _, cost := range []struct {
		flag, path string
		Spelt[Cost]
	}{
		{"--holding", "costs.holding", s.Holding},
		{"--backorder", "costs.backorder", s.Backorder},
		{"--shortage", "costs.shortage", s.Shortage},
		{"--order-cost", "costs.order", s.OrderCost},
	} {
		if formula := cost.Value.Formula; formula != "" {
			figures = append(figures, scenario.Override{Flag: cost.flag, Path: cost.path, Value: formula})
		} else if cost.Given() != nil {
			figures = append(figures, scenario.Figure(cost.flag, cost.path, cost.Value.Amount, cost.Text))
		}
	}
	return figures, nil
}

func (s *Settings) leadTime(demand calendar.Calendar) (scenario.Override, error) {
	const flag, path = "--lead-time", "lead_time"
	lead := s.LeadTime.Value
	if lead.Distribution != "" {
		return scenario.Override{Flag: flag, Path: path, Value: lead.Distribution}, nil
	}
	periods, ok := demand.Periods(lead.Duration)
	if !ok {
		asked := question.About(flag, "%q cannot be turned into periods of the demand", s.LeadTime.Text).
			MendBy("give their number").Offer(question.Supply("period").Worded("say what a period is with %s"))
		return scenario.Override{}, asked
	}
	return scenario.Figure(flag, path, periods, s.LeadTime.Text), nil
}

// toSixDigits takes away the error that a division leaves, by which 99.9% would be 0.9990000000000001.
func toSixDigits(share float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(share, 'g', 6, 64), 64)
	return rounded
}
