package inventory

import "slices"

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
		variables = append(variables, Variable{column.Path(), column.Meaning})
	}
	return variables
}

// Layout describes the positions of the model's rows.
func (m *Model) Layout() []Column {
	builtIn := builtInLayout()
	if m.Points == nil {
		return append(builtIn, addedColumns(Point{Model: *m}, false)...)
	}
	suppliers := map[string]bool{}
	for i := range m.Points {
		suppliers[m.Points[i].Supplier] = true
	}
	layout := slices.Clone(builtIn)
	added := make([][]Column, len(m.Points))
	width := 0
	for i, point := range m.Points {
		added[i] = addedColumns(point, suppliers[point.Name])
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

func builtInLayout() (layout []Column) {
	for position, variable := range builtInVariables() {
		layout = append(layout, Column{Variable: variable, InCost: position >= OrderCost && position <= ShortageCost})
	}
	return layout
}

// addedColumns returns the columns that a stock point has after the built-in ones.
func addedColumns(point Point, supplies bool) (columns []Column) {
	for _, term := range point.Model.Terms {
		columns = append(columns, Column{Variable: Variable{term.Name, "a term of the model"}, InCost: !term.NotCost})
	}
	for _, extra := range extrasOf(point, supplies) {
		columns = append(columns, extra.column())
	}
	return columns
}

// An extra is a column that a stock point has only with the rule that it measures.
type extra int

const (
	wasteCost extra = iota
	transitCost
	expediteOrderCost
	expediteUnitCost
	meanWasted
	meanInTransit
	expediteOrdersPerPeriod
	meanExpedited
	meanOwed
	supplyFillRate // from here on they are shares, which do not add up over the points
	outageShare
	extraCount
)

// ExtraVariables describes the columns that a stock point has only with a shelf life, a cost of transit, a second
// supplier, points to supply or outages.
func ExtraVariables() []Variable {
	return []Variable{
		wasteCost:               {"waste", "the cost of the units thrown away"},
		transitCost:             {"transit", "the cost of the units on their way"},
		expediteOrderCost:       {"expedite_order", "the fixed cost of the second supplier's orders"},
		expediteUnitCost:        {"expedite_unit", "the cost of the second supplier's units"},
		meanWasted:              {"wasted", "the units thrown away in a period"},
		meanInTransit:           {"in_transit", "the mean quantity that has been shipped and has not arrived"},
		expediteOrdersPerPeriod: {"expedite_orders", "the orders placed with the second supplier in a period"},
		meanExpedited:           {"expedited", "the units ordered from the second supplier in a period"},
		meanOwed:                {"owed", "the mean quantity that it owes to the points that it supplies"},
		supplyFillRate:          {"supply_fill_rate", "the share of what those order that it ships in the same period"},
		outageShare:             {"outage_share", "the share of periods in which the main supplier is down"},
	}
}

func (e extra) inCost() bool { return e < meanWasted }

func (e extra) column() Column { return Column{Variable: ExtraVariables()[e], InCost: e.inCost()} }

// addsUp reports whether the whole network has the sum of a point's column that is not built in.
func addsUp(column Column) bool {
	return column.InCost || slices.Contains(ExtraVariables()[:supplyFillRate], column.Variable)
}

func extrasOf(point Point, supplies bool) (extras []extra) {
	model := &point.Model
	if model.Rules.ShelfLife > 0 {
		extras = append(extras, wasteCost, meanWasted)
	}
	if model.Costs.Transit > 0 {
		extras = append(extras, transitCost)
	}
	if model.Costs.Transit > 0 || supplies || point.Supplier != "" {
		extras = append(extras, meanInTransit)
	}
	if model.Expedite != nil {
		extras = append(extras, expediteOrderCost, expediteUnitCost, expediteOrdersPerPeriod, meanExpedited)
	}
	if supplies {
		extras = append(extras, meanOwed, supplyFillRate)
	}
	if model.Rules.Outage.Start > 0 {
		extras = append(extras, outageShare)
	}
	return extras
}
