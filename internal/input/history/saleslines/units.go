package saleslines

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/history/layout"
	"github.com/restock-sim/restock/internal/input/history/ledger"
	"github.com/restock-sim/restock/internal/input/history/rowkinds"
	"github.com/restock-sim/restock/internal/input/history/timeaxis"
	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// unitNamed returns one spelling of a unit.
func unitNamed(cell string) string {
	if plain := table.Plain(cell); !lexicon.Has("piece", plain) {
		return plain
	}
	return "each"
}

// convertUnits multiplies each quantity by what --units says that its unit holds. It refuses an item that is
// left with quantities in two units.
func convertUnits(r *reading.Reader, l *ledger.Ledger, t *linesTable) error {
	factors, err := parseUnits(r.Options.Units)
	if err != nil {
		return err
	}
	column := findUnitColumn(r, factors)
	if column < 0 && len(factors) > 0 {
		return r.Ask("has no column that holds the units of --units").Offer(layout.UnitRole().Answer())
	}
	if column < 0 {
		return nil
	}
	r.Assign(layout.UnitRole().Name, column)
	firstRow := slices.Repeat([]int{-1}, len(l.Items))
	units := map[string]string{} // by cell
	unitAt := func(row int) string {
		cell := r.Cell(row, column)
		if _, ok := units[cell]; !ok {
			units[cell] = unitNamed(cell)
		}
		return units[cell]
	}
	for row, at := range t.Slots {
		unit := unitAt(row)
		if unit == "" {
			continue
		}
		if firstRow[at.Item] < 0 {
			firstRow[at.Item] = row
		}
		first := unitAt(firstRow[at.Item])
		if unit != first && (factors[unit] == 0 || factors[first] == 0) {
			return askForUnits(r, l.Items[at.Item].Name, column, firstRow[at.Item], row)
		}
		t.Quantities[row] *= cmp.Or(factors[unit], 1)
	}
	return nil
}

// parseUnits reads "each=1,box=12" as the pieces in each unit.
func parseUnits(option string) (map[string]float64, error) {
	if option == "" {
		return nil, nil
	}
	factors := map[string]float64{"each": 1}
	for entry := range strings.SplitSeq(option, ",") {
		unit, size, _ := strings.Cut(entry, "=")
		factor, _ := table.Numbers{}.Parse(table.Clean(size))
		if factor <= 0 || unitNamed(unit) == "" {
			return nil, fault.At("--units", `%q must give a unit and a size above 0, as in "each=1,box=12"`, entry)
		}
		factors[unitNamed(unit)] = factor
	}
	return factors, nil
}

// findUnitColumn returns the column of the units of measure, by its header or else by its values, or -1.
func findUnitColumn(r *reading.Reader, factors map[string]float64) int {
	const longestUnit = 3 // words, as in "box 12 pcs"
	holdsUnits := func(column int) bool {
		values := slices.Compact(slices.Sorted(slices.Values(r.Sample(column))))
		known := 0
		for _, value := range values {
			words := table.Words(value)
			isUnit := len(words) <= longestUnit && lexicon.HasAny("units", words)
			if isUnit || factors[unitNamed(value)] > 0 {
				known++
			}
		}
		return len(values) <= rowkinds.MostKinds && 2*known > len(values) || namesPacks(values) || namesPieces(values)
	}
	columns := slices.Concat(
		r.NamedByUser(layout.UnitRole()),
		r.BestFor(layout.UnitRole(), r.IsText),
		r.Unassigned(r.IsLabel, reading.Not(r.Named("location headers")), holdsUnits),
	)
	if len(columns) == 0 {
		return -1
	}
	return columns[0]
}

// namesPieces reports whether one of a few values means a piece. The others are then units too, in any language.
func namesPieces(values []string) bool {
	isPiece := func(value string) bool { return lexicon.Has("plainly a piece", table.Plain(value)) }
	return len(values) <= rowkinds.MostFewKinds && slices.ContainsFunc(values, isPiece)
}

// namesPacks reports whether a few values are one word without a number and others with the size of a pack, as
// "Stück" and "6er" are in any language.
func namesPacks(values []string) bool {
	const smallestPack = 4 // smaller numbers are more likely those of shops or shifts
	packs := 0
	for _, value := range values {
		if pack, ok := timeaxis.ParseLabel(value); ok && pack.Number >= smallestPack && pack.Number%2 == 0 {
			packs++
		}
	}
	plain := slices.DeleteFunc(slices.Clone(values), table.HasDigit)
	return len(values) <= rowkinds.MostFewKinds && packs > 0 && len(plain) == 1 && packs == len(values)-1
}

func askForUnits(r *reading.Reader, item string, column, firstRow, row int) error {
	var example []string
	areKnown := true
	for _, cell := range []string{r.Cell(firstRow, column), r.Cell(row, column)} {
		size := "N"
		if numbered, ok := timeaxis.ParseLabel(cell); ok {
			size = strconv.Itoa(numbered.Number)
		} else if unitNamed(cell) == "each" {
			size = "1"
		} else {
			areKnown = false
		}
		example = append(example, cell+"="+size)
	}
	sizes := question.Give("units", strings.Join(example, ","))
	if !areKnown {
		sizes = question.Supply("units").Like(sizes.Value)
	}
	return r.AskAt(row, "%q is counted in %q and in %q (column %q), which cannot be added up",
		item, r.Cell(firstRow, column), r.Cell(row, column), r.ColumnName(column)).Offer(
		sizes.Worded("give their sizes with %s"),
		reading.Ignore(r.ColumnName(column)).If("all quantities are in one unit already"))
}
