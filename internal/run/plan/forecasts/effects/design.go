package effects

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"
)

// A timing says when a driver acts.
type timing int

const (
	during   timing = iota
	starting        // in the period in which it rises, on top of during
	before          // in the period before it rises; for an event of a daily history, in the week before
	after           // in the period in which it falls
	timings
)

// A term is one way in which a driver can move demand. Each has a coefficient.
type term struct {
	driver int
	timing timing
}

func termsOf(drivers []Driver) (terms []term) {
	for d, driver := range drivers {
		times := []timing{during, starting, before, after}
		switch driver.Kind {
		case Event:
			times = []timing{during, before}
		case Closure:
			times = []timing{before, after}
		default:
		}
		for _, time := range times {
			terms = append(terms, term{d, time})
		}
	}
	return terms
}

// A design has the values of an item's terms in each period. Most are 0, and are left out.
type design struct {
	drivers []Driver
	terms   []term
	starts  []int32 // of each period's entries; the last period stands for all later ones
	entries []entry

	used       []bool    // by driver: it is not always 0
	firstShare []float64 // by driver: the share of its time in which it is starting
}

type entry struct {
	term  int32
	value float32
}

// daysInWeek is the longest that an event casts its shadow before.
const daysInWeek = 7

func (m *Model) design(tracks []Track) *design {
	d := &design{
		drivers: m.Drivers, terms: termsOf(m.Drivers),
		used: make([]bool, len(m.Drivers)), firstShare: make([]float64, len(m.Drivers)),
	}
	periods := 0
	for _, track := range tracks {
		if count := len(track.Periods); count > 0 {
			periods = max(periods, track.Periods[count-1]+3) // its last, the one after, and a plain one
		}
	}
	runUp := 1
	if m.Cycle > 0 && m.Year > float64(daysInWeek*m.Cycle) {
		runUp = m.Cycle
	}
	values := make([][]float64, len(m.Drivers))
	for i, track := range tracks {
		values[i] = track.dense(periods+runUp, m.Drivers[i].Kind == Price)
		floats.Scale(1/cmp.Or(m.Drivers[i].Unit, 1), values[i])
		d.used[i] = len(track.Periods) > 0
	}
	sums := make([][timings]float64, len(m.Drivers))
	for t := range periods {
		d.starts = append(d.starts, int32(len(d.entries)))
		for i, term := range d.terms {
			if !d.used[term.driver] {
				continue
			}
			reach := 1
			if m.Drivers[term.driver].Kind == Event {
				reach = runUp
			}
			if value := term.timing.of(values[term.driver], t, reach); value != 0 {
				d.entries = append(d.entries, entry{int32(i), float32(value)})
				sums[term.driver][term.timing] += math.Abs(value)
			}
		}
	}
	for i, sum := range sums {
		d.firstShare[i] = 1 // a price is cut from the usual one
		if m.Drivers[i].Kind != Price && sum[during] > 0 {
			d.firstShare[i] = min(1, sum[starting]/sum[during])
		}
	}
	return d
}

// dense returns the values of so many periods. Those that the track lacks are 0, or else as the one before.
func (track Track) dense(periods int, lasts bool) []float64 {
	values := make([]float64, periods)
	next := 0
	for t := range values {
		switch {
		case next < len(track.Periods) && track.Periods[next] == t:
			values[t] = track.Values[next]
			next++
		case lasts && t > 0:
			values[t] = values[t-1]
		}
	}
	return values
}

// of returns a term's value in a period. What comes before a rise grows evenly over so many periods.
func (time timing) of(values []float64, t, reach int) float64 {
	switch time {
	case starting:
		return max(0, values[t]-values[max(0, t-1)])
	case after:
		return max(0, values[max(0, t-1)]-values[t])
	case before:
		for ahead := range reach {
			if rise := values[t+1+ahead] - values[t]; rise > 0 {
				return rise * float64(reach-ahead) / float64(reach)
			}
		}
		return 0
	default:
		return values[t]
	}
}

func (d *design) at(period int) []entry {
	last := len(d.starts) - 1
	switch {
	case last < 0:
		return nil
	case period >= last:
		return d.entries[d.starts[last]:]
	}
	return d.entries[d.starts[period]:d.starts[period+1]]
}

// mostLogLift keeps a lift within a factor of about 150, whatever a mistyped price or amount would make of it.
const mostLogLift = 5

func (d *design) lift(period int, coefficients []float64) float64 {
	sum := 0.0
	for _, e := range d.at(period) {
		sum += float64(e.value) * coefficients[e.term]
	}
	if sum == 0 {
		return 1
	}
	return math.Exp(min(max(sum, -mostLogLift), mostLogLift))
}
