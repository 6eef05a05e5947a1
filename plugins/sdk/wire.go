package sdk

import (
	"cmp"

	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

func encodeDescription(d Description) *protocol.Component {
	return &protocol.Component{
		Kind: string(d.Kind), Name: d.Name, Summary: d.Summary,
		Parameters: protocol.Each(d.Parameters, encodeParameter), Options: protocol.Each(d.Options, encodeParameter),
	}
}

// DecodeDescription is for hosts.
func DecodeDescription(x *protocol.Component) Description {
	return Description{Kind(x.Kind), x.Name, x.Summary, protocol.Each(x.Parameters, decodeParameter), protocol.Each(x.Options, decodeParameter)}
}

func encodeParameter(p Parameter) *protocol.Parameter {
	return &protocol.Parameter{
		Name: p.Name, Meaning: p.Meaning, Type: string(p.Type), Min: p.Min, Max: p.Max, Positive: p.Positive,
		NotBelow: p.NotBelow, DefaultValue: p.Default, Optional: p.Optional, Choices: p.Choices, Example: p.Example,
	}
}

func decodeParameter(x *protocol.Parameter) Parameter {
	return Parameter{x.Name, x.Meaning, cmp.Or(Type(x.Type), Number), x.Min, x.Max, x.Positive, x.NotBelow, x.DefaultValue, x.Optional, x.Choices, x.Example}
}

func encodeRange(r Range) *protocol.Range {
	return &protocol.Range{Name: r.Name, Min: r.Min, Start: r.Start, Max: r.Max, Step: r.Step, Follows: r.Follows, Slope: r.Slope}
}

// DecodeConfiguration is for hosts.
func DecodeConfiguration(x *protocol.Configuration) ([]Parameter, []Range) {
	return protocol.Each(x.GetParameters(), decodeParameter), protocol.Each(x.GetRanges(), func(r *protocol.Range) Range {
		return Range{r.Name, r.Min, r.Start, r.Max, r.Step, r.Follows, r.Slope}
	})
}
