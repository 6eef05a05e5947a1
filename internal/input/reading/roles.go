package reading

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/lexicon"
	"github.com/restock-sim/restock/internal/input/profile"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// A Role is what a column can be read as.
type Role struct {
	Name    string // in the account, and as a meaning of --column
	Setting string // the setting of its own that names the column, if there is one
	Words   string // what the names of its lists in the lexicon start with
	Aliases string // other meanings of --column, with commas between them
}

// ItemRole is the column that names the item.
func ItemRole() Role {
	return Role{Name: "item", Setting: "item-column", Words: "item", Aliases: "sku,product"}
}

// DateRole is the column that says when a row's demand occurred.
func DateRole() Role { return Role{Name: "date", Setting: "date-column", Words: "date"} }

// QuantityRole is the column of the quantities that were sold or ordered.
func QuantityRole() Role {
	return Role{Name: "quantity", Setting: "quantity-column", Words: "quantity", Aliases: "demand,qty"}
}

// LocationRole is the column that names a store, a warehouse or another place.
func LocationRole() Role {
	return Role{Name: "location", Setting: "location-column", Words: "location", Aliases: "store,warehouse"}
}

// UnitRole is the column of the units of measure.
func UnitRole() Role { return Role{Name: "unit", Words: "unit", Aliases: "uom"} }

// Headers names the list of the role's whole headers.
func (r Role) Headers() string { return r.Words + " headers" }

// Rank returns how well a header, given as its words, fits the role: 0 at best, and -1 for not at all. A whole
// header ranks before any phrase.
func (r Role) Rank(header []string) int {
	if rank := lexicon.Rank(r.Headers(), strings.Join(header, "")); rank >= 0 {
		return rank
	}
	at := slices.IndexFunc(lexicon.Entries(r.Words+" phrases"), func(phrase string) bool {
		return slices.Contains(header, phrase)
	})
	if at < 0 || lexicon.HasAny(r.Words+" never", header) {
		return -1
	}
	return len(lexicon.Entries(r.Headers())) + at
}

// isMeantBy reports whether a meaning that --column gives is the role's.
func (r Role) isMeantBy(meaning string) bool {
	plain := spelling.Plain(profile.WithoutBrackets(meaning))
	isSame := func(name string) bool { return plain != "" && spelling.Plain(name) == plain }
	return isSame(r.Name) || slices.ContainsFunc(strings.Split(r.Aliases, ","), isSame)
}

// Answer returns the answer with which a user names the role's column, from some choices if they are known. It shows
// the first, which is to be the likeliest.
func (r Role) Answer(choices ...string) question.Answer {
	answer := question.Supply(r.Setting, choices...)
	if r.Setting == "" {
		answer = question.SupplyColumn(r.Name, choices...)
	}
	if len(choices) > 0 {
		answer = answer.Like(answer.Value + choices[0])
	}
	return answer.Worded("name it with %s")
}

// NamesOf returns the names of some roles, which are their meanings.
func NamesOf(roles []Role) (names []string) {
	for _, role := range roles {
		names = append(names, role.Name)
	}
	return names
}
