package purchases

import "github.com/restock-sim/restock/internal/input/reading"

// plannedWords mark a date that was planned, and may not have come true.
const plannedWords = "scheduled,planned,expected,promised,due,requested,estimated,required,confirmed,eta," +
	"prevista,previsao,prometida,programada,prevue,geplant"

func orderedRole() reading.Role {
	return reading.Role{
		Name:    "ordered",
		Setting: "ordered-column",
		Aliases: "order date",
		Headers: "ordered,order date,date ordered,ordered date,ordered on,po date,purchase date,data pedido," +
			"data compra,bestelldatum",
		Phrases: "ordered,placed,po,order,purchase,pedido,compra,encomenda,issued,issue,emissao,created,sent," +
			"bestellt,commande",
		Never: plannedWords + ",received,receipt,delivered,delivery,recebimento,entrega",
	}
}

//nolint:misspell // The words are of several languages.
func receivedRole() reading.Role {
	return reading.Role{
		Name:    "received",
		Setting: "received-column",
		Aliases: "receipt date",
		Headers: "received,received date,date received,receipt date,received on,data recebimento,wareneingangsdatum",
		Phrases: "received,receipt,recebimento,recebido,rececao,gr,grn,delivered,entregue,arrived,arrival,chegada," +
			"actual,delivery,entrega,entrada,recepcion,reception,wareneingang",
		Never: plannedWords,
	}
}

func supplierRole() reading.Role {
	return reading.Role{Name: "supplier", Setting: "supplier-column", Headers: reading.SupplierNames}
}

// openQuantityRole prefers what is still to come to what was ordered, where an export has both.
//
//nolint:misspell // The words are of several languages.
func openQuantityRole() reading.Role {
	return reading.Role{
		Name:    "quantity",
		Aliases: "open quantity,on order",
		Headers: "open quantity,open qty,quantity open,qty open,outstanding,outstanding quantity,outstanding qty," +
			"qty outstanding,remaining,remaining quantity,remaining qty,qty remaining,still to be delivered," +
			"quantity due,qty due,saldo,quantidade pendente,cantidad pendiente,offene menge,on order,quantity,qty," +
			"quantidade,qtd,cantidad,menge,quantite,quantita,aantal,units,order quantity,order qty,ordered," +
			"bestellmenge,quantite commandee,qte commandee,qte,ilosc",
		Phrases: "open,outstanding,remaining,quantity,qty,quantidade,qtd,cantidad,menge,units",
		Never: "price,cost,value,amount,date,days,received,delivered,invoiced,preco,valor,recebida,recibida," +
			"geliefert,gelieferte,entregada,entregue",
	}
}

// receivedQuantityRole is the part of an open order that has arrived already.
//
//nolint:misspell // The words are of several languages.
func receivedQuantityRole() reading.Role {
	return reading.Role{
		Name: "quantity received",
		Headers: "quantity received,qty received,received quantity,received qty,quantity delivered,qty delivered," +
			"delivered quantity,delivered qty,quantidade recebida,cantidad recibida,gelieferte menge," +
			"menge geliefert,quantite recue,qte recue,quantite livree,qte livree,cantidad entregada," +
			"quantidade entregue,quantita ricevuta,ilosc dostarczona,units received,already received," +
			"received,delivered,geliefert,recu,livre,recibido,entregado,recebido,entregue,ricevuto,ontvangen",
	}
}

func dueRole() reading.Role {
	return reading.Role{
		Name:    "due date",
		Aliases: "due",
		Headers: "due date,due,date due,eta,expected,expected date,delivery date,arrival date,liefertermin,lieferdatum",
		Phrases: plannedWords + ",delivery,arrival,arrives,entrega,chegada,llegada,livraison,consegna",
		Never:   "payment,invoice,quantity,qty",
	}
}

// rolesOf lists the columns that a user can name in a kind of table.
func rolesOf(kind reading.Kind) []reading.Role {
	item, location := reading.ItemRole(), reading.LocationRole()
	return map[reading.Kind][]reading.Role{
		reading.Orders:     {orderedRole(), receivedRole(), supplierRole(), location, item},
		reading.OpenOrders: {item, location, openQuantityRole(), receivedQuantityRole(), dueRole()},
	}[kind]
}

// Meanings returns what a user can say that a column means, in a table of purchase orders.
func Meanings(kind reading.Kind) []string { return reading.NamesOf(rolesOf(kind)) }
