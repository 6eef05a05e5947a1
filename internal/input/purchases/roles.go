package purchases

import "github.com/restock-sim/restock/internal/input/reading"

func orderedRole() reading.Role {
	return reading.Role{Name: "ordered", Setting: "ordered-column", Words: "ordered", Aliases: "order date"}
}

func receivedRole() reading.Role {
	return reading.Role{Name: "received", Setting: "received-column", Words: "received", Aliases: "receipt date"}
}

func supplierRole() reading.Role {
	return reading.Role{Name: "supplier", Setting: "supplier-column", Words: "supplier"}
}

// openQuantityRole prefers what is still to come to what was ordered, where an export has both.
func openQuantityRole() reading.Role {
	return reading.Role{Name: "quantity", Words: "open quantity", Aliases: "open quantity,on order"}
}

// receivedQuantityRole is the part of an open order that has arrived already.
func receivedQuantityRole() reading.Role {
	return reading.Role{Name: "quantity received", Words: "quantity received"}
}

// unitsPerPackRole is the size of the packs that an open order's quantity counts. Only the user gives it.
func unitsPerPackRole() reading.Role {
	return reading.Role{Name: "units per pack", Words: "units per pack"}
}

func dueRole() reading.Role {
	return reading.Role{Name: "due date", Words: "due date", Aliases: "due"}
}

// rolesOf lists the columns that a user can name in a kind of table.
func rolesOf(kind reading.Kind) []reading.Role {
	item, location := reading.ItemRole(), reading.LocationRole()
	open := []reading.Role{
		item, location, openQuantityRole(), receivedQuantityRole(), dueRole(), reading.UnitRole(), unitsPerPackRole(),
	}
	return map[reading.Kind][]reading.Role{
		reading.Orders:         {orderedRole(), receivedRole(), supplierRole(), location, item},
		reading.OpenOrders:     open,
		reading.CustomerOrders: open,
	}[kind]
}

// Meanings returns what a user can say that a column means, in a table of purchase orders.
func Meanings(kind reading.Kind) []string { return reading.NamesOf(rolesOf(kind)) }
