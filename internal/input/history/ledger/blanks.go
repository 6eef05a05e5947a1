package ledger

import (
	"math"
	"slices"
	"time"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/wording"
)

// This file is for the empty cells of a table of periods, which a pivot table writes where nothing sold.

// blanks is what the cells of a demand history show about its empty ones.
type blanks struct {
	isWritten []bool // by period: some cell of it is not empty
	hasZero   bool
	isMarked  map[Slot]bool // by a word such as "n/a"; kept only while there is no zero
}

// note takes in a cell and the quantity that it is read as.
func (b *blanks) note(at Slot, cell string, quantity float64) {
	if cell == "" {
		return
	}
	b.isWritten[at.Period] = true
	b.hasZero = b.hasZero || quantity == 0
	if math.IsNaN(quantity) && !b.hasZero {
		b.isMarked[at] = true
	}
}

// idlePeriods marks the periods whose blanks are no zeros, whatever the others' are: those after the last figure, which
// are still to come, and the weekdays that are blank throughout, which are closed.
func (l *Ledger) idlePeriods() []bool {
	const fewestClosed = 3 // times that a weekday is blank
	var blank, written [time.Saturday + 1]int
	isDaily := l.Period == calendar.Day && l.Starts != nil
	for period := 0; isDaily && period < len(l.Labels); period++ {
		if l.blanks.isWritten[period] {
			written[l.Starts[period].Weekday()]++
		} else {
			blank[l.Starts[period].Weekday()]++
		}
	}
	idle := make([]bool, len(l.Labels))
	isToCome := true
	for period := range slices.Backward(idle) {
		isToCome = isToCome && !l.blanks.isWritten[period]
		idle[period] = isToCome
		if isDaily && !isToCome {
			weekday := l.Starts[period].Weekday()
			idle[period] = written[weekday] == 0 && blank[weekday] >= fewestClosed
		}
	}
	return idle
}

// settleBlanks completes --blank zero for the periods without any figure. Without the option, it warns of blanks
// between sales in a table that has no zero.
func (l *Ledger) settleBlanks() {
	r := l.Reader
	isInDoubt := r.Options.Blank == "" && !l.blanks.hasZero
	if r.IsLines() || r.Options.Blank != reading.BlankIsZero && !isInDoubt {
		return
	}
	idle := l.idlePeriods()
	if isInDoubt {
		l.warnOfBlanks(idle)
		return
	}
	for period, isWritten := range l.blanks.isWritten {
		for item := 0; !isWritten && item < len(l.Items); item++ {
			l.Items[item].Values[period] = 0
			if idle[period] {
				l.Items[item].Values[period] = math.NaN()
			}
		}
	}
}

func (l *Ledger) warnOfBlanks(idle []bool) {
	count := 0
	var first Slot
	for item, series := range l.Items {
		var pending []Slot // since the item's last sale
		hasSold := false
		for period, value := range series.Values {
			at := Slot{item, period}
			switch {
			case !math.IsNaN(value):
				if count == 0 && pending != nil {
					first = pending[0]
				}
				count += len(pending)
				pending = nil
				hasSold = true
			case hasSold && !idle[period] && !l.blanks.isMarked[at] && !l.Stockouts[at]:
				pending = append(pending, at)
			}
		}
	}
	if count > 0 {
		l.Reader.Warn(l.Reader.Ask("has no 0 but %s between sales, the first for %q in %s. They are left out "+
			"as unknown, which makes the demand too high if nothing sold", wording.Counted(count, "blank"),
			l.Items[first.Item].Name, l.Labels[first.Period]).Offer(
			question.Choose("blank", reading.BlankIsZero).If("they are a pivot table's zeros"),
			question.Choose("blank", reading.BlankIsUnknown).If("not")))
	}
}
