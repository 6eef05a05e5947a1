package effects

import (
	"context"
	"maps"
	"math"
	"slices"
	"sync"
)

// A prior is what the catalogue says of an item's coefficients, from the start of a period on.
type prior struct {
	Period int
	Groups map[string]normal // under "", for an item of no group that is known
}

// A normal is a distribution of coefficients that are independent.
type normal struct{ Means, Variances []float64 }

// A learner takes the items of a sample through their history side by side.
type learner struct {
	model   *Model
	items   []*regression
	workers int
	groups  []string
	// How far the catalogue's coefficients lie from 0, the groups' from those, and the items' from their group's.
	ofCatalogue, ofGroups, ofItems []float64
}

// priorsInYear is how often the priors are learnt again. They also are as soon as a term has first been seen.
const priorsInYear = 13

// Learn works out the model's priors from a sample, on so many cores, and returns what Fit would for each item.
func (m *Model) Learn(ctx context.Context, sample []History, workers int) []*Fit {
	l := &learner{model: m, workers: workers, items: make([]*regression, len(sample))}
	m.FirstSeen = slices.Repeat([]int{-1}, len(termsOf(m.Drivers)))
	l.each(func(i int) { l.items[i] = m.follow(sample[i]) })
	groups := map[string]bool{"": true}
	for _, history := range sample {
		groups[history.Group] = true
	}
	l.groups = slices.Sorted(maps.Keys(groups))
	l.ofCatalogue = m.usualEffects()
	l.ofItems = usualDifferences(make([]float64, m.size()))
	l.ofGroups = l.ofItems

	stride := max(1, int(math.Round(m.Year/priorsInYear)))
	for t := 0; ctx.Err() == nil; t++ {
		if isNew := l.seeTerms(t - 1); isNew || t%stride == 0 {
			m.Priors = append(m.Priors, l.prior(t))
			l.each(func(i int) { l.items[i].adopt(&m.Priors[len(m.Priors)-1]) })
		}
		if t == len(sample[0].Sales) {
			break
		}
		l.each(func(i int) { l.items[i].observe() })
	}
	fits := make([]*Fit, len(sample))
	for i, item := range l.items {
		fits[i] = item.fit
	}
	return fits
}

// each calls a function for every item, on the learner's cores.
func (l *learner) each(do func(item int)) {
	const leastShare = 64 // items that are worth a goroutine
	share := max(leastShare, (len(l.items)+l.workers-1)/l.workers)
	var group sync.WaitGroup
	for first := 0; first < len(l.items); first += share {
		group.Go(func() {
			for i := first; i < min(first+share, len(l.items)); i++ {
				do(i)
			}
		})
	}
	group.Wait()
}

// seeTerms records the terms that were first seen in a period, and reports whether there are any.
func (l *learner) seeTerms(period int) (isNew bool) {
	for term, first := range l.model.FirstSeen {
		hasSeen := func(r *regression) bool { return r.evidence.precision.row(term)[term] > 0 }
		if first < 0 && slices.ContainsFunc(l.items, hasSeen) {
			l.model.FirstSeen[term] = period
			isNew = true
		}
	}
	return isNew
}

// prior passes the items' evidence up to their groups and the catalogue, and the beliefs down again. Sums go in the
// items' order, whichever core has worked on them.
func (l *learner) prior(period int) prior {
	size := l.model.size()
	items := make([]belief, len(l.items))
	l.each(func(i int) { items[i] = l.items[i].evidence.believe(l.items[i].weight(), l.ofItems) })
	ofGroup := map[string]evidence{}
	for _, group := range l.groups {
		ofGroup[group] = newEvidence(size)
	}
	for i, item := range items {
		item.tell(ofGroup[l.items[i].history.Group])
	}
	all := ofGroup[""] // the items of no group lie around the catalogue itself
	groups := map[string]belief{}
	for _, group := range l.groups[1:] {
		groups[group] = ofGroup[group].believe(1, l.ofGroups)
		groups[group].tell(all)
	}
	catalogue := all.believe(1, l.ofCatalogue)

	var fromZero, fromCatalogue, fromGroup differences
	means := map[string][]float64{"": fromZero.settle(catalogue, make([]float64, size))}
	for _, group := range l.groups[1:] {
		means[group] = fromCatalogue.settle(groups[group], means[""])
	}
	for i, item := range items {
		fromGroup.settle(item, means[l.items[i].history.Group])
	}
	l.ofCatalogue = fromZero.variances(l.model.usualEffects(), usualEffectItems)
	l.ofGroups = fromCatalogue.variances(usualDifferences(means[""]), usualDifferenceItems)
	l.ofItems = fromGroup.variances(usualDifferences(means[""]), usualDifferenceItems)

	p := prior{Period: period, Groups: map[string]normal{}}
	for _, group := range l.groups {
		variances := slices.Clone(l.ofItems)
		for i := range variances {
			variances[i] += catalogue.covariance.row(i)[i]
			if group != "" {
				variances[i] += groups[group].covariance.row(i)[i]
			}
		}
		p.Groups[group] = normal{means[group], variances}
	}
	return p
}

// usualEffects returns the variance of each coefficient of a catalogue that has shown nothing.
func (m *Model) usualEffects() (variances []float64) {
	const (
		mainEffect = 0.7 // a promotion may well double the sales
		sideEffect = 0.2
		priceScale = 3 // elasticities of 2 are common
	)
	for _, term := range termsOf(m.Drivers) {
		sd := sideEffect
		if term.timing == during {
			sd = mainEffect
		}
		if m.Drivers[term.driver].Kind == Price {
			sd *= priceScale
		}
		variances = append(variances, sd*sd)
	}
	return append(variances, slices.Repeat([]float64{mainEffect * mainEffect}, m.Cycle)...)
}

// The usual variances count as so many items. That of the effects counts for little, so that one which the evidence
// does not bear out is soon drawn close to 0.
const (
	usualEffectItems     = 0.05
	usualDifferenceItems = 2
)

// usualDifferences returns the variances by which items differ, until they have shown it. Larger effects differ more.
func usualDifferences(means []float64) (variances []float64) {
	const least, share = 0.1, 0.25
	for _, mean := range means {
		variances = append(variances, least*least+share*share*mean*mean)
	}
	return variances
}

// differences gather how far some coefficients lie from those that they are drawn towards.
type differences struct {
	squares []float64
	counts  []float64 // each counts as far as its own evidence has settled it
}

// settle returns a belief's coefficients, given those that they lie around, and counts them in.
func (d *differences) settle(b belief, around []float64) []float64 {
	if d.squares == nil {
		d.squares = make([]float64, len(around))
		d.counts = make([]float64, len(around))
	}
	mean := b.mean(around)
	for i := range mean {
		d.squares[i] += (mean[i] - around[i]) * (mean[i] - around[i])
		d.counts[i] += max(0, 1-b.covariance.row(i)[i]/b.variances[i])
	}
	return mean
}

// variances takes a step towards the likeliest variances (MacKay, 1992), from usual ones that count as so many.
func (d *differences) variances(usual []float64, count float64) []float64 {
	for i := range d.squares {
		usual[i] = (d.squares[i] + count*usual[i]) / (d.counts[i] + count)
	}
	return usual
}
