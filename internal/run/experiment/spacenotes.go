package experiment

import (
	"fmt"
	"strings"

	"github.com/restock-sim/restock/plugins/sdk"
)

// edgeNotes says which of the settings lie on a bound that only the user has set.
func (s *buyerSpace) edgeNotes(settings sdk.Params) (notes []string) {
	perPeriod := !s.item.Continuous
	for _, d := range s.Dimensions {
		parameter := s.parameter(d.Name)
		bound := s.bounds[d.Name]
		value := settings[s.choice.Prefix+d.Name]
		near := d.Grain() * (1 - tinyShare)
		lowest := parameter.Check(value-d.Grain()) != nil || d.Name == sdk.ReviewPeriodName && perPeriod && value <= 1
		side := ""
		if bound.Min != nil && value-*bound.Min < near && !lowest {
			side = "lower"
		} else if bound.Max != nil && *bound.Max-value < near && parameter.Check(value+d.Grain()) == nil {
			side = "upper"
		}
		if side != "" {
			notes = append(notes, fmt.Sprintf(
				"%s = %v lies on the %s edge of search.bounds; a wider bound may find a better setting.",
				s.choice.Prefix+d.Name, value, side))
		}
	}
	return notes
}

// guessNotes says where the box rests on nothing that the policy or the user has said, which is also how a
// misspelt variable of a formula shows.
func (s *buyerSpace) guessNotes(compared bool) (notes []string) {
	whole := s.item.WholeUnits
	var fine []string
	for _, d := range s.Dimensions {
		parameter := s.parameter(d.Name)
		_, given := s.choice.Params[d.Name]
		_, bounded := s.bounds[d.Name]
		if _, suggested := s.suggestion(parameter); suggested {
			continue
		}
		if !given && !bounded {
			notes = append(notes, fmt.Sprintf(
				"%s has no value and no bounds, so it was searched from %.6g to %.6g. It is %s.",
				s.choice.Prefix+d.Name, d.Min, d.Max, parameter.Meaning))
		}
		if compared && whole && d.Step < 1 && !d.UserStep {
			fine = append(fine, d.Name)
		}
	}
	if fine != nil {
		notes = append(notes, fmt.Sprintf(
			"%s was searched in fractions of %s, and the stock policies in whole units; "+
				"to compare like with like, give steps in search.bounds.",
			s.policy.Name, strings.Join(fine, " and ")))
	}
	return notes
}
