package reading

import (
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/wording"
)

// IsUnassigned reports whether a column has no role yet.
func (r *Reader) IsUnassigned(column int) bool { return r.roles[column] == "" }

// Unassigned returns the columns that have no role yet and pass all the tests.
func (r *Reader) Unassigned(tests ...profile.Test) []int {
	return r.Passing(append([]profile.Test{r.IsUnassigned}, tests...)...)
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
func (r *Reader) BestFor(role Role, tests ...profile.Test) (best []int) {
	fits := func(column int) bool { return role.Rank(r.Words(column)) >= 0 }
	bestRank := math.MaxInt
	for _, column := range r.Unassigned(append([]profile.Test{fits}, tests...)...) {
		switch rank := role.Rank(r.Words(column)); {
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
func (r *Reader) AssignRole(role Role, tests ...profile.Test) ([]int, error) {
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
		return r.Ask("has several columns that could be %q: %s", role.Name, wording.Listed(names, wording.ManyNames)).
			Offer(role.Answer(names...).Worded("name one, as with %s"))
	}
	return r.AskAmong(role, names)
}

// AskAmong says that no column clearly has a role, and offers some headers.
func (r *Reader) AskAmong(role Role, headers []string) *question.Question {
	return r.WithColumns(r.Ask("has no column that is clearly %q", role.Name).Offer(role.Answer(headers...)))
}

// AssignDates is AssignRole for a column that holds dates, or that has the role's own header and may be empty.
func (r *Reader) AssignDates(role Role) ([]int, error) {
	return r.AssignRole(role, func(column int) bool { return r.HoldsDates(column) || r.Named(role.Headers())(column) })
}

// AssignOne returns the one column that a table must have for a role.
func (r *Reader) AssignOne(role Role) (int, error) {
	columns, err := r.AssignRole(role, r.IsFilled)
	if err != nil {
		return 0, err
	}
	if len(columns) != 1 {
		return 0, r.AskFor(role, columns)
	}
	return columns[0], nil
}

// ReadAs returns the answer that gives some columns of this table a meaning.
func (r *Reader) ReadAs(meaning string, columns ...int) question.Answer {
	return question.Give("column", r.Kind.Prefix(meaning+"="+r.Handles(columns...)))
}

// Choosing returns the answer for which the user says which of some columns of this table have a meaning.
func (r *Reader) Choosing(meaning string, columns ...int) question.Answer {
	if len(columns) == 1 {
		return r.ReadAs(meaning, columns...)
	}
	return question.SupplyColumn(r.Kind.Prefix(meaning), r.ColumnNames(columns)...)
}

// Ignoring returns the answer that passes over some columns of this table, and over no namesakes in others.
func (r *Reader) Ignoring(columns ...int) question.Answer {
	return r.Kind.confined(Ignore(r.Handles(columns...)))
}

// Ignore returns the answer that passes over some columns.
func Ignore(headers ...string) question.Answer {
	return question.Give("ignore-columns", strings.Join(headers, ","))
}
