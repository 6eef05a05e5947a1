package purchases

import "github.com/restock-sim/restock/internal/input/reading"

// notActual are the words for a date that was planned and may not have come true.
const notActual = "scheduled,planned,expected,promised,due,requested,estimated,required,confirmed,eta,prevista,previsao,prometida,programada"

func orderedRole() reading.Role {
	return reading.Role{Name: "ordered", Flag: "--ordered-column",
		Headers: "ordered,order date,date ordered,ordered date,ordered on,po date,purchase date,data pedido,data compra",
		Phrases: "ordered,placed,po,order,purchase,pedido,compra,encomenda,issued,issue,emissao,created,sent",
		Never:   notActual + ",received,receipt,delivered,delivery,recebimento,entrega"}
}

func receivedRole() reading.Role {
	return reading.Role{Name: "received", Flag: "--received-column",
		Headers: "received,received date,date received,receipt date,received on,data recebimento",
		Phrases: "received,receipt,recebimento,recebido,rececao,gr,grn,delivered,entregue,arrived,arrival,chegada,actual,delivery,entrega,entrada",
		Never:   notActual}
}
