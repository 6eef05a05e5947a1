package reading

import (
	"strings"

	"github.com/restock-sim/restock/internal/input/question"
)

// A Role is what a column can be read as, and how such a column is known by its header. Its lists have
// commas between their entries.
type Role struct {
	Name    string // in the account, and as a meaning of --column
	Setting string // the setting of its own that names the column, if there is one
	Aliases string // other meanings of --column
	Headers string // whole headers, the most telling first
	Phrases string // words within a header, likewise
	Never   string // words that rule a header out
}

// ItemRole is the column that names the item.
//
//nolint:misspell // The words are of several languages.
func ItemRole() Role {
	return Role{
		Name:    "item",
		Setting: "item-column",
		Aliases: "sku,product",
		Headers: "sku,sku id,sku code,item code,item id,item no,item number,item nbr,stock code,product code," +
			"product id,product no,product number,part number,part no,part id,material number,material code," +
			"article number,article no,codigo produto,cod produto,codigo item,cod item,codigo material,unique id," +
			"sku nr,sku no,id produto,id producto,codigo producto,codigo articulo,artikelnummer,artikel nr," +
			"materialnummer,matnr,code article,code produit,codice articolo," +
			"reference article,ref article,reference produit,kod towaru,kod produktu,indeks towaru,артикул," +
			"item,product,part,material,article,produto,artigo,peca,producto,articulo,artikel,produkt,produit," +
			"articolo,prodotto,code,codigo,cod,referencia,ean,upc,gtin,series,indeks," +
			"item name,product name,item description,product description",
		Phrases: "sku,item,product,part,material,article,produto,artigo,producto,articulo,artikel," +
			"description,descricao,name,nome",
		Never: "quantity,qty,value,price,cost,date,group,category,class,type,family,line,weight,count,sales,sold," +
			"demand,weekday,day,month,customer,vendor,supplier,store,quantidade,valor,preco,custo,data,grupo," +
			"categoria,tipo,vendas,cliente,fornecedor,loja,cantidad,precio,menge,preis,gruppe",
	}
}

// DateRole is the column that says when a row's demand occurred.
//
//nolint:misspell // The words are of several languages.
func DateRole() Role {
	return Role{
		Name:    "date",
		Setting: "date-column",
		Headers: "date,data,datum,fecha,ds,sale date,sales date,transaction date,order date,invoice date," +
			"data venda,data pedido,datetime,timestamp,period,periodo,year month,year week,day,dia,week,semana," +
			"month,mes,quarter,time,t,year,ano,periode,kw,woche,monat,semaine,mois",
		Phrases: "date,data,dt,period,periodo,week,month",
	}
}

// QuantityRole is the column of the quantities that were sold or ordered.
//
//nolint:misspell // The words are of several languages.
func QuantityRole() Role {
	return Role{
		Name:    "quantity",
		Setting: "quantity-column",
		Aliases: "demand,qty",
		Headers: "demand,demanda,quantity,qty,quantidade,qtd,qtde,quant,cantidad,menge,quantite,qte,quantita,aantal," +
			"ilosc,antal,mnozstvi,miktar,количество," +
			"anzahl,units,units sold,quantity sold,qty sold,unit sales,sales qty,sales quantity,sales units," +
			"order quantity,order qty,quantity ordered,quantidade vendida,unidades,absatz,consumption,consumo," +
			"verbrauch,usage,sold,sales,vendas,venda,ventas,ventes,volume,y",
		Phrases: "demand,demanda,quantity,qty,quantidade,qtd,qtde,cantidad,menge,quantite,quantita,units,unidades," +
			"sold,sales,vendas,ventas",
		Never: "price,cost,value,amount,revenue,date,id,stock,hand,min,max,forecast,pack,preco,custo,valor,data," +
			"estoque,previsao,precio,importe,rep,org,tax,document,doc",
	}
}

// LocationRole is the column that names a store, a warehouse or another place.
func LocationRole() Role {
	return Role{Name: "location", Setting: "location-column", Aliases: "store,warehouse", Headers: LocationNames}
}

// Rank returns how well a header, given as its words, fits the role: 0 at best, and -1 for not at all.
// The rank is the offset of the match in Headers followed by Phrases, so only the order of ranks has a meaning.
func (r Role) Rank(header []string) int {
	whole := strings.Join(header, "")
	if whole == "" {
		return -1
	}
	if at := strings.Index(strings.ReplaceAll(","+r.Headers+",", " ", ""), ","+whole+","); at >= 0 {
		return at
	}
	if HasOneOf(header, r.Never) {
		return -1
	}
	best := -1
	for _, word := range header {
		at := strings.Index(","+r.Phrases+",", ","+word+",")
		if at >= 0 && (best < 0 || len(r.Headers)+at < best) {
			best = len(r.Headers) + at
		}
	}
	return best
}

// Answer returns the answer with which a user names the role's column, from some choices if they are known.
func (r Role) Answer(choices ...string) question.Answer {
	if r.Setting == "" {
		return question.SupplyColumn(r.Name, choices...).Worded("name it with %s")
	}
	return question.Supply(r.Setting, choices...).Worded("name it with %s")
}

// NamesOf returns the names of some roles, which are their meanings.
func NamesOf(roles []Role) (names []string) {
	for _, role := range roles {
		names = append(names, role.Name)
	}
	return names
}
