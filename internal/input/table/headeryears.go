package table

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// yearIn returns the year that a cell of a header holds, or 0.
func yearIn(cell string) int {
	const earliest, latest = 1950, 2100
	year, err := strconv.Atoi(cell)
	if err != nil || year < earliest || year > latest {
		return 0
	}
	return year
}

// namesYears reports whether a row holds years, each of which stands over several columns.
func namesYears(g *grid, row int) bool {
	years := map[int]bool{}
	first := -1
	for column := range g.extent(row) {
		cell := g.cell(row, column)
		if yearIn(cell) == 0 && first >= 0 && kindOf(cell) == numberCell {
			return false
		}
		if yearIn(cell) == 0 {
			continue
		}
		years[yearIn(cell)] = true
		if first < 0 {
			first = column
		}
	}
	return first >= 0 && row+1 < g.len() && 2*len(years) <= g.extent(row+1)-first
}

// placeInYear orders a header such as "W7", "July", "Q3" or "7" among those of its kind.
func placeInYear(name string) (int, bool) {
	const longYear = "2020 " // a year that has a week 53
	if number, err := strconv.Atoi(name); err == nil {
		return number, number >= 1 && number <= spelling.MostWeeks
	}
	date, ok := spelling.ParseDate(longYear+name, "ymd")
	return int(date.Day), ok && date.Grain != spelling.DayGrain && date.Grain != spelling.YearGrain
}

// yearsOver returns the year of each column whose header, in the row below a row of years, names a part of a year.
// A new year begins where those parts start again, so a year may stand over the first, the middle or only some of
// its columns. It also reports whether any year is not written at all. It returns nil if the years do not fit.
func yearsOver(g *grid, row int) (years map[int]int, areInferred bool) {
	var columns, turns []int // turns counts the years that have begun since the first column
	turn := 0
	previous := 0
	for column := range g.extent(row + 1) {
		place, ok := placeInYear(g.cell(row+1, column))
		if !ok {
			continue
		}
		if columns != nil && place <= previous {
			turn++
		}
		columns = append(columns, column)
		turns = append(turns, turn)
		previous = place
	}
	// Parts that start again at every other column or more often are not the weeks or months of a year.
	if len(columns) < 2 || 2*turn >= len(columns) && turn > 1 {
		return nil, false
	}
	firstYear := 0
	written := map[int]bool{}
	for column := range g.extent(row) {
		year := yearIn(g.cell(row, column))
		if year == 0 {
			continue
		}
		at, _ := slices.BinarySearch(columns, column)
		ownTurn := turns[min(at, len(turns)-1)]
		firstYear = cmp.Or(firstYear, year-ownTurn)
		// The months from January of a fiscal year stand under the year in which it began.
		if lag := firstYear + ownTurn - year; lag != 0 && lag != 1 {
			return nil, false
		}
		written[year] = true
	}
	// One year above April to March is a fiscal year, which may be named after its start or its end.
	isFiscal := turn == 1 && len(written) == 1 && written[firstYear] && lexicon.Month(g.cell(row+1, columns[0])) > 0
	if firstYear == 0 || isFiscal {
		return nil, false
	}
	years = map[int]int{}
	for i, column := range columns {
		years[column] = firstYear + turns[i]
	}
	return years, len(written) <= turn
}
