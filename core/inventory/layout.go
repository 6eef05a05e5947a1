package inventory

import (
	"slices"

	"github.com/restock-sim/restock/core/inventory/internal/meter"
)

// A Column is a position of a model's rows.
//
// The row of a network has the figures of the whole, and then those of each point in the order of the model.
type Column struct {
	Variable
	Point  string // in a network, whose figure it is; "" for the whole
	InCost bool   // it is a term of the cost
	// First is the position of the same point's Cost, from which FillRate and the other positions count.
	First int
}

// Path returns the column's name after that of its point, as in north.fill_rate.
func (c Column) Path() string {
	if c.Point == "" {
		return c.Name
	}
	return c.Point + "." + c.Name
}

// Columns describes the positions of the model's rows, each by its Path.
func (m *Model) Columns() (variables []Variable) {
	for _, column := range m.Layout() {
		variables = append(variables, Variable{Name: column.Path(), Meaning: column.Meaning})
	}
	return variables
}

// Layout describes the positions of the model's rows.
func (m *Model) Layout() []Column {
	builtIn := builtInLayout()
	if m.Points == nil {
		return append(builtIn, m.addedColumns(Point{Model: *m}, false)...)
	}
	suppliers := m.supplying()
	layout := slices.Concat(builtIn, termColumns(m.Terms))
	added := make([][]Column, len(m.Points))
	width := 0
	for i, point := range m.Points {
		added[i] = m.addedColumns(point, suppliers[point.Name])
		width += len(builtIn) + len(added[i])
		for _, column := range added[i] {
			if addsUp(column) && !slices.Contains(layout, column) {
				layout = append(layout, column)
			}
		}
	}
	layout = slices.Grow(layout, width)
	for i := range m.Points {
		first := len(layout)
		layout = append(layout, builtIn...)
		layout = append(layout, added[i]...)
		for position := first; position < len(layout); position++ {
			layout[position].Point = m.Points[i].Name
			layout[position].First = first
		}
	}
	return layout
}

// supplying returns the names of the points that supply others.
func (m *Model) supplying() map[string]bool {
	suppliers := map[string]bool{}
	for i := range m.Points {
		for _, name := range m.Points[i].sources() {
			suppliers[name] = true
		}
	}
	return suppliers
}

func termColumns(terms []Term) (columns []Column) {
	for _, term := range terms {
		variable := Variable{Name: term.Name, Meaning: "a term of the model"}
		columns = append(columns, Column{Variable: variable, InCost: !term.NotCost})
	}
	return columns
}

func builtInLayout() (layout []Column) {
	for position, variable := range meter.BuiltInVariables() {
		layout = append(layout, Column{Variable: variable, InCost: position >= OrderCost && position <= ShortageCost})
	}
	return layout
}

// addedColumns returns the columns that a stock point has after the built-in ones.
func (m *Model) addedColumns(point Point, supplies bool) (columns []Column) {
	columns = termColumns(point.Model.Terms)
	for _, extra := range m.extrasOf(point, supplies) {
		columns = append(columns, Column{Variable: ExtraVariables()[extra], InCost: extra.InCost()})
	}
	return columns
}

// addsUp reports whether the whole network has the sum of a point's column that is not built in.
func addsUp(column Column) bool {
	return column.InCost || slices.Contains(ExtraVariables()[:meter.SupplyFillRate], column.Variable)
}

func (m *Model) extrasOf(point Point, supplies bool) (extras []meter.Extra) {
	model := &point.Model
	if model.Rules.ShelfLife > 0 {
		extras = append(extras, meter.WasteCost, meter.MeanWasted)
	}
	if model.Costs.Transit > 0 {
		extras = append(extras, meter.TransitCost)
	}
	_, shares := m.sharedSupplier(point)
	if model.Costs.Transit > 0 || supplies || len(point.sources()) > 0 && !shares {
		extras = append(extras, meter.MeanInTransit)
	}
	if shares {
		extras = append(extras, meter.SupplierOrderCost, meter.SupplierOrders)
	}
	if model.Expedite != nil {
		extras = append(extras, meter.ExpediteOrderCost, meter.ExpediteUnitCost,
			meter.ExpediteOrdersPerPeriod, meter.MeanExpedited)
	}
	if supplies {
		extras = append(extras, meter.MeanOwed, meter.SupplyFillRate)
	}
	if model.Rules.Outage.Start > 0 {
		extras = append(extras, meter.OutageShare)
	}
	return extras
}

// Names returns the names of the variables.
func Names(variables []Variable) []string {
	names := make([]string, len(variables))
	for i, variable := range variables {
		names[i] = variable.Name
	}
	return names
}

// Detailed reports whether a Simulator that is Brief leaves out the column at a position.
func Detailed(column int) bool {
	return slices.Contains([]int{CycleServiceLevel, NoBacklogShare, MeanOnOrder, OvertakenShare, MeanLeadTime}, column)
}
