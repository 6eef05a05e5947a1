// Package kits owns the table that says which components make up a kit.
package kits

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/spelling"
)

// Kits are the components of some kits. A component may be a kit itself, but no kit is part of itself.
type Kits struct {
	Names   []string // of the kits, in the order of the file
	Account reading.Account

	components map[string][]Component // by the kit's name in upper case
}

// A Component is an item in a kit.
type Component struct {
	Name  string
	Units float64 // in one kit, above 0

	row int
}

// Of returns the components of an item, or nil if it is no kit.
func (k *Kits) Of(name string) []Component { return k.components[strings.ToUpper(name)] }

func roles() []reading.Role {
	return []reading.Role{
		{Name: "quantity", Words: "component quantity"}, {Name: "component", Words: "component"},
		{Name: "kit", Words: "kit"},
	}
}

// Meanings returns what a user can say that a column means, in a table of kits.
func Meanings(kind reading.Kind) []string {
	if kind != reading.Kits {
		return nil
	}
	return reading.NamesOf(roles())
}

// Read reads a table of kits. A row that cannot be read is an error, because a component would be ordered short.
func Read(ctx context.Context, path string, options reading.Options) (*Kits, error) {
	r, err := reading.Open(ctx, path, reading.Kits, options)
	if err != nil {
		return nil, err
	}
	quantity, component, kit, err := findColumns(r)
	if err != nil {
		return nil, err
	}
	numbers, err := r.NumbersIn(quantity)
	if err != nil {
		return nil, err
	}
	k := &Kits{components: map[string][]Component{}}
	name := ""
	for row := range r.Len() {
		if err := r.Cancelled(); err != nil {
			return nil, err
		}
		if isHeading(r, row, kit, component) {
			name = r.Cell(row, kit)
			continue
		}
		if r.DropIfRemark(row, []int{kit, component}) {
			continue
		}
		if r.JoinedCells(row, []int{kit, component}) == "" && !spelling.HasDigit(r.Cell(row, quantity)) {
			r.PassOver(row, "a remark", r.Cell(row, quantity)) // such as the units below a header
			continue
		}
		name = cmp.Or(r.Cell(row, kit), name) // a report names a kit only on its first row
		units, isNumber := numbers.Parse(r.Cell(row, quantity))
		part := Component{r.Cell(row, component), units, row}
		switch {
		case r.Overfull(row):
			return nil, r.AskAt(row, reading.OverfullReason)
		case name == "" || part.Name == "":
			return nil, r.AskAt(row, "the row lacks its kit or its component").MendBy("fill in both, or remove it")
		case !isNumber || units <= 0:
			return nil, r.AskAboutCell(row, quantity, "is not a quantity above 0").MendBy("write the units in one kit")
		}
		k.add(r, name, part)
	}
	k.Account = r.CloseAccount(len(k.Names))
	return k, k.checkCycles(r)
}

// isHeading reports whether a row only names the kit whose components follow.
func isHeading(r *reading.Reader, row, kit, component int) bool {
	return r.Cell(row, kit) != "" && r.Cell(row, component) == "" &&
		row+1 < r.Len() && r.Cell(row+1, kit) == "" && r.Cell(row+1, component) != ""
}

func findColumns(r *reading.Reader) (quantity, component, kit int, err error) {
	if err := r.AssignNamed(roles()...); err != nil {
		return 0, 0, 0, err
	}
	quantity, quantityErr := r.AssignOne(roles()[0])
	component, componentErr := r.AssignOne(roles()[1])
	kit, kitErr := r.AssignOne(roles()[2])
	return quantity, component, kit, cmp.Or(quantityErr, componentErr, kitErr)
}

func (k *Kits) add(r *reading.Reader, kit string, part Component) {
	known := k.Of(kit)
	if known == nil {
		k.Names = append(k.Names, kit)
	}
	if slices.ContainsFunc(known, func(other Component) bool { return other.Name == part.Name }) {
		r.Warnf("%q has %q on several rows, whose quantities are summed", kit, part.Name)
	}
	k.components[strings.ToUpper(kit)] = append(known, part)
}

// checkCycles refuses a kit that is part of itself, at the row that closes the circle.
func (k *Kits) checkCycles(r *reading.Reader) error {
	isDone := map[string]bool{} // false for the kits that are being taken apart
	var visit func(kit string) error
	visit = func(kit string) error {
		isDone[strings.ToUpper(kit)] = false
		for _, part := range k.Of(kit) {
			done, isSeen := isDone[strings.ToUpper(part.Name)]
			if isSeen && !done {
				return r.AskAt(part.row, "%q would be a part of itself, through %q", part.Name, kit).
					MendBy("remove the row")
			}
			if isSeen {
				continue
			}
			if err := visit(part.Name); err != nil {
				return err
			}
		}
		isDone[strings.ToUpper(kit)] = true
		return nil
	}
	for _, kit := range k.Names {
		if err := visit(kit); err != nil {
			return err
		}
	}
	return nil
}
