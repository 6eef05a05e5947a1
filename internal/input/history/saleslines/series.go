package saleslines

import (
	"hash/fnv"
	"io"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/history/ledger"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/wording"
)

// This file finds the columns that split the rows of a table of lines into series, whatever their headers.

// findKeyByData returns the column that names the items where no header does. It is needed if rows share
// their dates, and taken unasked only if it is the one column of text.
func findKeyByData(r *reading.Reader, t *linesTable, valueIsUnknown bool) ([]int, error) {
	role := reading.ItemRole()
	if t.Dates == nil || repeatedShare(r, t) == 0 {
		return nil, nil
	}
	if empty := r.Unassigned(r.Named(role.Headers()), profile.Not(r.IsFilled)); empty != nil {
		r.Warnf("column %q is empty, so it tells no items apart", r.ColumnName(empty[0]))
	}
	isFree := func(column int) bool { return r.MeaningOf(column) == "" && !isSpoiledQuantity(r)(column) }
	labels := r.Unassigned(isFree, r.IsLabel)
	codes := r.Unassigned(isFree, r.CouldBeCode, r.HasRecurringValues)
	split := findSplit(r, t, codes)
	// Long numbers that come back may be the items' codes, however many others there are beside the text.
	numbered := r.Unassigned(isFree, r.IsWhole, r.HoldsCodes, func(column int) bool { return r.Repeats([]int{column}) })
	isOnlyLabel := len(labels) == 1 && (split == nil || slices.Equal(split, labels))
	if isOnlyLabel {
		if likeliest := r.Likeliest(role, slices.Concat(labels, numbered))[0]; split == nil && likeliest != labels[0] {
			q := r.Ask("column %q is the only one of text, but may not name the items", r.ColumnName(labels[0])).Offer(
				question.Give("item-column", r.Handle(likeliest)).If("%q has their codes", r.ColumnName(likeliest)),
				question.Give("item-column", r.Handle(labels[0])).If("not"))
			if !comesBack(r, t, labels) {
				return nil, q
			}
			r.Warn(q)
		}
		r.Assign(role.Name, labels...)
		return labels, nil
	}
	if split != nil {
		names := strings.Join(r.ColumnNames(split), ",")
		return nil, r.Ask("its dates repeat, once for each value of %q", names).
			Offer(question.Give("item-column", names).If("those are the items"), reading.Ignore(names).To("sum them"))
	}
	if len(labels) > 1 {
		return nil, r.AskFor(role, slices.Concat(labels, numbered))
	}
	codes = profile.Union(codes, numbered)
	// The only column of numbers is the quantity, however often its values recur.
	if codes == nil || valueIsUnknown && len(r.Unassigned(r.IsNumeric)) == 1 {
		return nil, nil
	}
	names := r.ColumnNames(r.Likeliest(role, codes))
	return nil, r.Ask("its dates repeat, and no header names the item, which could be in %s",
		wording.Listed(names, wording.ManyNames)).Offer(
		role.Answer(names...),
		reading.Ignore(names...).If("all rows are of one item"),
		question.Choose("layout", reading.ColumnsLayout).If("each column is an item"))
}

// comesBack reports whether some columns have the same value on two dates, as the number of an order does not.
func comesBack(r *reading.Reader, t *linesTable, columns []int) bool {
	firstTimes := map[uint64]int32{}
	for at := range seriesTimes(r, t, columns) {
		if first, isKnown := firstTimes[at.series]; isKnown && first != at.time {
			return true
		}
		firstTimes[at.series] = at.time
	}
	return false
}

// A moment is one time of one series. The series is a hash of the cells that name it.
type moment struct {
	series uint64
	time   int32
}

// mostSplitRows bounds the rows by which series are looked for. The first rows show them as well as all do.
const mostSplitRows = 200_000

// seriesTimes yields the moment of each of the first rows, in the series that the key and some more columns give.
func seriesTimes(r *reading.Reader, t *linesTable, columns []int) iter.Seq[moment] {
	columns = slices.Concat(t.key, columns)
	return func(yield func(moment) bool) {
		hash := fnv.New64a()
		for row, period := range t.Periods[:min(r.Len(), mostSplitRows)] {
			if period < 0 {
				continue
			}
			hash.Reset()
			_, _ = io.WriteString(hash, r.JoinedCells(row, columns)) // a hash never fails
			if !yield(moment{hash.Sum64(), t.Times[row]}) {
				return
			}
		}
	}
}

// repeatedShare returns the share of the rows that have the item and the date of an earlier row.
func repeatedShare(r *reading.Reader, t *linesTable) float64 {
	seen := map[moment]bool{}
	rows := 0
	for at := range seriesTimes(r, t, nil) {
		seen[at] = true
		rows++
	}
	return float64(rows-len(seen)) / float64(max(1, rows))
}

// findSplit returns the fewest of the candidates that, with the key, split the rows into regular series.
func findSplit(r *reading.Reader, t *linesTable, candidates []int) []int {
	for _, columns := range profile.SmallSubsets(candidates) {
		if splitsIntoSeries(r, t, columns) {
			return columns
		}
	}
	return nil
}

// What makes series regular.
const (
	mostRepeatedShare = 0.02 // of the rows, which may repeat a date of their series
	fewestForRepeat   = 12   // rows, from which one may do so in any case
	leastDensity      = 0.6  // the share of the table's dates, from its first to its last, that a series has
	leastMeanLength   = 3    // rows of a series, unless the table has fewer dates
)

// splitsIntoSeries reports whether some columns, with the key, give series that have one row on most dates.
func splitsIntoSeries(r *reading.Reader, t *linesTable, columns []int) bool {
	type span struct{ first, last int32 }
	seen := map[moment]bool{}
	times := map[int32]bool{}
	spans := map[uint64]span{}
	repeats := 0
	tolerableRepeats := int(mostRepeatedShare * float64(min(r.Len(), mostSplitRows)))
	if r.Len() >= fewestForRepeat {
		tolerableRepeats = max(1, tolerableRepeats)
	}
	for at := range seriesTimes(r, t, columns) {
		if seen[at] {
			repeats++
		}
		if repeats > tolerableRepeats {
			return false
		}
		seen[at] = true
		times[at.time] = true
		own, ok := spans[at.series]
		if !ok {
			own = span{at.time, at.time}
		}
		spans[at.series] = span{min(own.first, at.time), max(own.last, at.time)}
	}
	inOrder := slices.Sorted(maps.Keys(times))
	spanned := 0
	for _, own := range spans {
		first, _ := slices.BinarySearch(inOrder, own.first)
		last, _ := slices.BinarySearch(inOrder, own.last)
		spanned += last - first + 1
	}
	areLong := len(seen) >= min(leastMeanLength, len(times))*len(spans)
	return areLong && float64(len(seen)) >= leastDensity*float64(spanned)
}

// warnOfSummedSeries warns if each item's demand is the sum of several series, such as one a store.
func warnOfSummedSeries(r *reading.Reader, t *linesTable) {
	// With two stores, half of the rows repeat an item and a date; a few odd rows are not a second series.
	const leastSummedShare = 0.3
	if t.key == nil {
		return
	}
	summedOver := func(columns []int) *question.Question {
		wider := strings.Join(r.ColumnNames(slices.Concat(columns, t.key)), ",")
		return r.Ask("demand is summed over column %q", strings.Join(r.ColumnNames(columns), ",")).
			Offer(question.Give("item-column", wider).To("keep its values apart"))
	}
	isPlace := r.Named("location headers")
	places := r.Unassigned(isPlace, r.IsFilled, profile.Not(r.IsFiltered))
	if repeatedShare(r, t) >= leastSummedShare {
		others := r.Unassigned(profile.Not(isPlace), profile.Not(r.IsFiltered), r.CouldBeCode, r.RecursInSample)
		if split := findSplit(r, t, slices.Concat(places, others)); split != nil {
			r.Warn(summedOver(split).Offer(reading.Ignore(r.ColumnNames(split)...).To("keep the sum")))
			return
		}
	}
	if places != nil && ledger.VariesWithinItems(r, t.Lines, places[0]) {
		r.Hint(summedOver(places[:1]))
	}
}
