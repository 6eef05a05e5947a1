package history

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Headers that several kinds of table share, the most telling first.
const (
	supplierNames    = "supplier,vendor,supplier name,vendor name,supplier code,vendor code,supplier id,vendor id,supplier no,vendor no,fornecedor,nome fornecedor,codigo fornecedor"
	descriptionNames = "description,item description,product description,item name,product name,name,descricao,descricao produto,nome,nome produto"
	onHandNames      = "on hand,stock,stock on hand,qty on hand,quantity on hand,inventory,stock level,inventory level,closing stock,estoque,saldo,saldo estoque"
	inStockNames     = "in stock,is in stock,available,availability,stocked,em estoque,disponivel"
	locationNames    = "location,warehouse,destination,ship to,site,plant,store,store id,store nbr,branch,depot,country,local,deposito,armazem,destino,loja,filial,pais"
	calendarNames    = "year,month,day,week,quarter,hour,minute,time,weekday,weekday name,day name,month name,day week,day month,day year,week year,week number,week no,dow,yr," +
		"holiday,is holiday,weekend,is weekend,ano,mes,dia,semana,trimestre,hora,dia semana,feriado"
	summaryNames = "total,totals,grand total,subtotal,sub total,sum,average,avg,mean,total geral,totais,soma,media"
)

// Headers of the parts of a date.
const (
	yearNames    = "year,yr,ano"
	monthNames   = "month,month name,month number,mes"
	weekNames    = "week,week number,week no,week year,wk,semana"
	quarterNames = "quarter,qtr,trimestre"
	dayNames     = "day,day month,dia"
)

// A role is how a column is known by its header.
type role struct {
	name, flag string
	headers    string // whole headers, the most telling first
	phrases    string // words within a header, likewise
	never      string // words that rule a header out
}

func itemRole() role {
	return role{name: "item", flag: "--item-column",
		headers: "sku,sku id,sku code,item code,item id,item no,item number,item nbr,stock code,product code,product id,product no,product number,part number,part no,part id," +
			"material number,material code,article number,article no,codigo produto,cod produto,codigo item,cod item,codigo material,unique id," +
			"item,product,part,material,article,produto,artigo,peca,code,codigo,cod,referencia,ean,upc,gtin,series," +
			"item name,product name,item description,product description",
		phrases: "sku,item,product,part,material,article,produto,artigo,description,descricao,name,nome",
		never: "quantity,qty,value,price,cost,date,group,category,class,type,family,line,weight,count,sales,sold,demand,weekday,day,month,customer,vendor,supplier,store," +
			"quantidade,valor,preco,custo,data,grupo,categoria,tipo,vendas,cliente,fornecedor,loja"}
}

func dateRole() role {
	return role{name: "date", flag: "--date-column",
		headers: "date,data,datum,fecha,ds,sale date,sales date,transaction date,order date,invoice date,data venda,data pedido,datetime,timestamp," +
			"period,periodo,year month,year week,day,dia,week,semana,month,mes,quarter,time,t,year,ano",
		phrases: "date,data,dt,period,periodo,week,month"}
}

func quantityRole() role {
	return role{name: "quantity", flag: "--quantity-column",
		headers: "demand,demanda,quantity,qty,quantidade,qtd,qtde,quant,units,units sold,quantity sold,qty sold,unit sales,sales qty,sales quantity,sales units,order quantity,order qty," +
			"quantity ordered,quantidade vendida,unidades,consumption,consumo,usage,sold,sales,vendas,venda,volume,y",
		phrases: "demand,demanda,quantity,qty,quantidade,qtd,qtde,units,unidades,sold,sales,vendas",
		never:   "price,cost,value,amount,revenue,date,id,stock,hand,min,max,forecast,pack,preco,custo,valor,data,estoque,previsao"}
}

func stockoutRole() role {
	return role{name: "out of stock", flag: "--stockout-column",
		headers: "out stock,is out stock,stockout,is stockout,stockout flag,oos,ruptura,sem estoque,em falta,falta estoque," + inStockNames}
}

// notActual are the words for a date that was planned and may not have come true.
const notActual = "scheduled,planned,expected,promised,due,requested,estimated,required,confirmed,eta,prevista,previsao,prometida,programada"

func orderedRole() role {
	return role{name: "ordered", flag: "--ordered-column",
		headers: "ordered,order date,date ordered,ordered date,ordered on,po date,purchase date,data pedido,data compra",
		phrases: "ordered,placed,po,order,purchase,pedido,compra,encomenda,issued,issue,emissao,created,sent",
		never:   notActual + ",received,receipt,delivered,delivery,recebimento,entrega"}
}

func receivedRole() role {
	return role{name: "received", flag: "--received-column",
		headers: "received,received date,date received,receipt date,received on,data recebimento",
		phrases: "received,receipt,recebimento,recebido,rececao,gr,grn,delivered,entregue,arrived,arrival,chegada,actual,delivery,entrega,entrada",
		never:   notActual}
}

// rank returns how well a header, given as its words, fits the role: 0 at best, and -1 for not at all.
func (r role) rank(header []string) int {
	whole := strings.Join(header, "")
	if whole == "" {
		return -1
	}
	if at := strings.Index(strings.ReplaceAll(","+r.headers+",", " ", ""), ","+whole+","); at >= 0 {
		return at
	}
	best := -1
	for _, word := range header {
		if isOneOf(word, r.never) {
			return -1
		}
		if at := strings.Index(","+r.phrases+",", ","+word+","); at >= 0 && (best < 0 || len(r.headers)+at < best) {
			best = len(r.headers) + at
		}
	}
	return best
}

// words splits a header into lower-case words without accents, also where its case changes, and leaves
// out those that only link the others.
func words(header string) []string {
	var plain strings.Builder
	var previous rune
	for _, c := range norm.NFD.String(header) {
		switch {
		case unicode.Is(unicode.Mn, c):
			continue
		case !unicode.IsLetter(c) && !unicode.IsDigit(c):
			plain.WriteByte(' ')
		case unicode.IsUpper(c) && unicode.IsLower(previous):
			plain.WriteByte(' ')
			fallthrough
		default:
			plain.WriteRune(unicode.ToLower(c))
		}
		previous = c
	}
	return slices.DeleteFunc(strings.Fields(plain.String()), func(word string) bool { return isOneOf(word, "of,the,per,de,do,da,por") })
}

// withoutBrackets removes a remark such as "(days)" from a header.
func withoutBrackets(header string) string {
	if at := strings.IndexAny(header, "(["); at > 0 {
		return header[:at]
	}
	return header
}

// isOneOf reports whether a word is in a list that has commas between its entries.
func isOneOf(word, list string) bool {
	for entry := range strings.SplitSeq(list, ",") {
		if entry == word {
			return word != ""
		}
	}
	return false
}

// isNamed reports whether a header is one of the names, in any case and spacing.
func isNamed(header, names string) bool {
	return isOneOf(strings.Join(words(withoutBrackets(header)), ""), strings.ReplaceAll(names, " ", ""))
}

func isYear(word string) bool {
	return len(word) == 4 && strings.Trim(word, "0123456789") == "" && word > "1900" && word < "2200"
}
