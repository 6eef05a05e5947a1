package conditions

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/drivers"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/run/plan/forecasts/effects"
)

// This file puts together what the sales lines and the events say of each driver, for each item and period.

// A driver is the columns of one name, in all the tables.
type driver struct {
	drivers.Driver
	inLines  []column
	inEvents []column
	shared   cells // of the lines, if all items have the same values
}

// A column is a driver's place in one table.
type column struct {
	drivers.Driver
	place    int
	schedule *schedule // nil for the sales
}

// cells are a driver's values for one item. Those of a driver of names are 1 or 0, once for any event and once for
// each.
type cells map[cell]float64

type cell struct {
	period int
	event  string // in lower case, or ""
}

// each calls a function for the cells that one of the column's values fills in a period.
func (c column) each(period int, value float64, fill func(cell, float64)) {
	if c.Kind == drivers.Names && value > 0 {
		fill(cell{period, strings.ToLower(c.Events[int(value)-1])}, 1)
		value = 1
	}
	fill(cell{period: period}, value)
}

// findDrivers returns the drivers of all the tables, each once.
func (f *finder) findDrivers() (all []*driver) {
	named := func(own drivers.Driver) *driver {
		at := slices.IndexFunc(all, func(d *driver) bool {
			return spelling.Plain(d.Name) == spelling.Plain(own.Name) ||
				d.Kind == drivers.Open && own.Kind == drivers.Open
		})
		if at < 0 {
			at = len(all)
			all = append(all, &driver{Driver: drivers.Driver{Name: own.Name}})
		}
		all[at].Kind = max(all[at].Kind, own.Kind)
		all[at].Events = append(all[at].Events, own.Events...)
		return all[at]
	}
	for place, own := range f.Demand.Drivers {
		d := named(own)
		d.inLines = append(d.inLines, column{own, place, nil})
	}
	for _, s := range f.schedules {
		for place, own := range s.Drivers {
			d := named(own)
			d.inEvents = append(d.inEvents, column{own, place, s})
		}
	}
	return all
}

// cellsOf returns a driver's values for a series. A flag is on if any table says so, also of a kit or a predecessor.
// For a number, the sales count before the events, since they say what came about.
func (f *finder) cellsOf(d *driver, place int) cells {
	isNumber := d.Kind == drivers.Number || d.Kind == drivers.Price
	places := []int{place}
	if !isNumber {
		places = append(places, f.Sources(place)...)
	}
	all := cells{}
	add := func(more cells) {
		for at, value := range more {
			switch before, isKnown := all[at]; {
			case !isKnown || isNumber:
				all[at] = value
			case d.Kind == drivers.Open:
				all[at] = min(before, value)
			default:
				all[at] = max(before, value)
			}
		}
	}
	for _, place := range places {
		for _, c := range d.inEvents {
			add(f.eventCells(d, c, place))
		}
		if d.shared != nil {
			add(d.shared)
		} else {
			add(f.lineCells(d, place))
		}
	}
	return all
}

// lineCells returns the mean of a series' lines in each period. An event counts if any line names it.
func (f *finder) lineCells(d *driver, place int) cells {
	values, counts := cells{}, cells{}
	for _, c := range d.inLines {
		for _, mark := range f.Demand.Items[place].Marks {
			if int(mark.Driver) != c.place {
				continue
			}
			c.each(int(mark.Period), float64(mark.Value), func(at cell, value float64) {
				if d.Kind == drivers.Names {
					values[at] = max(values[at], value)
					return
				}
				counts[at]++
				values[at] += (value - values[at]) / counts[at]
			})
		}
	}
	if f.Clock.Period == calendar.Day {
		values.bridge()
	} else if d.Kind == drivers.Open {
		values.overUsual() // the lines of closed Sundays are part of every week
	}
	return values
}

const daysAWeek = 7

// bridge fills the days of less than a week between two equal values. A slow mover has no line on most days of its
// promotion, and would otherwise seem to sell whenever it is promoted.
func (c cells) bridge() {
	added := cells{}
	for at, value := range c {
		for ahead := 1; ahead <= daysAWeek; ahead++ {
			if _, isGiven := c[cell{period: at.period + ahead}]; !isGiven {
				continue
			}
			next, isSame := c[cell{at.period + ahead, at.event}]
			for between := 1; between < ahead && isSame && next == value; between++ {
				added[cell{at.period + between, at.event}] = value
			}
			break
		}
	}
	maps.Copy(c, added)
}

// overUsual turns shares into shares of their median.
func (c cells) overUsual() {
	if usual := quantile(slices.Collect(maps.Values(c)), half); usual > 0 {
		for at, share := range c {
			c[at] = min(1, share/usual)
		}
	}
}

// sharedCells returns the lines' values of a driver that is the same for all items, such as a holiday, or else nil.
// They then also hold for the items that have no line in a period.
func (f *finder) sharedCells(d *driver) cells {
	if d.inLines == nil || d.Kind == drivers.Price {
		return nil
	}
	values := map[int32]float32{}
	lastItem := map[int32]int{}
	isShown := false
	for place, series := range f.Demand.Items {
		for _, mark := range series.Marks {
			if int(mark.Driver) != d.inLines[0].place {
				continue
			}
			value, isKnown := values[mark.Period]
			if isKnown && value != mark.Value {
				return nil
			}
			isShown = isShown || isKnown && value != 0 && lastItem[mark.Period] != place
			values[mark.Period], lastItem[mark.Period] = mark.Value, place
		}
	}
	if !isShown || !f.areMarkedAlike(d.inLines[0], values) {
		return nil
	}
	shared := cells{}
	for period, value := range values {
		d.inLines[0].each(int(period), float64(value), func(at cell, value float64) { shared[at] = value })
	}
	return shared
}

// areMarkedAlike reports whether every item that sold in a period with a value has that value on a line. Where a blank
// means no promotion, the cells that are filled may agree and yet be for some items only.
func (f *finder) areMarkedAlike(c column, values map[int32]float32) bool {
	for _, series := range f.Demand.Items {
		isMarked := map[int32]bool{}
		for _, mark := range series.Marks {
			isMarked[mark.Period] = isMarked[mark.Period] || int(mark.Driver) == c.place
		}
		for period, value := range values {
			sold := int(period) < len(series.Values) && series.Values[period] > 0
			if value != 0 && !isMarked[period] && (sold || int(period) >= len(series.Values)) {
				return false
			}
		}
	}
	return true
}

// mostEvents is the number of a driver's names that get an effect of their own. The rarer ones have the driver's.
const mostEvents = 24

// addTracks adds a driver to those found, with its events, and its values to each series.
func (f *finder) addTracks(d *driver) {
	tracks := map[string][]effects.Track{"": make([]effects.Track, len(f.found.Of))}
	periods := map[string]int{}
	for place := range f.found.Of {
		for event, track := range f.cellsOf(d, place).tracks() {
			if tracks[event] == nil {
				tracks[event] = make([]effects.Track, len(f.found.Of))
			}
			tracks[event][place] = f.asTrack(d, track, place)
			periods[event] += len(track.Periods)
		}
	}
	events := slices.SortedFunc(maps.Keys(tracks), func(a, b string) int {
		return cmp.Or(cmp.Compare(min(1, len(a)), min(1, len(b))), periods[b]-periods[a], cmp.Compare(a, b))
	})
	if len(events) == 2 {
		events = events[:1] // the only name is the flag itself
	}
	for _, event := range events[:min(len(events), 1+mostEvents)] {
		f.found.Drivers = append(f.found.Drivers, d.described(event, tracks[event]))
		for place, track := range tracks[event] {
			f.found.Of[place].Tracks = append(f.found.Of[place].Tracks, track)
		}
	}
}

// tracks returns the cells of each event in the order of their periods.
func (c cells) tracks() map[string]effects.Track {
	tracks := map[string]effects.Track{}
	for _, at := range slices.SortedFunc(maps.Keys(c), func(a, b cell) int { return a.period - b.period }) {
		track := tracks[at.event]
		tracks[at.event] = effects.Track{Periods: append(track.Periods, at.period), Values: append(track.Values, c[at])}
	}
	return tracks
}

// described returns the driver, or one of its events, as the forecast knows it.
func (d *driver) described(event string, tracks []effects.Track) effects.Driver {
	var most, squares, count float64
	for _, track := range tracks {
		for _, value := range track.Values {
			most = max(most, value)
			squares += value * value
			count++
		}
	}
	described := effects.Driver{Name: d.Name, Kind: effects.Flag, Unit: most}
	switch {
	case event != "":
		described.Kind = effects.Event
		isSpelling := func(name string) bool { return strings.ToLower(name) == event }
		described.Event = d.Events[slices.IndexFunc(d.Events, isSpelling)]
	case d.Kind == drivers.Price:
		return effects.Driver{Name: d.Name, Kind: effects.Price}
	case d.Kind == drivers.Open:
		return effects.Driver{Name: d.Name, Kind: effects.Closure}
	case d.Kind == drivers.Number && count > 0:
		size := math.Sqrt(squares / count)
		digit := math.Pow10(int(math.Floor(math.Log10(size))))
		described.Kind = effects.Amount
		described.Unit = digit * math.Round(size/digit)
	}
	return described
}
