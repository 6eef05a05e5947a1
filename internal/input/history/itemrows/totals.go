package itemrows

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/wording"
)

// This file finds the rows that sum up others by their figures, whatever they are called: a report puts a warehouse's
// or a group's name on such a row.

// A block is a row, or a total with the rows that it sums up.
type block struct {
	row int
	// print is a weighted sum of the row's figures, so that the print of a total is the sum of its parts' prints.
	print uint64
	// isTelling says that the figures are too many and too varied to be the sum of others by chance.
	isTelling bool
	parts     int // the rows of items within it, or 0 if it is one itself
}

// findTotals returns the rows that are sums of those above or below them, if nearly all the others are within one.
// It only warns of a lone one that is named like an item.
func findTotals(r *reading.Reader, t rowsTable, numbers spelling.Numbers) map[int]bool {
	const leastCovered = 0.9
	if t.key == nil || t.year != nil {
		return nil
	}
	blocks := blocksOf(r, t, numbers)
	rows := len(blocks)
	// The groups' totals stand all above or all below their rows, and the grand total may be at the other end.
	var best map[int]bool
	for range 2 {
		slices.Reverse(blocks)
		totals := map[int]bool{}
		left := gather(blocks, totals, false)
		if len(totals) == 0 {
			continue
		}
		left = gather(left, totals, true)
		slices.Reverse(left)
		covered := 0
		for _, b := range gather(left, totals, false) {
			covered += b.parts
		}
		if float64(covered) >= leastCovered*float64(rows-len(totals)) && len(totals) > len(best) {
			best = totals
		}
	}
	if best == nil {
		return nil
	}
	var names []string
	patterns := map[string]bool{}
	for row := range r.Len() {
		if name := r.JoinedCells(row, t.key); best[row] {
			names = append(names, name)
		} else {
			patterns[spelling.Pattern(name)] = true
		}
	}
	if len(names) == 1 && patterns[spelling.Pattern(names[0])] {
		r.Warn(r.Ask("%q is read as an item, but its figures are the sums of the other rows", names[0]).
			Offer(question.Give("where", r.Handle(t.key[0])+"!="+names[0]).If("it is a total")))
		return nil
	}
	r.Notef("rows that sum up those beside them are totals: %s", wording.Listed(names, wording.FewNames))
	return best
}

// blocksOf returns a block for each row of an item that has figures.
func blocksOf(r *reading.Reader, t rowsTable, numbers spelling.Numbers) []block {
	const (
		mostColumns = 24   // the last ones, which are enough to tell
		precision   = 1000 // parts of a unit
		fewestBits  = 12   // that the figures of a row must hold to be telling
	)
	columns := t.Columns[max(0, len(t.Columns)-mostColumns):]
	random := rand.New(rand.NewPCG(1, 1))
	weights := make([]uint64, len(columns))
	for i := range weights {
		weights[i] = random.Uint64()
	}
	blocks := make([]block, 0, r.Len())
	for row := range r.Len() {
		b := block{row: row}
		var bits, changes int
		previous := 0.0
		for i, column := range columns {
			figure, _ := numbers.Parse(r.Cell(row, column))
			b.print += weights[i] * uint64(int64(math.Round(figure*precision)))
			_, exponent := math.Frexp(figure)
			bits += max(0, exponent)
			if i > 0 && figure != previous {
				changes++
			}
			previous = figure
		}
		b.isTelling = bits >= fewestBits && changes >= 2
		if name := r.JoinedCells(row, t.key); b.print != 0 && name != "" && !profile.IsSummary(name) {
			blocks = append(blocks, b)
		}
	}
	return blocks
}

// gather folds into each total the blocks just before it that it sums up, and enters it among the totals. It returns
// the blocks that are left. Unless it is lenient, it leaves the sums that may be chance: small ones, and those of one
// row.
func gather(blocks []block, totals map[int]bool, isLenient bool) []block {
	left := make([]block, 0, len(blocks))
	sums := make([]uint64, 1, len(blocks)+1)      // of the prints of the first blocks that are left
	counts := make(map[uint64]int, len(blocks)+1) // how many of those make a sum
	counts[0] = 0
	for _, b := range blocks {
		first, isSum := counts[sums[len(left)]-b.print]
		isSum = isSum && first < len(left) && sums[first] == sums[len(left)]-b.print && b.parts == 0
		if isSum && (isLenient || b.isTelling && (len(left)-first > 1 || left[first].parts > 0)) {
			for _, part := range left[first:] {
				b.parts += max(1, part.parts)
			}
			totals[b.row] = true
			left = left[:first]
			sums = sums[:first+1]
		}
		left = append(left, b)
		sums = append(sums, sums[len(sums)-1]+b.print)
		counts[sums[len(left)]] = len(left)
	}
	return left
}
