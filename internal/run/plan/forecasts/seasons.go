package forecasts

import "slices"

// A season is one view of an item's seasons: the product of the indices of some cycles.
type season []factor

type factor struct {
	cycle
	indices []float64
	items   float64 // whose evidence the indices are worth, roughly
}

func (s season) at(period, now int) float64 {
	index := 1.0
	for i := range s {
		index *= s[i].at(s[i].indices, period, now)
	}
	return index
}

// peak returns how far a period, or one that its peak could drift from, lies above the mean, over the number of
// cycles that have shown it. That is the part of the forecast that rests on few sightings.
func (s season) peak(period, now int) (peak float64) {
	for i := range s {
		f := &s[i]
		highest := 1.0
		for near := max(0, period-f.drift); near <= period+f.drift; near++ {
			highest = max(highest, f.at(f.indices, near, now))
		}
		peak += (highest - 1) / float64(max(1, now/f.periods))
	}
	return peak
}

// halfOwnView is the place among an item's seasons of the mean of its own and the pooled one.
const halfOwnView = 2

// seasons returns the views of an item's seasons. Every item of a pool has the same list: none; the catalogue's; the
// mean of its own and the pooled one; its own; the year's smoothed or, for days, its own weekdays with the year, the
// month or both; and its group's, if the catalogue has groups.
func (p *Pool) seasons(series *adjusted) []season {
	const fewItems = 4 // an index with half the noise of an item's own is worth as many items
	seasons := []season{nil}
	cycles := p.Calendar.cycles()
	if cycles == nil {
		return seasons
	}
	view := func(c int, indices []float64, items float64) season {
		return season{{cycles[c], indices, min(items, float64(p.Items))}}
	}
	pooled := p.Indices[""]
	similar, grouped := p.Indices[series.Group]
	if !grouped {
		similar = pooled
	}
	own := indices(cycles[0].tallies(series), similar[0])
	seasons = append(seasons,
		view(0, pooled[0], float64(p.Items)), view(0, halfWay(own, similar[0]), fewItems), view(0, own, 1))
	if len(cycles) > 1 {
		year := view(1, indices(cycles[1].tallies(series), similar[1]), fewItems)
		if p.Calendar.PeriodsInWeek == 0 {
			seasons = append(seasons, year)
		} else {
			week := view(0, own, 1)
			month := view(2, pooled[2], float64(p.Items))
			seasons = append(seasons, slices.Concat(week, year), slices.Concat(week, month),
				slices.Concat(week, month, view(1, pooled[1], float64(p.Items))))
		}
	}
	if len(p.Indices) > 1 {
		seasons = append(seasons, view(0, similar[0], fewItems))
	}
	return seasons
}

func halfWay(a, b []float64) []float64 {
	mean := make([]float64, len(a))
	for i := range mean {
		mean[i] = (a[i] + b[i]) / 2
	}
	return mean
}
