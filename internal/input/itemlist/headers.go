package itemlist

import "github.com/restock-sim/restock/internal/input/reading"

//nolint:misspell // The words are of several languages.
func headersOf(role string) string {
	switch role {
	case "price":
		return "unit cost,cost price,purchase price,purchase cost,standard cost,std cost,item cost,average cost," +
			"custo unitario,preco custo,preco compra,custo medio,costo unitario,coste unitario,einkaufspreis," +
			"prix achat,cost,custo,costo,coste,price,unit price,item price,unit value,preco,preco unitario," +
			"valor unitario,precio,precio unitario,preis,einzelpreis,prix,prix unitaire,prezzo,prijs," +
			"sell price,selling price,sales price"
	case "order cost":
		return "order cost,ordering cost,cost order,setup cost,fixed cost,fixed order cost,fixed cost order," +
			"order,custo pedido,custo encomenda,bestellkosten"
	case "holding rate":
		return "holding rate,carrying rate,holding cost rate,carrying cost rate,holding pct,holding percent," +
			"taxa manutencao,taxa posse,taxa armazenagem,taxa estocagem,taxa carregamento"
	case "holding":
		return "holding,holding cost,unit holding cost,carrying cost,storage cost,custo manutencao," +
			"custo armazenagem,custo posse,custo estocagem"
	case "backorder":
		return "backorder,backorder cost,backlog cost,backorder penalty,custo atraso"
	case "shortage":
		return "shortage,shortage cost,stockout cost,lost sale cost,lost sales cost,penalty,penalty cost," +
			"custo falta,custo ruptura"
	case leadTimeUnitRole:
		return "lead time unit,lead time units,lt unit,lead time uom,time unit,unidade prazo,unidade lead time," +
			"unidade tempo"
	case "lead time":
		return "lead time,lead time hours,prazo horas,lt,lead time mean,mean lead time,avg lead time," +
			"average lead time,supplier lead time,lead,delivery time,replenishment time,prazo,prazo entrega," +
			"tempo entrega,tempo reposicao,tempo ressuprimento,prazo reposicao,plazo,plazo entrega,tiempo entrega," +
			"lieferzeit,planlieferzeit,wiederbeschaffungszeit,delai,delai livraison,tempo consegna,levertijd"
	case "lead time sd":
		return "lead time sd,lt sd,sd lead time,lead time std,lead time stdev,lead time std dev," +
			"lead time standard deviation,lead time deviation,desvio prazo,desvio padrao prazo," +
			"desvio prazo entrega,desvio lead time,desvio padrao lead time"
	case "review period":
		return "review period,review,review interval,review time,review cycle,order cycle,periodo revisao," +
			"intervalo revisao,revisao"
	case "shelf life":
		return "shelf life,remaining shelf life,minimum remaining shelf life,min remaining shelf life," +
			"total shelf life,product life,storage life,vida util,prazo validade,haltbarkeit,restlaufzeit," +
			"mindestrestlaufzeit,gesamthaltbarkeit,duree vie,duree conservation,houdbaarheid"
	case "minimum order":
		return "min order,minimum order,moq,min order quantity,minimum order quantity,min order qty," +
			"minimum order qty,pedido minimo,lote minimo,quantidade minima,compra minima,mindestbestellmenge," +
			"mindestmenge,mindestlosgrosse,mindestlosgroße,cantidad minima,quantite minimum," +
			"quantite minimale,minimum commande,ordine minimo,lotto minimo,minimale bestelhoeveelheid"
	case "pack size":
		return "pack size,pack,pack qty,pack quantity,case size,case pack,case qty,units pack,units case," +
			"order multiple,multiple,multiplo,multiplo compra,embalagem,tamanho embalagem," +
			"verpackungseinheit,vpe,packungsgrosse,packungsgroße,gebindegrosse,gebindegroße,rundungswert," +
			"rounding value,bestellvielfaches,unidades caja,multiplo pedido,colisage,conditionnement," +
			"pezzi confezione,verpakkingseenheid"
	case "service target":
		return "service target,service level,service,target service,target service level,service level target," +
			"fill rate,target fill rate,fill rate target,nivel servico,meta servico"
	case "supplier":
		return reading.SupplierNames
	case "description":
		return reading.DescriptionNames
	case "category":
		return "category,product category,item category,category name,product group,item group,material group," +
			"group,product family,family,product line,department,categoria,grupo,grupo mercadorias,familia," +
			"warengruppe,artikelgruppe,kategorie,categorie,famille,famiglia"
	case onHandRole:
		return reading.OnHandNames
	case "on order":
		return "on order,qty on order,quantity on order,on order qty,on order quantity,units on order," +
			"open orders,open order qty,open po qty,incoming,in transit,em transito,pedidos abertos,a receber," +
			"en transito,bestellt,bestellbestand,en commande"
	case backlogRole:
		return "backlog,backlog qty,backlog quantity,backlog units,backordered,backorder qty,backorder quantity," +
			"qty backordered,quantity backordered,units backordered,on backorder,owed,pedidos atrasados,ruckstand"
	case "policy":
		return "policy,politica"
	case ReorderPointRole:
		return "reorder point,reorder level,rop,min,minimum,min stock,minimum stock,min level,ponto pedido," +
			"ponto reposicao,ponto encomenda,estoque minimo,minimo,punto pedido,meldebestand"
	case "order quantity":
		return "order quantity,order qty,reorder quantity,reorder qty,lot size,eoq,lote,lote compra," +
			"tamanho lote,quantidade pedido"
	case OrderUpToRole:
		return "order up to,order up to level,max,maximum,max stock,maximum stock,max level,base stock," +
			"estoque maximo,maximo,hochstbestand"
	}
	return role
}
