package reading

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/profile"
)

// LeadsWithCodes reports whether the first column, under a header of the firm's own, names the items
// better than the description that is the only other candidate.
func (r *Reader) LeadsWithCodes() bool {
	others := r.BestFor(ItemRole(), r.IsFilled)
	if len(others) != 1 || !r.Named("description headers")(others[0]) {
		return false
	}
	isKnown := r.Named("row number headers", "location headers", "supplier headers")
	return r.IsUnassigned(0) && len(r.Words(0)) > 0 && !isKnown(0) && r.IsFilled(0) && !r.Repeats([]int{0})
}

// AssignItem returns the columns that name the item in a table that is not a demand history, if the user or
// their headers point them out. Otherwise the caller assigns its other columns, and then asks FirstAsItem.
func (r *Reader) AssignItem() ([]int, error) {
	if r.NamedByUser(ItemRole()) == nil && r.LeadsWithCodes() {
		return nil, nil
	}
	return r.AssignRole(ItemRole(), r.IsFilled)
}

// FirstAsItem takes the first column for the item, unless it has another role.
func (r *Reader) FirstAsItem() ([]int, error) {
	if !r.IsUnassigned(0) {
		return nil, r.AskFor(ItemRole(), nil)
	}
	r.Assign(ItemRole().Name, 0)
	return []int{0}, nil
}

// WithPlace adds to a key the column that names a store or another place, if there is one.
func (r *Reader) WithPlace(key []int) []int {
	places := r.NamedByUser(LocationRole())
	if places == nil {
		places = r.Unassigned(r.Named("location headers"), r.IsFilled)
	}
	if places == nil || len(key) > 1 {
		return key
	}
	return profile.Union(key, places[:1])
}

// WidenKey adds to a key, where rows repeat it, the fewest columns that tell those rows apart, such as the
// store. The rows are compared within the values of some other columns, such as the year. Failing
// those, it adds a column that tells at least half of them apart, since a row may have been entered twice.
func (r *Reader) WidenKey(key, within []int) []int {
	repeats := r.CountRepeats(slices.Concat(key, within), r.Len())
	if repeats == 0 {
		return key
	}
	isOther := func(column int) bool {
		return !slices.Contains(key, column) && !r.Named("description headers", "row number headers")(column)
	}
	isPlace := func(column int) bool {
		return r.Named("location headers")(column) || profile.IsNamed("location headers", r.MeaningOf(column))
	}
	// A column of numbers is a candidate only if its values recur: a store's number does, with each product,
	// whereas a figure such as a stock level seldom does.
	candidates := slices.Concat(
		r.Unassigned(isOther, isPlace),
		r.Unassigned(isOther, profile.Not(isPlace), r.IsText),
		r.Unassigned(isOther, profile.Not(isPlace), r.IsWhole, r.CouldBeCode, r.HasRecurringValues),
	)
	for _, added := range profile.SmallSubsets(candidates) {
		if !r.Repeats(slices.Concat(key, added, within)) {
			return profile.Union(key, added)
		}
	}
	best, fewest := key, repeats/2+1
	for _, column := range candidates[:min(len(candidates), profile.MostSingles)] {
		if !isPlace(column) && !r.HasRecurringValues(column) {
			continue
		}
		if left := r.CountRepeats(slices.Concat(key, []int{column}, within), fewest); left < fewest {
			best = profile.Union(key, []int{column})
			fewest = left
		}
	}
	return best
}

// An Alias is a column besides the key that could name a table's items, if the key matches no other table's.
type Alias struct {
	Handle string
	Values []string // each once; of a demand history, only a sample
}

// aliases returns the first few columns that could name the items.
func (r *Reader) aliases() (aliases []Alias) {
	if r.Kind == Demand && !r.Options.ForPlan {
		return nil
	}
	for column, role := range r.roles[:min(len(r.roles), profile.MostLineColumns)] {
		if role != "" && role != "description" || len(aliases) == profile.MostSingles || !r.CouldBeCode(column) {
			continue
		}
		values := r.SampleValues(column)
		if r.Kind != Demand {
			values = r.Values(column)
		}
		for i, value := range values {
			values[i] = strings.Clone(value) // so that the file's text can be freed
		}
		aliases = append(aliases, Alias{r.Handle(column), values})
	}
	return aliases
}
