package reading

import (
	"math"
	"slices"

	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/table"
)

// A ColumnTest says whether a column has some property.
type ColumnTest = func(column int) bool

// Not returns the opposite test.
func Not(test ColumnTest) ColumnTest { return func(column int) bool { return !test(column) } }

// IsUnassigned reports whether a column has no role yet.
func (r *Reader) IsUnassigned(column int) bool { return r.roles[column] == "" }

// Unassigned returns the columns that have no role yet and pass all the tests.
func (r *Reader) Unassigned(tests ...ColumnTest) (columns []int) {
	for column, role := range r.roles {
		fails := func(test ColumnTest) bool { return !test(column) }
		if role == "" && !slices.ContainsFunc(tests, fails) {
			columns = append(columns, column)
		}
	}
	return columns
}

// Assign gives columns a role, and enters that in the account.
func (r *Reader) Assign(role string, columns ...int) {
	if len(columns) == 0 {
		return
	}
	for _, column := range columns {
		r.roles[column] = role
	}
	at := slices.IndexFunc(r.Account.Used, func(use Use) bool { return use.Role == role })
	if at < 0 {
		at = len(r.Account.Used)
		r.Account.Used = append(r.Account.Used, Use{Role: role})
	}
	r.Account.Used[at].Columns = r.ColumnNames(columns)
}

// Ignore takes a column's role away, and keeps it from getting another.
func (r *Reader) Ignore(column int) {
	role := r.roles[column]
	r.Account.Used = slices.DeleteFunc(r.Account.Used, func(use Use) bool { return use.Role == role })
	r.roles[column] = ignoredRole
}

// BestFor returns the unassigned columns whose headers fit the role best, among those that pass the tests.
func (r *Reader) BestFor(role Role, tests ...ColumnTest) (best []int) {
	fits := func(column int) bool { return role.Rank(r.words[column]) >= 0 }
	bestRank := math.MaxInt
	for _, column := range r.Unassigned(append([]ColumnTest{fits}, tests...)...) {
		switch rank := role.Rank(r.words[column]); {
		case rank < bestRank:
			best = []int{column}
			bestRank = rank
		case rank == bestRank:
			best = append(best, column)
		}
	}
	return best
}

// AssignRole returns the columns that the user has named for a role. Failing those, it gives the role to
// the column that fits it best, if any does.
func (r *Reader) AssignRole(role Role, tests ...ColumnTest) ([]int, error) {
	if columns := r.NamedByUser(role); columns != nil {
		return columns, nil
	}
	columns := r.BestFor(role, tests...)
	if len(columns) > 1 {
		return nil, r.AskFor(role, columns)
	}
	r.Assign(role.Name, columns...)
	return columns, nil
}

// AskFor returns the question that asks the user to name a column, where none fits a role or several do.
func (r *Reader) AskFor(role Role, candidates []int) *question.Question {
	names := r.ColumnNames(r.Likeliest(role, candidates))
	if len(names) > 1 {
		return r.Ask("has several columns that could be %q: %s", role.Name, Listed(names, ManyNames)).
			Offer(role.Answer(names...).Worded("name one, as with %s"))
	}
	return r.WithColumns(r.Ask("has no column that is clearly %q", role.Name).Offer(role.Answer(names...)))
}

// Rename gives a column another header.
func (r *Reader) Rename(column int, header string) {
	r.Header[column] = header
	r.words[column] = table.Words(WithoutBrackets(header))
}
