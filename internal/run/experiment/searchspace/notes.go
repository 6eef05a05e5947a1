package searchspace

import (
	"fmt"
	"math"
	"strings"

	"github.com/restock-sim/restock/internal/run/experiment/binding"
	"github.com/restock-sim/restock/plugins/sdk"
)

// EdgeNotes says which of the settings lie on a bound that only the user has set.
func (s *Space) EdgeNotes(settings sdk.Params) []string {
	return s.eachPart(func(part *buyerSpace) []string { return part.edgeNotes(settings) })
}

// UnorderableNotes names each size of an order that the supplier does not sell. A search ends on one only if the
// user's own bounds or values leave it no choice.
func (s *Space) UnorderableNotes(settings sdk.Params) []string {
	return s.eachPart(func(part *buyerSpace) []string { return part.unorderableNotes(settings) })
}

// eachPart gathers the notes of all parts, of which it keeps the first few.
func (s *Space) eachPart(notesOf func(*buyerSpace) []string) (notes []string) {
	const mostNotes = 10
	for _, part := range s.parts {
		if len(notes) < mostNotes {
			notes = append(notes, notesOf(part)...)
		}
	}
	return notes
}

func (s *buyerSpace) edgeNotes(settings sdk.Params) (notes []string) {
	for _, d := range s.Dimensions {
		parameter := s.parameter(d.Name)
		bound := s.bounds[d.Name]
		value := settings[s.Choice.Prefix+d.Name]
		near := d.Grain() * (1 - tinyShare)
		everyPeriod := d.Name == sdk.ReviewPeriodName && !s.Item.Continuous && value <= 1
		lowest := parameter.Check(value-d.Grain()) != nil || everyPeriod
		side := ""
		if bound.Min != nil && value-*bound.Min < near && !lowest {
			side = "lower"
		} else if bound.Max != nil && *bound.Max-value < near && parameter.Check(value+d.Grain()) == nil {
			side = "upper"
		}
		if d.Name == sdk.ReviewPeriodName && d.Least == s.shortestReview() && value-d.Least < near && side == "" &&
			s.Item.Continuous {
			notes = append(notes, fmt.Sprintf("%s = %v is the shortest that a search tries, with about two reviews "+
				"for each customer; for a shorter one, give it a min in search.bounds.", s.Choice.Prefix+d.Name, value))
		}
		if side != "" {
			notes = append(notes, fmt.Sprintf(
				"%s = %v lies on the %s edge of search.bounds; a wider bound may find a better setting.",
				s.Choice.Prefix+d.Name, value, side))
		}
	}
	return notes
}

func (s *buyerSpace) unorderableNotes(settings sdk.Params) (notes []string) {
	for _, name := range sdk.ParameterNames(s.Policy.Parameters) {
		value := settings[s.Choice.Prefix+name]
		nearest := binding.NearestOrder(s.Item.Rules, value)
		if binding.IsOrderSize(name) && value > 0 && math.Abs(nearest-value) > tinyShare*nearest {
			notes = append(notes, fmt.Sprintf(
				"%s = %v, which the scenario asks for, cannot be ordered under its rules, so each order is rounded. "+
					"The nearest that can is %.6g.", s.Choice.Prefix+name, value, nearest))
		}
	}
	return notes
}

// guessNotes says where the box rests on nothing that the policy or the user has said, which is also how a
// misspelt variable of a formula shows.
func (s *buyerSpace) guessNotes(compared bool) (notes []string) {
	var fine []string
	for _, d := range s.Dimensions {
		parameter := s.parameter(d.Name)
		_, given := s.Choice.Params[d.Name]
		_, bounded := s.bounds[d.Name]
		if _, suggested := s.suggestion(parameter); suggested {
			continue
		}
		if !given && !bounded {
			notes = append(notes, fmt.Sprintf(
				"%s has no value and no bounds, so it was searched from %.6g to %.6g. It is %s.",
				s.Choice.Prefix+d.Name, d.Min, d.Max, parameter.Meaning))
		}
		if compared && s.Item.WholeUnits && d.Step < 1 && !d.UserStep {
			fine = append(fine, d.Name)
		}
	}
	if fine != nil {
		notes = append(notes, fmt.Sprintf(
			"%s was searched in fractions of %s, and the stock policies in whole units; "+
				"to compare like with like, give steps in search.bounds.",
			s.Policy.Name, strings.Join(fine, " and ")))
	}
	return notes
}
