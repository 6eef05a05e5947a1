package layout

import (
	"cmp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/wording"
)

// This file is for reports that have several figures under each period, such as a quantity and a revenue.

// A measure is one of those figures.
type measure struct {
	name    string
	columns []int
	periods []string // what the header of each column says besides the name
}

const (
	fewestPeriods = 3
	mostMeasures  = 6 // more are likely to be the weekdays or the months
)

// chooseMeasure leaves one measure's columns to be read, under the names of their periods. It reports whether the
// table has several.
func chooseMeasure(r *reading.Reader) (bool, error) {
	measures := findMeasures(r)
	if measures == nil {
		return false, nil
	}
	chosen := measureOfUser(r, measures)
	if chosen < 0 && r.Options.QuantityColumn != "" {
		return false, nil
	}
	sizeOf := func(m measure) (size float64) {
		for _, column := range m.columns {
			size += floats.Norm(r.Figures(column), 1)
		}
		return size
	}
	if chosen < 0 {
		// A revenue is larger than its quantity, and a price has cents.
		slices.SortStableFunc(measures, func(a, b measure) int {
			return cmp.Or(b.likeness(r)-a.likeness(r), cmp.Compare(sizeOf(a), sizeOf(b)))
		})
		chosen = 0
		var names []string
		for _, m := range measures {
			names = append(names, m.name)
		}
		q := r.Ask("has several figures for each period: %s", wording.Listed(names, mostMeasures)).
			Offer(ValueRole(r).Answer(names...).Worded("name the one to read, as with %s"))
		// Numbered headers, or a known word beside the dates, set one measure's periods apart as they stand.
		run := FindPeriodColumns(r).Columns
		isRun := func(m measure) bool {
			isOther := func(column int) bool { return !slices.Contains(m.columns, column) }
			return len(run) >= fewestPeriods && !slices.ContainsFunc(run, isOther)
		}
		switch first, second := measures[0], measures[1]; {
		case first.isNamed(r) && !second.isNamed(r):
		case slices.ContainsFunc(measures, isRun):
			chosen = slices.IndexFunc(measures, isRun)
			r.Warn(q.Remarking("Otherwise %q is read", measures[chosen].name))
		case !first.isNamed(r) && !spelling.IsDate(first.periods[0]) && areAlike(sizeOf(first), sizeOf(second)):
			r.Warn(q.Remarking("Otherwise each is read as a period")) // such as the halves of a month
			return false, nil
		default:
			return false, q
		}
	}
	for i, m := range measures {
		for at, column := range m.columns {
			if i == chosen {
				r.Rename(column, m.periods[at])
			} else {
				r.Ignore(column)
			}
		}
	}
	r.Notef("of the figures for each period, %q is read", measures[chosen].name)
	return true, nil
}

func areAlike(a, b float64) bool { return a < 2*b && b < 2*a }

// measureOfUser returns the measure that the user has named as the table's figures, or -1.
func measureOfUser(r *reading.Reader, measures []measure) int {
	return slices.IndexFunc(measures, func(m measure) bool { return r.ClaimsName(ValueRole(r), m.name) })
}

func (m measure) isNamed(r *reading.Reader) bool {
	isHinted := ValueRole(r).Rank(spelling.Words(m.name)) >= 0 || profile.IsNamed("beside a date", m.name)
	return isHinted && !profile.NamesMoney(m.name)
}

func (m measure) likeness(r *reading.Reader) (likeness int) {
	if m.isNamed(r) {
		likeness += 4
	}
	if !profile.NamesMoney(m.name) && !lexicon.HasAny("sales", spelling.Words(m.name)) {
		likeness += 2
	}
	if !slices.ContainsFunc(m.columns, func(column int) bool { return r.IsFilled(column) && !r.IsWhole(column) }) {
		likeness++
	}
	return likeness
}

// findMeasures returns the measures of a table in which a few names each stand before, or each after, the same periods.
func findMeasures(r *reading.Reader) []measure {
	const mostColumns = 5000
	isDateColumn := r.IsDated(0) || reading.DateRole().Rank(r.Words(0)) >= 0 && !HasItemColumn(r)
	if len(r.Header) > mostColumns || isDateColumn || r.Options.Layout != "" && r.Options.Layout != reading.RowsLayout {
		return nil
	}
	byName := map[string]*measure{}
	var all []*measure
	for _, column := range r.Unassigned() {
		header := r.Header[column]
		for at, c := range header {
			if c != ' ' && c != '_' || spelling.IsDate(header) {
				continue
			}
			for _, parts := range [][2]string{{header[:at], header[at+1:]}, {header[at+1:], header[:at]}} {
				name, period := strings.Trim(parts[0], " -_:|"), strings.Trim(parts[1], " -_:|")
				if !couldNameMeasure(name) {
					continue
				}
				if byName[name] == nil {
					byName[name] = &measure{name: name}
					all = append(all, byName[name])
				}
				byName[name].columns = append(byName[name].columns, column)
				byName[name].periods = append(byName[name].periods, period)
			}
		}
	}
	all = slices.DeleteFunc(all, func(m *measure) bool { return !m.hasPeriods() || r.IsText(m.columns[0]) })
	var best []measure
	for _, m := range all {
		var group []measure
		for _, other := range all {
			if slices.Equal(other.periods, m.periods) {
				group = append(group, *other)
			}
		}
		if len(group) > 1 && len(group) <= mostMeasures && (best == nil || group[0].outranks(best[0])) {
			best = group
		}
	}
	if best == nil || r.Unassigned(r.Named(ValueRole(r).Headers())) != nil && !spelling.IsDate(best[0].periods[0]) {
		return nil
	}
	// Beside a column of dates, headers such as "Shop 1 tea" name items.
	isDated := func(column int) bool { return column < best[0].columns[0] && r.IsDated(column) }
	if r.Options.Layout == "" && !spelling.IsDate(best[0].periods[0]) && r.Unassigned(isDated) != nil {
		return nil
	}
	return best
}

func couldNameMeasure(name string) bool {
	return name != "" && !spelling.HasDigit(name) && lexicon.Month(name) == 0 &&
		!lexicon.IsWeekday(strings.ToLower(name)) &&
		calendar.PeriodNamed(name) == calendar.Unknown
}

// hasPeriods reports whether most of what stands beside the measure's name could be periods. Years alone do not count,
// because the names beside them may be those of months.
func (m measure) hasPeriods() bool {
	const fewestUnknown = 6 // months in a language that the lexicon lacks
	periods := 0
	for _, period := range m.periods {
		if spelling.HasDigit(period) && !spelling.IsYear(period) || lexicon.Month(period) > 0 {
			periods++
		}
	}
	return periods >= fewestPeriods && 2*periods > len(m.periods) || periods == 0 && len(m.periods) >= fewestUnknown ||
		len(m.periods) == 2 && spelling.IsDate(m.periods[0]) && spelling.IsDate(m.periods[1])
}

// outranks prefers the split of the headers that has more periods, then one that gives dates, then the shorter name.
func (m measure) outranks(other measure) bool {
	if len(m.periods) != len(other.periods) {
		return len(m.periods) > len(other.periods)
	}
	if isDate := spelling.IsDate(m.periods[0]); isDate != spelling.IsDate(other.periods[0]) {
		return isDate
	}
	return len(m.name) < len(other.name)
}
