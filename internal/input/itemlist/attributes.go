package itemlist

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// Attributes are what a table says of an item besides its demand. What it leaves blank is nil or empty.
type Attributes struct {
	Price       *float64
	OrderCost   *float64
	Holding     *float64 // the cost of holding a unit for one HoldingPer, or for one period if that is unknown
	Backorder   *float64 // the cost of owing a unit for one BackorderPer, or for one period if that is unknown
	Shortage    *float64
	HoldingRate *float64 // a share of the price, a year

	HoldingPer, BackorderPer calendar.Period // from a header such as "holding cost a year"

	LeadTime     *calendar.Duration
	LeadTimeSD   *calendar.Duration
	ReviewPeriod *calendar.Duration
	ShelfLife    *calendar.Duration // from its arrival; 0, as an ERP writes it, means that it keeps

	MinOrder      *float64
	PackSize      *float64
	ServiceTarget *float64 // above 0 and below 1
	Supplier      string
	Description   string
	Category      string

	// Today's stock, in units.
	OnHand  *float64 // may be negative
	OnOrder *float64
	Backlog *float64 // owed to customers

	// The current settings.
	Policy        string // a policy's name, with (s,Q), min/max and the like translated
	ReorderPoint  *float64
	OrderQuantity *float64
	OrderUpTo     *float64

	Problem string // where and why a cell cannot be read, if so
}

// An attribute is a kind of column.
type attribute struct {
	role string
	// headers have commas between them and the most telling first. They are matched without the words for a
	// unit of time.
	headers string
	isText  bool
	isTimed bool // its header may have a unit of time
	// sharesHeaders says that a column of words under one of its headers is something else, such as a kind of pack.
	sharesHeaders bool
	read          func(a *Attributes, c cell) error
}

// The roles that other code asks for.
const (
	onHandRole       = "on hand"
	backlogRole      = "backlog"
	leadTimeUnitRole = "lead time unit"
	ReorderPointRole = "reorder point"
	OrderUpToRole    = "order-up-to level"
)

// allAttributes lists the attributes in the order in which a row's cells are read.
func allAttributes() []attribute {
	return slices.Concat(costAttributes(), timeAttributes(), supplyAttributes(), stockAttributes(), settingAttributes())
}

//nolint:misspell // The words are of several languages.
func costAttributes() []attribute {
	return []attribute{{
		role: "price",
		headers: "unit cost,cost price,purchase price,purchase cost,standard cost,std cost,item cost,average cost," +
			"custo unitario,preco custo,preco compra,custo medio,costo unitario,coste unitario,einkaufspreis," +
			"prix achat,cost,custo,costo,coste,price,unit price,item price,unit value,preco,preco unitario," +
			"valor unitario,precio,precio unitario,preis,einzelpreis,prix,prix unitaire,prezzo,prijs," +
			"sell price,selling price,sales price",
		read: func(a *Attributes, c cell) error { return c.amount(&a.Price) },
	}, {
		role: "order cost",
		headers: "order cost,ordering cost,cost order,setup cost,fixed cost,fixed order cost,fixed cost order," +
			"order,custo pedido,custo encomenda,bestellkosten",
		read: func(a *Attributes, c cell) error { return c.amount(&a.OrderCost) },
	}, {
		role: "holding rate",
		headers: "holding rate,carrying rate,holding cost rate,carrying cost rate,holding pct,holding percent," +
			"taxa manutencao,taxa posse,taxa armazenagem,taxa estocagem,taxa carregamento",
		isTimed: true,
		read:    func(a *Attributes, c cell) error { return c.holdingRate(a) },
	}, {
		role: "holding",
		headers: "holding,holding cost,unit holding cost,carrying cost,storage cost,custo manutencao," +
			"custo armazenagem,custo posse,custo estocagem",
		isTimed: true,
		read:    func(a *Attributes, c cell) error { return c.holding(a) },
	}, {
		role:    "backorder",
		headers: "backorder,backorder cost,backlog cost,backorder penalty,custo atraso",
		isTimed: true,
		read: func(a *Attributes, c cell) error {
			a.BackorderPer = c.unit
			return c.amount(&a.Backorder)
		},
	}, {
		role: "shortage",
		headers: "shortage,shortage cost,stockout cost,lost sale cost,lost sales cost,penalty,penalty cost," +
			"custo falta,custo ruptura",
		read: func(a *Attributes, c cell) error { return c.amount(&a.Shortage) },
	}}
}

//nolint:misspell // The words are of several languages.
func timeAttributes() []attribute {
	return []attribute{{
		role: leadTimeUnitRole,
		headers: "lead time unit,lead time units,lt unit,lead time uom,time unit,unidade prazo,unidade lead time," +
			"unidade tempo",
		isText: true,
		read:   func(_ *Attributes, c cell) error { return c.copyText(c.leadTimeUnit) },
	}, {
		role: "lead time",
		headers: "lead time,lead time hours,prazo horas,lt,lead time mean,mean lead time,avg lead time," +
			"average lead time,supplier lead time,lead,delivery time,replenishment time,prazo,prazo entrega," +
			"tempo entrega,tempo reposicao,tempo ressuprimento,prazo reposicao,plazo,plazo entrega,tiempo entrega," +
			"lieferzeit,planlieferzeit,wiederbeschaffungszeit,delai,delai livraison,tempo consegna,levertijd",
		isTimed: true,
		read: func(a *Attributes, c cell) error {
			*c.leadTimeUnit = c.unitOr(*c.leadTimeUnit)
			return c.duration(&a.LeadTime, *c.leadTimeUnit)
		},
	}, {
		role: "lead time sd",
		headers: "lead time sd,lt sd,sd lead time,lead time std,lead time stdev,lead time std dev," +
			"lead time standard deviation,lead time deviation,desvio prazo,desvio padrao prazo," +
			"desvio prazo entrega,desvio lead time,desvio padrao lead time",
		isTimed: true,
		read:    func(a *Attributes, c cell) error { return c.duration(&a.LeadTimeSD, *c.leadTimeUnit) },
	}, {
		role: "review period",
		headers: "review period,review,review interval,review time,review cycle,order cycle,periodo revisao," +
			"intervalo revisao,revisao",
		isTimed: true,
		read:    func(a *Attributes, c cell) error { return c.duration(&a.ReviewPeriod, "") },
	}, {
		role: "shelf life",
		headers: "shelf life,remaining shelf life,minimum remaining shelf life,min remaining shelf life," +
			"total shelf life,product life,storage life,vida util,prazo validade,haltbarkeit,restlaufzeit," +
			"mindestrestlaufzeit,gesamthaltbarkeit,duree vie,duree conservation,houdbaarheid",
		isTimed: true,
		read:    func(a *Attributes, c cell) error { return c.duration(&a.ShelfLife, "") },
	}}
}

//nolint:misspell // The words are of several languages.
func supplyAttributes() []attribute {
	return []attribute{{
		role: "minimum order",
		headers: "min order,minimum order,moq,min order quantity,minimum order quantity,min order qty," +
			"minimum order qty,pedido minimo,lote minimo,quantidade minima,compra minima,mindestbestellmenge," +
			"mindestmenge,mindestlosgrosse,mindestlosgroße,cantidad minima,quantite minimum," +
			"quantite minimale,minimum commande,ordine minimo,lotto minimo,minimale bestelhoeveelheid",
		read: func(a *Attributes, c cell) error { return c.amount(&a.MinOrder) },
	}, {
		role: "pack size",
		headers: "pack size,pack,pack qty,pack quantity,case size,case pack,case qty,units pack,units case," +
			"order multiple,multiple,multiplo,multiplo compra,embalagem,tamanho embalagem," +
			"verpackungseinheit,vpe,packungsgrosse,packungsgroße,gebindegrosse,gebindegroße,rundungswert," +
			"rounding value,bestellvielfaches,unidades caja,multiplo pedido,colisage,conditionnement," +
			"pezzi confezione,verpakkingseenheid",
		sharesHeaders: true,
		read:          func(a *Attributes, c cell) error { return c.amount(&a.PackSize) },
	}, {
		role: "service target",
		headers: "service target,service level,service,target service,target service level,service level target," +
			"fill rate,target fill rate,fill rate target,nivel servico,meta servico",
		isTimed: true,
		read:    func(a *Attributes, c cell) error { return c.serviceTarget(a) },
	}, {
		role:    "supplier",
		headers: reading.SupplierNames,
		isText:  true,
		read:    func(a *Attributes, c cell) error { return c.copyText(&a.Supplier) },
	}, {
		role:    "description",
		headers: reading.DescriptionNames,
		isText:  true,
		read:    func(a *Attributes, c cell) error { return c.copyText(&a.Description) },
	}, {
		role: "category",
		headers: "category,product category,item category,category name,product group,item group,material group," +
			"group,product family,family,product line,department,categoria,grupo,grupo mercadorias,familia," +
			"warengruppe,artikelgruppe,kategorie,categorie,famille,famiglia",
		isText: true,
		read:   func(a *Attributes, c cell) error { return c.copyText(&a.Category) },
	}}
}

// stockAttributes are the columns of a stock table. "Backorder" is not a header of the backlog, because in
// an item list it is a cost.
//
//nolint:misspell // The words are of several languages.
func stockAttributes() []attribute {
	return []attribute{{
		role:    onHandRole,
		headers: reading.OnHandNames,
		read:    func(a *Attributes, c cell) error { return c.number(&a.OnHand) },
	}, {
		role: "on order",
		headers: "on order,qty on order,quantity on order,on order qty,on order quantity,units on order," +
			"open orders,open order qty,open po qty,incoming,in transit,em transito,pedidos abertos,a receber," +
			"en transito,bestellt,bestellbestand,en commande",
		read: func(a *Attributes, c cell) error { return c.amount(&a.OnOrder) },
	}, {
		role: backlogRole,
		headers: "backlog,backlog qty,backlog quantity,backlog units,backordered,backorder qty,backorder quantity," +
			"qty backordered,quantity backordered,units backordered,on backorder,owed,pedidos atrasados,ruckstand",
		read: func(a *Attributes, c cell) error { return c.amount(&a.Backlog) },
	}}
}

func settingAttributes() []attribute {
	return []attribute{{
		role:    "policy",
		headers: "policy,politica",
		isText:  true,
		read: func(a *Attributes, c cell) error {
			a.Policy = policyNamed(c.text)
			return nil
		},
	}, {
		role: ReorderPointRole,
		headers: "reorder point,reorder level,rop,min,minimum,min stock,minimum stock,min level,ponto pedido," +
			"ponto reposicao,ponto encomenda,estoque minimo,minimo,punto pedido,meldebestand",
		read: func(a *Attributes, c cell) error { return c.number(&a.ReorderPoint) },
	}, {
		role: "order quantity",
		headers: "order quantity,order qty,reorder quantity,reorder qty,lot size,eoq,lote,lote compra," +
			"tamanho lote,quantidade pedido",
		read: func(a *Attributes, c cell) error { return c.amount(&a.OrderQuantity) },
	}, {
		role: OrderUpToRole,
		headers: "order up to,order up to level,max,maximum,max stock,maximum stock,max level,base stock," +
			"estoque maximo,maximo,hochstbestand",
		read: func(a *Attributes, c cell) error { return c.amount(&a.OrderUpTo) },
	}}
}

func policyNamed(text string) string {
	switch table.Plain(text) {
	case "sq", "rq", "rop", "reorderpoint", "pontopedido":
		return "reorder-point"
	case "rs", "basestock", "orderupto", "periodic", "revisaoperiodica":
		return "order-up-to"
	case "rss", "ss", "minmax", "minimomaximo":
		return "min-max"
	}
	return strings.ToLower(text)
}
