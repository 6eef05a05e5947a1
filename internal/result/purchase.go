package result

import "math"

// A Load is the size of some goods, or what a truck takes of each measure. There, 0 is no limit.
type Load struct {
	Volume float64 `json:"volume,omitempty"`
	Weight float64 `json:"weight,omitempty"`
	Units  float64 `json:"units,omitempty"`
}

// Plus returns the load with so many more goods of a size.
func (l Load) Plus(count float64, size Load) Load {
	return Load{l.Volume + count*size.Volume, l.Weight + count*size.Weight, l.Units + count*size.Units}
}

// Measures returns the figures of a load, each in its place.
func (l Load) Measures() [3]float64 { return [...]float64{l.Volume, l.Weight, l.Units} }

// Terms are what a supplier asks of an order as a whole.
type Terms struct {
	OrderCost    float64 `json:"order_cost,omitempty"` // for an order or, if there are trucks, for each
	MinimumValue float64 `json:"minimum_order_value,omitempty"`
	Truck        Load    `json:"truck,omitzero"`
}

// Trucks returns the trucks that a load fills, with their fraction, by the measure that fills the most.
func (t Terms) Trucks(load Load) (trucks float64) {
	for i, capacity := range t.Truck.Measures() {
		if capacity > 0 {
			trucks = max(trucks, load.Measures()[i]/capacity)
		}
	}
	return trucks
}

// WholeTrucks returns the trucks that an order takes, which is 1 for a supplier without any.
func (t Terms) WholeTrucks(load Load) float64 { return max(1, math.Ceil(t.Trucks(load)-RoundingError)) }

// Freight returns the cost of an order.
func (t Terms) Freight(load Load) float64 { return t.OrderCost * t.WholeTrucks(load) }

// A PurchaseOrder is all that is ordered from one supplier today.
type PurchaseOrder struct {
	Supplier  string      `json:"supplier"` // empty for the items that name none
	Lines     []OrderLine `json:"lines"`
	Value     *float64    `json:"value,omitempty"` // of the lines that have a price
	Unpriced  int         `json:"lines_without_price,omitempty"`
	Load      Load        `json:"load"`
	Trucks    float64     `json:"trucks,omitempty"` // that it fills, with their fraction
	Freight   float64     `json:"freight,omitempty"`
	ArrivesOn string      `json:"arrives_on,omitempty"` // its last line
	Terms     Terms       `json:"terms,omitzero"`
}

// An OrderLine is one item of a purchase order.
type OrderLine struct {
	Item        string   `json:"item"`
	Description string   `json:"description,omitempty"`
	Quantity    float64  `json:"quantity"`
	TopUp       float64  `json:"top_up,omitempty"` // the part of it that only fills the order
	Price       *float64 `json:"price,omitempty"`
	Value       *float64 `json:"value,omitempty"`

	Planned *PlannedItem `json:"-"`
}

// Purchases groups some of a plan's items by their suppliers, which are in the order of their first lines. It leaves
// out those that are not bought today.
func (p *Plan) Purchases(items []PlannedItem) (orders []PurchaseOrder) {
	places := map[string]int{}
	for i := range items {
		item := &items[i]
		if item.Today == nil || item.OrderNow <= 0 || item.SuppliedBy != "" {
			continue
		}
		if _, isKnown := places[item.Supplier]; !isKnown {
			places[item.Supplier] = len(orders)
			orders = append(orders, PurchaseOrder{Supplier: item.Supplier, Terms: p.Suppliers[item.Supplier]})
		}
		orders[places[item.Supplier]].add(item)
	}
	return orders
}

func (o *PurchaseOrder) add(item *PlannedItem) {
	line := OrderLine{
		Item: item.Item, Description: item.Description, Quantity: item.OrderNow, Value: item.OrderValue, Planned: item,
	}
	if item.Price != nil {
		line.Price = new(PriceOf(line.Quantity, *item.Price, item.Breaks))
	}
	if item.Reason != nil && item.Proposed == nil {
		line.TopUp = item.Reason.TopUp
	}
	o.Lines = append(o.Lines, line)
	if line.Value == nil {
		o.Unpriced++
	} else {
		o.Value = plus(o.Value, *line.Value)
	}
	o.Load = o.Load.Plus(line.Quantity, Load{item.Volume, item.Weight, 1})
	o.Trucks = o.Terms.Trucks(o.Load)
	o.Freight = o.Terms.Freight(o.Load)
	o.ArrivesOn = max(o.ArrivesOn, item.ArrivesOn)
}

// A Break is a price for all the units of an order, from some quantity up.
type Break struct {
	From  float64 `json:"from"`
	Price float64 `json:"price"`
}

// PriceOf returns the price of each unit of an order: that of the last break that it reaches, or else the usual one.
func PriceOf(quantity, price float64, breaks []Break) float64 {
	for _, b := range breaks {
		if quantity >= b.From {
			price = b.Price
		}
	}
	return price
}
