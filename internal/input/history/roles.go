package history

import "github.com/restock-sim/restock/internal/input/reading"

func stockoutRole() reading.Role {
	return reading.Role{Name: "out of stock", Flag: "--stockout-column",
		Headers: "out stock,is out stock,stockout,is stockout,stockout flag,oos,ruptura,sem estoque,em falta,falta estoque," + reading.InStockNames}
}
