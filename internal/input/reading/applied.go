package reading

import (
	"cmp"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/table"
	"github.com/restock-sim/restock/internal/input/wording"
)

// CheckApplied refuses an entry of --where, --column, --query, --join or --units that fits none of a command's tables.
// It takes the accounts of all of them.
func (o *Options) CheckApplied(accounts ...Account) error {
	var applied, found, headers, meanings []string
	for _, account := range accounts {
		applied = append(applied, account.applied...)
		found = append(found, account.found...)
		headers = append(headers, account.headers...)
		meanings = append(meanings, account.meanings...)
	}
	for _, entry := range entriesOf(o.Where) {
		if !slices.Contains(applied, entry) {
			return fault.At("--where", "no table has the column of %q; the columns are %s",
				entry, wording.Listed(headers, wording.ManyNames))
		}
	}
	for _, entry := range entriesOf(o.Join) {
		if kind, path := SplitKind(entry); !slices.Contains(applied, entry) {
			return fault.At("--join", `%q is for a table of %s, and none is given; a prefix such as "orders:" says `+
				"which table it is for", table.NameOf(path), cmp.Or(kind, Demand))
		}
	}
	if o.Units != "" && !slices.Contains(applied, o.Units) {
		return question.About("--units", "no table has a column that holds its units").Offer(UnitRole().Answer())
	}
	for _, entry := range o.columnEntries("") {
		switch meaning, header := entry.meaning, entry.header; {
		case slices.Contains(applied, entry.text):
		case !slices.Contains(found, entry.text):
			return fault.At("--column", "no table has a column %q; %s", header, fault.Suggest(header, headers))
		default:
			slices.Sort(meanings)
			return fault.At("--column", "column %q cannot be read as %q in its table; %s",
				header, meaning, fault.Suggest(meaning, slices.Compact(meanings)))
		}
	}
	return o.checkQueried(applied)
}

// MarkApplied records that some entries of the options have been put to use.
func (r *Reader) MarkApplied(entries ...string) {
	r.Account.applied = append(r.Account.applied, entries...)
}

// HasApplied reports whether an entry of --where or --column was put to use in the account's table.
func (a Account) HasApplied(entry string) bool { return slices.Contains(a.applied, entry) }
