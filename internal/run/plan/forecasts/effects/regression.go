package effects

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A regression goes through one item's history. Its coefficients are those of the drivers' terms, and then one for each
// period of the cycle.
type regression struct {
	model   *Model
	history History
	now     int
	fit     *Fit

	coefficients []float64
	covariance   square
	evidence     evidence // as if the demand were Poisson
	fadedAt      int

	// The level is sold/exposure. Both are sums that fade, and usual is the mean of the terms over the same time.
	sold, exposure float64
	usual          []float64

	scatter    scatter
	fractional bool

	terms, contrast, gain []float64 // room to work in
}

const (
	evidenceYears = 3   // over which evidence fades
	levelMemories = 0.5 // the same for the level, in multiples of the model's memory
	outlier       = 3   // the surprise, in sds, beyond which a period counts for less
)

func (m *Model) size() int { return len(termsOf(m.Drivers)) + m.Cycle }

func (m *Model) follow(history History) *regression {
	size := m.size()
	vector := func() []float64 { return make([]float64, size) }
	fit := &Fit{Demand: slices.Clone(history.Sales), design: m.design(history.Tracks), firstSeen: m.FirstSeen}
	return &regression{
		model: m, history: history, evidence: newEvidence(size),
		fit:          fit,
		coefficients: vector(), usual: vector(), terms: vector(), contrast: vector(), gain: vector(),
	}
}

// weight returns what the item's evidence counts for.
func (r *regression) weight() float64 { return 1 / r.scatter.dispersion() }

// adopt works out the coefficients anew under a prior. Older evidence fades, since effects change.
func (r *regression) adopt(p *prior) {
	keep := math.Exp(-float64(r.now-r.fadedAt) / (evidenceYears * r.model.Year))
	floats.Scale(keep, r.evidence.precision.cells)
	floats.Scale(keep, r.evidence.pull)
	r.fadedAt = r.now
	group, known := p.Groups[r.history.Group]
	if !known {
		group = p.Groups[""]
	}
	belief := r.evidence.believe(r.weight(), group.Variances)
	r.covariance = belief.covariance
	change := belief.mean(group.Means)
	floats.Sub(change, r.coefficients)
	r.move(1, change)
	r.publish()
}

// move changes the coefficients by a multiple of a vector. The level's exposure follows.
func (r *regression) move(multiple float64, change []float64) {
	floats.AddScaled(r.coefficients, multiple, change)
	r.exposure *= math.Exp(multiple * floats.Dot(r.usual, change))
}

// publish keeps the drivers' coefficients for the periods from now on, unless they have hardly changed.
func (r *regression) publish() {
	const leastChange = 0.01
	current := r.coefficients[:len(r.fit.design.terms)]
	if count := len(r.fit.estimates); count == 0 ||
		floats.Distance(current, r.fit.estimates[count-1].coefficients, math.Inf(1)) > leastChange {
		r.fit.estimates = append(r.fit.estimates, estimate{r.now, slices.Clone(current)})
	}
}

// observe takes in the period that ends.
func (r *regression) observe() {
	if sales := r.history.Sales[r.now]; !math.IsNaN(sales) && (sales > 0 || r.sold > 0) {
		r.fractional = r.fractional || sales != math.Floor(sales)
		r.learnFrom(sales)
	}
	r.fit.Lifts = append(r.fit.Lifts, r.fit.design.lift(r.now, r.coefficients))
	r.now++
	r.publish()
}

func (r *regression) learnFrom(sales float64) {
	clear(r.terms)
	for _, e := range r.fit.design.at(r.now) {
		r.terms[e.term] = float64(e.value)
	}
	if cycle := r.model.Cycle; cycle > 0 {
		r.terms[len(r.terms)-cycle+r.now%cycle] = 1
	}
	demand, doubt := r.demandGiven(sales)
	r.fit.Demand[r.now] = demand
	r.scatter.sell(demand)
	if r.sold > 0 {
		r.update(demand, doubt)
	}

	exposure := r.periodExposure()
	share := exposure / (r.exposure + exposure)
	floats.Scale(1-share, r.usual)
	floats.AddScaled(r.usual, share, r.terms)
	keep := 1 - 1/(levelMemories*r.model.Memory)
	r.sold = keep * (r.sold + demand)
	r.exposure = keep * (r.exposure + exposure)
}

// periodExposure returns the period's expected demand, as a multiple of the level.
func (r *regression) periodExposure() float64 {
	const widest = 2 * mostLogLift
	return r.history.Open(r.now) * math.Exp(min(max(floats.Dot(r.terms, r.coefficients), -widest), widest))
}

// update learns from a demand, whose own variance is doubt. Given the sum of that and the recent sales, its share is
// binomial whatever the level is. The log-odds of that share move with the contrast between the period's terms and the
// usual ones, so this is a step of a logistic regression, taken at its mode.
func (r *regression) update(demand, doubt float64) {
	floats.SubTo(r.contrast, r.terms, r.usual)
	r.covariance.times(r.gain, r.contrast)
	uncertainty := max(0, floats.Dot(r.gain, r.contrast)) // of the log-odds
	weight := r.weight()
	odds := r.periodExposure() / r.exposure
	shift, surprise, information := mode(demand, r.sold+demand, odds, uncertainty*weight)
	doubt /= (1 + odds) * (1 + odds)

	unexplained := surprise*surprise*(1+uncertainty*weight*information) + doubt
	most := outlier * outlier * max(information, 1/weight) / weight // one sale of the usual size is no outlier
	trust := 1.0
	if unexplained > most {
		trust = math.Sqrt(most / unexplained) // an outlier counts as Huber has it
	}
	r.scatter.observe(trust*unexplained, information, 2*r.model.Memory)

	information = max(0, information-doubt*weight) // what a stockout has hidden teaches nothing (Louis, 1982)
	logOdds := floats.Dot(r.contrast, r.coefficients) + shift
	r.evidence.precision.addOuter(trust*information, r.contrast)
	floats.AddScaled(r.evidence.pull, trust*(information*logOdds+surprise), r.contrast)
	weight *= trust
	damping := weight / (1 + uncertainty*weight*information)
	r.move(damping*(information*shift+surprise), r.gain)
	r.covariance.addOuter(-damping*information, r.gain)
}

// mode returns the likeliest shift of the log-odds of a share, given that a part of a total has been seen, and a prior
// variance of the shift. It also returns the slope and the curvature of the log-likelihood there.
func mode(part, total, odds, variance float64) (shift, slope, curvature float64) {
	const mostSteps, longestStep, precision = 12, 1, 0.02
	for step := 0; ; step++ {
		share := odds / (1 + odds)
		slope = part - total*share
		curvature = total * share * (1 - share)
		change := (variance*slope - shift) / (1 + variance*curvature)
		if math.Abs(change) < precision || step == mostSteps {
			return shift, slope, curvature
		}
		change = min(max(change, -longestStep), longestStep)
		shift += change
		odds *= math.Exp(change)
	}
}

// A scatter follows an item's dispersion: the variance of its demand over its mean.
type scatter struct{ squares, information, count, sales, units float64 }

func (s *scatter) sell(demand float64) {
	if demand > 0 {
		s.sales++
		s.units += demand
	}
}

func (s *scatter) observe(square, information, memory float64) {
	keep := 1 - 1/memory
	s.squares = keep*s.squares + square
	s.information = keep*s.information + information
	s.count = keep*s.count + 1
}

// dispersion starts from a share of the mean sale, which counts as one period and gives way as the history grows.
func (s *scatter) dispersion() float64 {
	const firstShare = 0.2
	if s.sales == 0 {
		return 1
	}
	first := firstShare * s.units / s.sales
	if s.information == 0 {
		return first
	}
	return (s.count*s.squares/s.information + first/math.Sqrt(s.sales)) / (s.count + 1)
}
