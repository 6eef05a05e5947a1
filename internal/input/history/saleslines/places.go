package saleslines

import (
	"cmp"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/history/ledger"
	"github.com/restock-sim/restock/internal/input/history/rowkinds"
	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/wording"
)

// This file finds the tables whose rows move goods from one place to another, so that only some of them are sales.

// checkPlaces refuses a table in which a place is in one column on some rows and in another on others, whatever the
// headers: goods then come to it as well as leave it. It warns where that is less plain, or only the headers say that
// two columns are places.
func checkPlaces(r *reading.Reader, t *linesTable) error {
	const mostColumns = 24
	couldBePlaces := func(column int) bool {
		return !r.IsFiltered(column) && r.CouldBeCode(column) &&
			!slices.ContainsFunc(r.Sample(column), spelling.IsYesOrNo) &&
			(r.IsText(column) || r.HoldsCodes(column) || namesPlace(r, column))
	}
	columns := r.Unassigned(couldBePlaces)
	columns = columns[:min(len(columns), mostColumns)]
	for i, to := range columns {
		for _, from := range columns[:i] {
			areNamed := namesPlace(r, from) && namesPlace(r, to)
			if !areNamed && !r.ShareValues(from, to) {
				continue
			}
			m := movesOf(r, t, from, to)
			goBothWays := m.goBothWays() &&
				(ledger.VariesWithinItems(r, t.Lines, from) || ledger.VariesWithinItems(r, t.Lines, to))
			switch _, _, outerRows := m.outer(); {
			case goBothWays && (areNamed || 2*outerRows >= m.rows):
				return m.ask(r, "has moves between the places in %q and %q, and those into %q would count as demand",
					r.ColumnName(m.from), r.ColumnName(m.to), m.hub)
			case goBothWays || m.areDirected(r) && len(m.destinations) > 1:
				r.Warn(m.ask(r, "has the places %q and %q, and the moves between all of them count as demand",
					r.ColumnName(m.from), r.ColumnName(m.to)))
			}
		}
	}
	return nil
}

func namesPlace(r *reading.Reader, column int) bool { return r.Mentions(column, "location headers") }

// moves counts the rows by their two places.
type moves struct {
	from, to     int // the columns
	out, in      map[string]int
	destinations []string // the one with the most rows first
	rows, stays  int      // all, and those that have one place twice
	inner        int      // those that leave or reach a place that is in both columns
	hub          string   // of those places, the one that the most rows leave
}

// movesOf takes the first column for the source, unless a header says otherwise.
func movesOf(r *reading.Reader, t *linesTable, from, to int) moves {
	if lexicon.HasAny("destination", r.Words(from)) || lexicon.HasAny("source", r.Words(to)) {
		from, to = to, from
	}
	m := moves{from: from, to: to, out: map[string]int{}, in: map[string]int{}}
	for row := range t.Slots {
		source, destination := r.Cell(row, from), r.Cell(row, to)
		if m.in[destination] == 0 {
			m.destinations = append(m.destinations, destination)
		}
		m.out[source]++
		m.in[destination]++
		m.rows++
		if source == destination {
			m.stays++
		}
	}
	isInner := func(place string) bool { return place != "" && m.in[place] > 0 && m.out[place] > 0 }
	for row := range t.Slots {
		if isInner(r.Cell(row, from)) || isInner(r.Cell(row, to)) {
			m.inner++
		}
	}
	slices.SortStableFunc(m.destinations, func(a, b string) int { return cmp.Compare(m.in[b], m.in[a]) })
	for _, place := range m.destinations {
		if isInner(place) && (m.hub == "" || m.out[place] > m.out[m.hub]) {
			m.hub = place
		}
	}
	return m
}

// goBothWays tells moves from, say, the countries of seller and buyer, which are often the same.
func (m moves) goBothWays() bool {
	const mostStays = 0.05 // of the rows, such as those from one shelf to another
	return 2*m.inner > m.rows && float64(m.stays) <= mostStays*float64(m.rows)
}

func (m moves) areDirected(r *reading.Reader) bool {
	return lexicon.HasAny("source", r.Words(m.from)) && lexicon.HasAny("destination", r.Words(m.to))
}

// outer returns the destinations that far more rows reach than leave, as they do customers, with the number of those
// rows, and the other destinations.
func (m moves) outer() (outer, others []string, rows int) {
	const factor = 2
	for _, place := range m.destinations {
		if m.in[place] > factor*m.out[place] && !rowkinds.NamesOtherMovement(place) || place == "" {
			outer = append(outer, place)
			rows += m.in[place]
		} else {
			others = append(others, place)
		}
	}
	return outer, others, rows
}

// ask offers the rows that go to customers. If no outer place has most of them, those are the customers' own names, and
// the other places are left out.
func (m moves) ask(r *reading.Reader, evidence string, args ...any) *question.Question {
	const leadShare = 0.6
	outer, others, outerRows := m.outer()
	condition := "=" + m.destinations[0]
	switch {
	case outer != nil && float64(m.in[outer[0]]) >= leadShare*float64(outerRows):
		condition = "=" + outer[0]
	case outer != nil && others != nil:
		condition = "!=" + strings.Join(others, ",")
	}
	return r.Ask(evidence, args...).Offer(
		question.Give("where", r.Handle(m.to)+condition).Worded("keep those to customers, as with %s"),
		reading.Ignore(r.Handles(m.from, m.to)).If("every row is a sale")).
		Remarking("The rows go to %s", wording.Listed(m.destinations, wording.FewNames))
}
