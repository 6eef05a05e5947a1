package reading

import (
	"fmt"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/spelling"
	"github.com/restock-sim/restock/internal/input/wording"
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

// DropIfRemark reports whether a row is a total, a footer or a comment, and passes it over if so. The key
// is the columns that tell the rows apart.
func (r *Reader) DropIfRemark(row int, key []int) bool {
	const footerRows = 5 // at the end of the table, in which a lone cell of several words is a footer
	first, isAlone := r.FirstCell(row)
	if r.IsTotal(row, key) {
		r.PassOver(row, TotalReason, first)
		return true
	}
	if !isAlone || len(r.Header) == 1 {
		return false
	}
	isFooter := r.Len()-row <= footerRows && strings.Contains(first, " ") && !spelling.IsDate(first)
	if first[0] == '#' || isFooter {
		r.PassOver(row, "a remark", first)
		return true
	}
	return false
}

// EachItem visits the rows that name an item in some columns, which are among those of the key. It passes over the
// remarks, and drops the rows without an item. It refuses a table that has only such rows.
func (r *Reader) EachItem(item, key []int, visit func(row int) error) error {
	nameless := 0
	for row := range r.Len() {
		switch {
		case r.Cancelled() != nil:
			return r.Cancelled()
		case r.DropIfRemark(row, key):
		case r.JoinedCells(row, item) == "":
			r.Drop(row, NoItemReason, "")
			nameless++
		default:
			if err := visit(row); err != nil {
				return err
			}
		}
	}
	if nameless == r.Len() {
		return r.NothingLeft()
	}
	return nil
}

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
		first := Dropped{Reason: reason, First: r.Place(row).String(), Example: strings.Clone(wording.Excerpt(example))}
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
	r.Warnf("%d of %s are dropped: %s", lost, wording.Counted(r.Len(), "row"), strings.Join(reasons, "; "))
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
