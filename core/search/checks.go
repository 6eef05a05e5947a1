package search

// A Scan says how far the driver itself looks along one dimension, whatever the optimizer does.
type Scan struct {
	// Reach is how far to look from the best point, on a log scale. With 0 the scan spans the box.
	Reach float64
	// Landmarks are further values to try, at which the objective may dip or jump.
	Landmarks []float64
	// Profile means that each value may be a basin of its own, so the other parameters are fitted to each.
	Profile bool
	// FineStep, if above 0, is a step finer than the axis's own. The driver tries whether it would gain.
	FineStep float64
}

// Checks are what the driver did and found beyond the optimizer's finalists.
type Checks struct {
	Probes int                   // the settings that it rated and the optimizer had not
	Spans  map[string][2]float64 // the least and the greatest value of each parameter among those
	Basins int                   // how many of them a local search went on from
	// Unscanned means that a scan was to reach beyond the box, and that the budget did not pay for it.
	Unscanned bool
	// Improving means that the budget ended while the objective was still falling.
	Improving bool
	// ProvenOn is the number of replications on which the winner met the constraints with confidence. It is 0
	// if the winner is feasible only in that nothing shows the opposite.
	ProvenOn int
	Unproven Settings // cheaper than the winner, and perhaps feasible; may be nil
	Finer    Settings // better than the winner, on the fine steps; may be nil

	Failures     int           // the settings that the simulation could not take
	FirstFailure *SettingError // of those; may be nil
}

// addProbe counts a setting, and widens the spans to hold it.
func (c *Checks) addProbe(space Space, settings Settings) {
	if c.Spans == nil {
		c.Spans = map[string][2]float64{}
	}
	c.Probes++
	for _, d := range space.Dimensions {
		value := settings[d.Name]
		span, known := c.Spans[d.Name]
		if !known {
			span = [2]float64{value, value}
		}
		c.Spans[d.Name] = [2]float64{min(span[0], value), max(span[1], value)}
	}
}

const (
	// materialGain is the share of the objective that is worth telling the user about. It is the stock
	// selectors' default indifference.
	materialGain = 0.002
	// gainConfidence is how sure a gain must be to overrule the optimizer.
	gainConfidence = 0.99
)
