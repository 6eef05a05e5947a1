package reading

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// A Kind is what a table holds, under the name that --sheet, --where and --column know it by.
type Kind string

// The kinds of table.
const (
	Demand         Kind = "demand"
	Items          Kind = "items"
	Orders         Kind = "orders"
	Stock          Kind = "stock"
	OpenOrders     Kind = "open-orders"
	Forecast       Kind = "forecast"
	InStock        Kind = "in-stock"
	CustomerOrders Kind = "customer-orders"
	Suppliers      Kind = "suppliers"
	Locations      Kind = "locations"
	Kits           Kind = "kits"
	Joined         Kind = "join" // it only adds columns to another
	Events         Kind = "events"
)

// kindNamed returns the kind of table that a word names, in any letter case and spacing.
func kindNamed(word string) (Kind, bool) {
	kinds := []Kind{
		Demand, Items, Orders, Stock, OpenOrders, Forecast, InStock, CustomerOrders, Kits, Suppliers, Locations,
		Events, Joined,
	}
	for _, kind := range kinds {
		if spelling.Plain(word) == spelling.Plain(string(kind)) {
			return kind, true
		}
	}
	return "", false
}

// mayHaveNoRows reports whether a table without rows says something: that there is nothing of its kind.
func (k Kind) mayHaveNoRows() bool { return k == OpenOrders || k == CustomerOrders || k == Events }

// SplitKind parts an entry such as "stock:on hand=Free" into its kind of table, which is "" without a prefix, and the
// rest.
func SplitKind(entry string) (Kind, string) {
	prefix, rest, hasPrefix := strings.Cut(entry, ":")
	kind, isKind := kindNamed(prefix)
	if !hasPrefix || !isKind {
		return "", entry
	}
	return kind, rest
}

// Prefix returns an entry that holds only for one kind of table. One that has a prefix keeps it.
func (k Kind) Prefix(entry string) string {
	if own, _ := SplitKind(entry); own != "" || k == "" {
		return entry
	}
	return string(k) + ":" + entry
}

// forKind returns an entry without its prefix, and whether it holds for a kind of table. An entry without a prefix
// holds for all.
func forKind(entry string, kind Kind) (string, bool) {
	own, rest := SplitKind(entry)
	return rest, own == "" || own == kind
}

// Entries returns those entries of a list with commas that hold for the kind of table.
func (k Kind) Entries(list string) string {
	var own []string
	for entry := range strings.SplitSeq(list, ",") {
		if text, applies := forKind(entry, k); applies {
			own = append(own, text)
		}
	}
	return strings.Join(own, ",")
}

// Confine rewords the answers of some questions so that they change only the reading of one kind of table. Where a
// command has several tables, an answer about one would otherwise miss it, or upset another.
func (k Kind) Confine(questions ...*question.Question) {
	for _, q := range questions {
		for i, answer := range q.Answers {
			q.Answers[i] = k.confined(answer)
		}
	}
}

// ConfineError does the same to an error that is a question.
func (k Kind) ConfineError(err error) {
	if q, ok := errors.AsType[*question.Question](err); ok {
		k.Confine(q)
	}
}

func (k Kind) confined(a question.Answer) question.Answer {
	isForAllTables := slices.Contains([]string{"where", "ignore-columns", "fill-down"}, a.Setting)
	if a.Change == question.Cleared || k == Demand && !isForAllTables {
		return a
	}
	// The flags of these roles name columns that the demand must have.
	for _, role := range []Role{ItemRole(), DateRole(), QuantityRole()} {
		if a.Setting == role.Setting {
			a.Setting = "column"
			a.Example = role.Name + "=" + cmp.Or(a.Example, a.Value, "HEADER")
			a.Value = role.Name + "=" + a.Value
		}
	}
	prefixed := func(value string, isList bool) string {
		entries := []string{value}
		if isList {
			entries = strings.Split(value, ",")
		}
		for i, entry := range entries {
			if entry != "" {
				entries[i] = k.Prefix(entry)
			}
		}
		return strings.Join(entries, ",")
	}
	fields := new(Options).Fields()
	at := slices.IndexFunc(fields, func(f Field) bool { return f.Name == a.Setting && (f.Repeats || f.Gathers) })
	if at < 0 {
		return a
	}
	if fields[at].Choices != nil && a.Change == question.Supplied {
		a.Example = strings.ToUpper(a.Setting)
		a.Choices = strings.Split(prefixed(strings.Join(fields[at].Choices, ","), true), ",")
	}
	a.Value = prefixed(a.Value, fields[at].Gathers)
	a.Example = prefixed(a.Example, fields[at].Gathers)
	return a
}
