package search

const (
	// An optimizer that leaves less than this share of its budget counts as stopped by the budget.
	unspentShare = 0.25
	// It is still improving if its result beats the incumbent that it had after this share of its replications.
	earlierShare = 0.6
)

// An incumbent is a noisy choice among the points of a round, so a small gain over it means nothing. Under
// constraints it also tends to lie well inside their boundary.
const (
	leastLateGain            = 0.01
	leastConstrainedLateGain = 0.05
)

// checkImproving finds out whether an optimizer that has used up its budget was still gaining at the end.
func (s *subjectSearch) checkImproving(r rater, best Point) error {
	if !s.stoppedByBudget || len(s.Progress) == 0 {
		return nil
	}
	from := s.Progress[0].Used
	cutoff := from + int(earlierShare*float64(s.Progress[len(s.Progress)-1].Used-from))
	earlier := s.incumbents[0]
	for i, step := range s.Progress {
		if step.Used <= cutoff {
			earlier = s.incumbents[i]
		}
	}
	const checkShare = 0.2
	r = r.part(checkShare).fresh().affording(2, s.plan.Replications)
	rated, err := r.rate(best, earlier)
	if err == nil {
		lateGain := leastLateGain
		if s.cache.subject.Constraints > 0 {
			lateGain = leastConstrainedLateGain
		}
		s.Checks.Improving = rated[0].clearlyBelow(rated[1], lateGain)
	}
	return err
}
