package search

// incumbent is the best point so far, which stands in when an optimizer does not finish.
type incumbent struct {
	point  Point
	number int // in the cache
	sample Sample
}

// updateIncumbent compares a point with the incumbent, on the same replications if the incumbent has run them.
// If not, the later sample wins unless it is the smaller: methods work their way to the optimum.
func (s *subjectSearch) updateIncumbent(point Point, trial Trial, sample Sample) {
	number := s.cache.number(trial.Settings)
	if s.cache.failures.of[number] != nil {
		return
	}
	if s.incumbent.point != nil && number != s.incumbent.number {
		held, shared := s.cache.lookUp(s.incumbent.number, trial.First, trial.Count)
		if !shared {
			held = s.incumbent.sample
		}
		if sample.Merit() >= held.Merit() && (shared || trial.Count < len(held.Objective)) {
			return
		}
	}
	s.incumbent = incumbent{point, number, sample}
}

// progressPercent is the replications at one step of the progress, in percent of those at the step before. That
// keeps about a hundred steps for each tenfold growth.
const progressPercent = 102

// recordProgress adds the incumbent to the progress, if enough replications have passed since the last step.
func (s *subjectSearch) recordProgress() {
	used := *s.cache.used - s.usedBefore
	last := len(s.Progress) - 1
	if s.incumbent.point != nil && (last < 0 || used > s.Progress[last].Used*progressPercent/100) {
		s.Progress = append(s.Progress, Step{used, s.cache.seen[s.incumbent.number].Mean})
		s.incumbents = append(s.incumbents, s.incumbent.point)
	}
}

func (s *subjectSearch) orIncumbent(finalists, starts []Point) []Point {
	switch {
	case len(finalists) > 0:
		return finalists
	case s.incumbent.point != nil:
		return []Point{s.incumbent.point}
	}
	return starts[:1]
}
