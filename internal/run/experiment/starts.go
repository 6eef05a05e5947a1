package experiment

import (
	"context"
	"maps"

	"github.com/restock-sim/restock/plugins/sdk"
)

// askForStarts keeps the settings that the policy offers, each completed by the start of the ranges.
func (s *buyerSpace) askForStarts(ctx context.Context) error {
	offers, err := s.guide.Starts(ctx, s.Fixed)
	// An optional parameter that is neither searched nor given takes the value that the first offer has for it.
	for _, parameter := range s.policy.Parameters {
		if _, settled := s.start[parameter.Name]; settled || len(offers) == 0 {
			continue
		}
		if value, ok := offers[0][parameter.Name]; ok {
			s.fix(parameter.Name, value)
		}
	}
	for _, offer := range offers {
		s.offered = append(s.offered, completed(offer, s.start))
	}
	return err
}

// offer returns one of the policy's offers or, past the last, the start of the ranges.
func (s *buyerSpace) offer(number int) sdk.Params {
	if number < len(s.offered) {
		return s.offered[number]
	}
	return s.start
}

// completed returns the defaults with the values that an offer has for them. Its other names are passed over.
func completed(offer, defaults sdk.Params) sdk.Params {
	setting := maps.Clone(defaults)
	for name := range defaults {
		if value, ok := offer[name]; ok {
			setting[name] = value
		}
	}
	return setting
}
