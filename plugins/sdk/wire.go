package sdk

import (
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/dsl"
	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// This file converts the messages on the plugin's side. The host has the other.

func encodeDescription(d Description) *protocol.Component {
	return &protocol.Component{
		Kind: string(d.Kind), Name: d.Name, Summary: d.Summary,
		Parameters: protocol.Each(d.Parameters, encodeParameter), Options: protocol.Each(d.Options, encodeParameter),
	}
}

func encodeParameter(p Parameter) *protocol.Parameter {
	return &protocol.Parameter{
		Name: p.Name, Meaning: p.Meaning, Type: string(p.Type), Min: p.Min, Max: p.Max, Positive: p.Positive,
		NotBelow: p.NotBelow, DefaultValue: p.Default, Optional: p.Optional, Choices: p.Choices, Example: p.Example,
	}
}

func encodeRange(r Range) *protocol.Range {
	return &protocol.Range{
		Name: r.Name, Min: r.Min, Start: r.Start, Max: r.Max, Step: r.Step, Follows: r.Follows, Slope: r.Slope,
	}
}

// encodeError keeps an input error recognizable on the other side. Other errors pass unchanged.
func encodeError(err error) error {
	input, ok := errors.AsType[*fault.Input](err)
	if !ok {
		return err
	}
	plain := status.New(codes.InvalidArgument, input.Error())
	if detailed, err := plain.WithDetails(&protocol.Fault{Field: input.Field, Message: input.Message}); err == nil {
		return detailed.Err()
	}
	return plain.Err()
}

func decodeDistribution(x *protocol.Distribution) random.Distribution {
	return random.Distribution{
		Family: random.Family(x.GetFamily()), Value: x.GetValue(), Mean: x.GetMean(), SD: x.GetSd(),
		Min: x.GetMin(), Mode: x.GetMode(), Max: x.GetMax(), Values: x.GetValues(), Weights: x.GetWeights(),
	}
}

func decodeItem(x *protocol.Item) inventory.Item {
	return inventory.Item{
		DemandMean: x.DemandMean, DemandSD: x.DemandSd, LeadMean: x.LeadMean, LeadSD: x.LeadSd,
		Continuous: x.Continuous, WholeUnits: x.WholeUnits, Patterned: x.Patterned,
		Demand: decodeDistribution(x.Demand), LeadTime: decodeDistribution(x.LeadTime),
		Arrivals: decodeDistribution(x.Arrivals), FillRateTarget: x.FillRateTarget,
		DrawnFrom: decodeForecast(x.DrawnFrom), Rivals: int(x.Rivals),
		Supplier: inventory.Supplier{Name: x.Supplier, OrderCost: x.SupplierOrderCost, Truck: x.Truck},
		Costs: inventory.Costs{
			Order: x.OrderCost, Unit: x.UnitCost, Review: x.ReviewCost,
			Holding: x.HoldingCost, Backorder: x.BackorderCost, Shortage: x.ShortageCost,
			Waste: x.WasteCost, Transit: x.TransitCost,
		},
		Rules: inventory.Rules{
			LostSales: x.LostSales, NoCrossover: x.NoCrossover, DecideOn: inventory.Level(x.DecideOn),
			ReviewBeforeReceipts: x.ReviewBeforeReceipts, OrderDelay: x.OrderDelay,
			MinOrder: x.MinOrder, PackSize: x.PackSize, PackRounding: inventory.Rounding(x.PackRounding),
			ShelfLife: int(x.ShelfLife), FreshestFirst: x.FreshestFirst, MaxOrder: x.MaxOrder,
			Outage:  inventory.Outage{Start: x.OutageStart, End: x.OutageEnd},
			Echelon: x.Echelon, Allocation: inventory.Allocation(x.Allocation), LeadTimePerUnit: x.LeadTimePerUnit,
		},
	}
}

var errNewerModel = errors.New("the model is newer than this plugin's engine")

func decodeModel(x *protocol.SimulateRequest) (model inventory.Model, err error) {
	if model, err = inventory.DecodeModel(x.Model); err != nil {
		return model, errNewerModel
	}
	for _, sent := range x.Terms {
		term := inventory.Term{Name: sent.Name, PerOrder: sent.PerOrder, Every: int(sent.Every), NotCost: sent.NotCost}
		compile := dsl.CompileOpenTerm
		if sent.OfNetwork {
			compile = dsl.CompileNetworkTerm
		}
		term, err = compile(term, sent.Formula, x.Setup.GetConstants())
		if err != nil {
			return model, errNewerModel // the host has compiled it
		}
		owner := &model
		if model.Points != nil && !sent.OfNetwork {
			owner = &model.Points[sent.Point].Model
		}
		owner.Terms = append(owner.Terms, term)
	}
	return model, nil
}

func decodeProblem(x *protocol.OptimizeRequest_Problem) search.Problem {
	return search.Problem{
		Replications: int(x.Replications), Seed: x.Seed,
		Starts: protocol.Each(x.Starts, func(v *protocol.Values) search.Point { return v.GetValues() }),
		Axes: protocol.Each(x.Axes, func(a *protocol.Axis) search.Axis {
			return search.Axis{
				Name: a.Name, Min: a.Min, Max: a.Max, Floor: a.Floor, Ceiling: a.Ceiling, Step: a.Step,
				UserStep: a.UserStep,
			}
		}),
	}
}

func encodeRequest(r search.Request) *protocol.OptimizeResponse_Request {
	return &protocol.OptimizeResponse_Request{Point: r.Point, First: int64(r.First), Count: int64(r.Count)}
}

func decodeSample(x *protocol.OptimizeRequest_Sample) search.Sample {
	return search.Sample{Objective: x.Objective, Slack: protocol.Each(x.Slack, (*protocol.Values).GetValues)}
}

func encodeProposal(p search.Proposal) *protocol.OptimizeResponse_Proposal {
	return &protocol.OptimizeResponse_Proposal{
		Finalists: protocol.Each(p.Finalists, protocol.EncodeValues), Figures: p.Figures, Remark: p.Remark,
	}
}

func decodeContest(x *protocol.SelectRequest_Contest) search.Contest {
	return search.Contest{Earlier: protocol.Each(x.Earlier, func(s *protocol.SelectRequest_Summary) stats.Summary {
		return stats.Summary{Count: int(s.Count), Mean: s.Mean, Squares: s.Squares}
	})}
}

func encodeDraw(d search.Draw) *protocol.SelectResponse_Draw {
	return &protocol.SelectResponse_Draw{
		Candidate: int64(d.Candidate), First: int64(d.First), Count: int64(d.Count), Independent: d.Independent,
	}
}

func encodeSelection(s search.Selection) *protocol.SelectResponse_Selection {
	return &protocol.SelectResponse_Selection{
		Winner: int64(s.Winner), Probability: s.Probability, Indifference: s.Indifference, Exhausted: s.Exhausted,
		Remark: s.Remark,
	}
}
