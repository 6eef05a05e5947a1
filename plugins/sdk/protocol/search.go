package protocol

import (
	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/core/stats"
)

// Each converts every element of a list.
func Each[From, To any](list []From, convert func(From) To) []To {
	if len(list) == 0 {
		return nil
	}
	converted := make([]To, len(list))
	for i, element := range list {
		converted[i] = convert(element)
	}
	return converted
}

// EncodeValues returns the message of a list of numbers.
func EncodeValues[List ~[]float64](values List) *Values { return &Values{Values: values} }

func (x *Values) point() search.Point { return x.GetValues() }

// EncodeProblem returns the message that starts an optimizer.
func EncodeProblem(optimizer string, options map[string]string, problem search.Problem) *OptimizeRequest_Problem {
	return &OptimizeRequest_Problem{
		Optimizer: optimizer, Options: options, Replications: int64(problem.Replications), Seed: problem.Seed,
		Starts: Each(problem.Starts, EncodeValues),
		Axes: Each(problem.Axes, func(a search.Axis) *Axis {
			return &Axis{Name: a.Name, Min: a.Min, Max: a.Max, Floor: a.Floor, Ceiling: a.Ceiling, Step: a.Step, UserStep: a.UserStep}
		}),
	}
}

// Decode is the inverse of EncodeProblem.
func (x *OptimizeRequest_Problem) Decode() search.Problem {
	return search.Problem{
		Replications: int(x.Replications), Seed: x.Seed, Starts: Each(x.Starts, (*Values).point),
		Axes: Each(x.Axes, func(a *Axis) search.Axis {
			return search.Axis{Name: a.Name, Min: a.Min, Max: a.Max, Floor: a.Floor, Ceiling: a.Ceiling, Step: a.Step, UserStep: a.UserStep}
		}),
	}
}

// EncodeRequest returns a request's message.
func EncodeRequest(r search.Request) *OptimizeResponse_Request {
	return &OptimizeResponse_Request{Point: r.Point, First: int64(r.First), Count: int64(r.Count)}
}

// Decode is the inverse of EncodeRequest.
func (x *OptimizeResponse_Request) Decode() search.Request {
	return search.Request{Point: x.Point, First: int(x.First), Count: int(x.Count)}
}

// EncodeSample returns a sample's message.
func EncodeSample(s search.Sample) *OptimizeRequest_Sample {
	return &OptimizeRequest_Sample{Objective: s.Objective, Slack: Each(s.Slack, EncodeValues)}
}

// Decode is the inverse of EncodeSample.
func (x *OptimizeRequest_Sample) Decode() search.Sample {
	return search.Sample{Objective: x.Objective, Slack: Each(x.Slack, (*Values).GetValues)}
}

// EncodeProposal returns a proposal's message.
func EncodeProposal(p search.Proposal) *OptimizeResponse_Proposal {
	return &OptimizeResponse_Proposal{Finalists: Each(p.Finalists, EncodeValues), Figures: p.Figures, Remark: p.Remark}
}

// Decode is the inverse of EncodeProposal.
func (x *OptimizeResponse_Proposal) Decode() search.Proposal {
	return search.Proposal{Finalists: Each(x.Finalists, (*Values).point), Figures: x.Figures, Remark: x.Remark}
}

// EncodeContest returns the message that starts a selector.
func EncodeContest(selector string, options map[string]string, contest search.Contest) *SelectRequest_Contest {
	return &SelectRequest_Contest{Selector: selector, Options: options, Earlier: Each(contest.Earlier, func(s stats.Summary) *SelectRequest_Summary {
		return &SelectRequest_Summary{Count: int64(s.Count), Mean: s.Mean, Squares: s.Squares}
	})}
}

// Decode is the inverse of EncodeContest.
func (x *SelectRequest_Contest) Decode() search.Contest {
	return search.Contest{Earlier: Each(x.Earlier, func(s *SelectRequest_Summary) stats.Summary {
		return stats.Summary{Count: int(s.Count), Mean: s.Mean, Squares: s.Squares}
	})}
}

// EncodeDraw returns a draw's message.
func EncodeDraw(d search.Draw) *SelectResponse_Draw {
	return &SelectResponse_Draw{Candidate: int64(d.Candidate), First: int64(d.First), Count: int64(d.Count), Independent: d.Independent}
}

// Decode is the inverse of EncodeDraw.
func (x *SelectResponse_Draw) Decode() search.Draw {
	return search.Draw{Candidate: int(x.Candidate), First: int(x.First), Count: int(x.Count), Independent: x.Independent}
}

// EncodeSelection returns a selection's message.
func EncodeSelection(s search.Selection) *SelectResponse_Selection {
	return &SelectResponse_Selection{
		Winner: int64(s.Winner), Probability: s.Probability, Indifference: s.Indifference, Exhausted: s.Exhausted, Remark: s.Remark,
	}
}

// Decode is the inverse of EncodeSelection.
func (x *SelectResponse_Selection) Decode() search.Selection {
	return search.Selection{
		Winner: int(x.Winner), Probability: x.Probability, Indifference: x.Indifference, Exhausted: x.Exhausted, Remark: x.Remark,
	}
}
