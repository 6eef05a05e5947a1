package host

import (
	"cmp"
	"fmt"

	"google.golang.org/grpc/status"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/plugins/sdk"
	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// This file converts the messages on the host's side. plugins/sdk has the other.

func decodeDescription(x *protocol.Component) sdk.Description {
	return sdk.Description{
		Kind: sdk.Kind(x.Kind), Name: x.Name, Summary: x.Summary,
		Parameters: protocol.Each(x.Parameters, decodeParameter), Options: protocol.Each(x.Options, decodeParameter),
	}
}

func decodeParameter(x *protocol.Parameter) sdk.Parameter {
	return sdk.Parameter{
		Name: x.Name, Meaning: x.Meaning, Type: cmp.Or(sdk.Type(x.Type), sdk.Number), Min: x.Min, Max: x.Max,
		Positive: x.Positive,
		NotBelow: x.NotBelow, Default: x.DefaultValue, Optional: x.Optional, Choices: x.Choices, Example: x.Example,
	}
}

func decodeConfiguration(x *protocol.Configuration) ([]sdk.Parameter, []sdk.Range) {
	return protocol.Each(x.GetParameters(), decodeParameter),
		protocol.Each(x.GetRanges(), func(r *protocol.Range) sdk.Range {
			return sdk.Range{
				Name: r.Name, Min: r.Min, Start: r.Start, Max: r.Max, Step: r.Step, Follows: r.Follows, Slope: r.Slope,
			}
		})
}

// decodeInputError returns the input error of a call that failed with InvalidArgument.
func decodeInputError(err error) error {
	failure := status.Convert(err)
	for _, detail := range failure.Details() {
		if located, ok := detail.(*protocol.Fault); ok {
			return &fault.Input{Field: located.Field, Message: located.Message}
		}
	}
	return &fault.Input{Message: failure.Message()}
}

func encodeDistribution(d random.Distribution) *protocol.Distribution {
	return &protocol.Distribution{
		Family: string(d.Family), Value: d.Value, Mean: d.Mean, Sd: d.SD, Min: d.Min, Mode: d.Mode, Max: d.Max,
		Values: d.Values, Weights: d.Weights,
	}
}

func encodeItem(item inventory.Item) *protocol.Item {
	costs := item.Costs
	rules := item.Rules
	return &protocol.Item{
		DemandMean: item.DemandMean, DemandSd: item.DemandSD, LeadMean: item.LeadMean, LeadSd: item.LeadSD,
		Continuous: item.Continuous, WholeUnits: item.WholeUnits, Patterned: item.Patterned,
		Demand: encodeDistribution(item.Demand), LeadTime: encodeDistribution(item.LeadTime),
		Arrivals: encodeDistribution(item.Arrivals), FillRateTarget: item.FillRateTarget,
		DrawnFrom: encodeForecast(item.DrawnFrom, item.LeadMean+1),
		OrderCost: costs.Order, UnitCost: costs.Unit, ReviewCost: costs.Review,
		HoldingCost: costs.Holding, BackorderCost: costs.Backorder, ShortageCost: costs.Shortage,
		LostSales: rules.LostSales, NoCrossover: rules.NoCrossover, DecideOn: int32(rules.DecideOn),
		ReviewBeforeReceipts: rules.ReviewBeforeReceipts, OrderDelay: rules.OrderDelay,
		MinOrder: rules.MinOrder, PackSize: rules.PackSize, PackRounding: int32(rules.PackRounding),
		ShelfLife: int64(rules.ShelfLife), FreshestFirst: rules.FreshestFirst, MaxOrder: rules.MaxOrder,
		Supplier: item.Supplier.Name, SupplierOrderCost: item.Supplier.OrderCost, Truck: item.Supplier.Truck,
		Rivals:    int32(item.Rivals),
		WasteCost: costs.Waste, TransitCost: costs.Transit,
		OutageStart: rules.Outage.Start, OutageEnd: rules.Outage.End,
		Echelon: rules.Echelon, Allocation: int32(rules.Allocation), LeadTimePerUnit: rules.LeadTimePerUnit,
	}
}

// setModel puts a model in the request. Its terms travel as their source.
func setModel(x *protocol.SimulateRequest, model inventory.Model) (err error) {
	points := model.StockPoints()
	owners := points
	if model.Points != nil {
		owners = append(owners, inventory.Point{Model: model})
	}
	for i, point := range owners {
		for _, term := range point.Model.Terms {
			expression, ok := term.Formula.(fmt.Stringer)
			if !ok {
				return fmt.Errorf("the term %s is not an expression, so it cannot be sent to a plugin", term.Name)
			}
			x.Terms = append(x.Terms, &protocol.SimulateRequest_Term{
				Name: term.Name, PerOrder: term.PerOrder, Every: int64(term.Every), NotCost: term.NotCost,
				Formula: expression.String(), Point: uint32(i), OfNetwork: i == len(points),
			})
		}
	}
	x.Model, err = model.Encode()
	return err
}

func encodeProblem(optimizer string, options map[string]string,
	problem search.Problem) *protocol.OptimizeRequest_Problem {
	return &protocol.OptimizeRequest_Problem{
		Optimizer: optimizer, Options: options, Replications: int64(problem.Replications), Seed: problem.Seed,
		Starts: protocol.Each(problem.Starts, protocol.EncodeValues),
		Axes: protocol.Each(problem.Axes, func(a search.Axis) *protocol.Axis {
			return &protocol.Axis{
				Name: a.Name, Min: a.Min, Max: a.Max, Floor: a.Floor, Ceiling: a.Ceiling, Step: a.Step,
				UserStep: a.UserStep,
			}
		}),
	}
}

func decodeRequest(x *protocol.OptimizeResponse_Request) search.Request {
	return search.Request{Point: x.Point, First: int(x.First), Count: int(x.Count)}
}

func encodeSample(s search.Sample) *protocol.OptimizeRequest_Sample {
	return &protocol.OptimizeRequest_Sample{
		Objective: s.Objective, Slack: protocol.Each(s.Slack, protocol.EncodeValues),
	}
}

func decodeProposal(x *protocol.OptimizeResponse_Proposal) search.Proposal {
	return search.Proposal{
		Finalists: protocol.Each(x.Finalists, func(v *protocol.Values) search.Point { return v.GetValues() }),
		Figures:   x.Figures, Remark: printable(x.Remark),
	}
}

func encodeContest(selector string, options map[string]string, contest search.Contest) *protocol.SelectRequest_Contest {
	return &protocol.SelectRequest_Contest{Selector: selector, Options: options,
		Earlier: protocol.Each(contest.Earlier, func(s stats.Summary) *protocol.SelectRequest_Summary {
			return &protocol.SelectRequest_Summary{Count: int64(s.Count), Mean: s.Mean, Squares: s.Squares}
		})}
}

func decodeDraw(x *protocol.SelectResponse_Draw) search.Draw {
	return search.Draw{
		Candidate: int(x.Candidate), First: int(x.First), Count: int(x.Count), Independent: x.Independent,
	}
}

func decodeSelection(x *protocol.SelectResponse_Selection) search.Selection {
	return search.Selection{
		Winner: int(x.Winner), Probability: x.Probability, Indifference: x.Indifference, Exhausted: x.Exhausted,
		Remark: printable(x.Remark),
	}
}
