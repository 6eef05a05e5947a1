package reading

import (
	"fmt"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
)

// Dropped counts the rows that were left out for one reason.
type Dropped struct {
	Reason  string `json:"reason"`
	Rows    int    `json:"rows"`
	First   string `json:"first"` // the file and line
	Example string `json:"example,omitempty"`

	isLoss     bool // the rows may hold what the user wants counted
	isWarnedOf bool
}

// Reasons for which more than one kind of table drops a row.
const (
	TotalReason    = "a total of other rows"
	NoItemReason   = "there is no item"
	OverfullReason = "the row has more cells than the header; put quotes around a cell that holds the separator, " +
		"or name every column"
)

// TolerableLoss is the share of a table's rows, or of its quantity, that may be dropped with only a note.
// A clean export has a few odd rows; more than this means that the reading misses something.
const TolerableLoss = 0.03

// Drop counts a row that cannot be used. If there are many such rows, the account warns of them.
func (r *Reader) Drop(row int, reason, example string) {
	r.countDropped(row, reason, example).isLoss = true
}

// PassOver counts a row that is rightly left out, such as a total.
func (r *Reader) PassOver(row int, reason, example string) { r.countDropped(row, reason, example) }

func (r *Reader) countDropped(row int, reason, example string) *Dropped {
	at := slices.IndexFunc(r.Account.Dropped, func(d Dropped) bool { return d.Reason == reason })
	if at < 0 {
		at = len(r.Account.Dropped)
		first := Dropped{Reason: reason, First: r.Place(row).String(), Example: strings.Clone(Excerpt(example))}
		r.Account.Dropped = append(r.Account.Dropped, first)
	}
	r.Account.Dropped[at].Rows++
	return &r.Account.Dropped[at]
}

func (r *Reader) warnOfLostRows() {
	lost := 0
	for _, dropped := range r.Account.Dropped {
		if dropped.isLoss {
			lost += dropped.Rows
		}
	}
	if float64(lost) <= TolerableLoss*float64(r.Len()) {
		return
	}
	var reasons []string
	for i, dropped := range r.Account.Dropped {
		if !dropped.isLoss {
			continue
		}
		first := dropped.First
		if dropped.Example != "" {
			first += fmt.Sprintf(", %q", dropped.Example)
		}
		reasons = append(reasons, fmt.Sprintf("%d because %s (the first is %s)", dropped.Rows, dropped.Reason, first))
		r.Account.Dropped[i].isWarnedOf = true
	}
	r.Warnf("%d of %s are dropped: %s", lost, Counted(r.Len(), "row"), strings.Join(reasons, "; "))
}

// NothingLeft returns the error for a table of which every row was dropped.
func (r *Reader) NothingLeft() error {
	if len(r.Account.Dropped) == 0 {
		return r.Ask("has no rows that can be used")
	}
	most := slices.MaxFunc(r.Account.Dropped, func(a, b Dropped) int { return a.Rows - b.Rows })
	return fault.At(most.First, "no row can be used; %d of %d, from this one, are dropped: %s (%q)",
		most.Rows, r.Account.Rows, most.Reason, most.Example)
}
