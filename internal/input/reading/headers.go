package reading

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Headers that several kinds of table share, the most telling first.
const (
	SupplierNames    = "supplier,vendor,supplier name,vendor name,supplier code,vendor code,supplier id,vendor id,supplier no,vendor no,fornecedor,nome fornecedor,codigo fornecedor"
	DescriptionNames = "description,item description,product description,item name,product name,name,descricao,descricao produto,nome,nome produto"
	OnHandNames      = "on hand,stock,stock on hand,qty on hand,quantity on hand,inventory,stock level,inventory level,closing stock,estoque,saldo,saldo estoque"
	InStockNames     = "in stock,is in stock,available,availability,stocked,em estoque,disponivel"
	LocationNames    = "location,warehouse,destination,ship to,site,plant,store,store id,store nbr,branch,depot,country,local,deposito,armazem,destino,loja,filial,pais"
	CalendarNames    = "year,month,day,week,quarter,hour,minute,time,weekday,weekday name,day name,month name,day week,day month,day year,week year,week number,week no,dow,yr," +
		"holiday,is holiday,weekend,is weekend,ano,mes,dia,semana,trimestre,hora,dia semana,feriado"
	summaryNames = "total,totals,grand total,subtotal,sub total,sum,average,avg,mean,total geral,totais,soma,media"
)

// Headers of the parts of a date.
const (
	YearNames    = "year,yr,ano"
	MonthNames   = "month,month name,month number,mes"
	WeekNames    = "week,week number,week no,week year,wk,semana"
	QuarterNames = "quarter,qtr,trimestre"
	DayNames     = "day,day month,dia"
)

// A Role is how a column is known by its header.
type Role struct {
	Name, Flag string
	Headers    string // whole headers, the most telling first
	Phrases    string // Words within a header, likewise
	Never      string // Words that rule a header out
}

func ItemRole() Role {
	return Role{Name: "item", Flag: "--item-column",
		Headers: "sku,sku id,sku code,item code,item id,item no,item number,item nbr,stock code,product code,product id,product no,product number,part number,part no,part id," +
			"material number,material code,article number,article no,codigo produto,cod produto,codigo item,cod item,codigo material,unique id," +
			"item,product,part,material,article,produto,artigo,peca,code,codigo,cod,referencia,ean,upc,gtin,series," +
			"item name,product name,item description,product description",
		Phrases: "sku,item,product,part,material,article,produto,artigo,description,descricao,name,nome",
		Never: "quantity,qty,value,price,cost,date,group,category,class,type,family,line,weight,count,sales,sold,demand,weekday,day,month,customer,vendor,supplier,store," +
			"quantidade,valor,preco,custo,data,grupo,categoria,tipo,vendas,cliente,fornecedor,loja"}
}

func DateRole() Role {
	return Role{Name: "date", Flag: "--date-column",
		Headers: "date,data,datum,fecha,ds,sale date,sales date,transaction date,order date,invoice date,data venda,data pedido,datetime,timestamp," +
			"period,periodo,year month,year week,day,dia,week,semana,month,mes,quarter,time,t,year,ano",
		Phrases: "date,data,dt,period,periodo,week,month"}
}

func QuantityRole() Role {
	return Role{Name: "quantity", Flag: "--quantity-column",
		Headers: "demand,demanda,quantity,qty,quantidade,qtd,qtde,quant,units,units sold,quantity sold,qty sold,unit sales,sales qty,sales quantity,sales units,order quantity,order qty," +
			"quantity ordered,quantidade vendida,unidades,consumption,consumo,usage,sold,sales,vendas,venda,volume,y",
		Phrases: "demand,demanda,quantity,qty,quantidade,qtd,qtde,units,unidades,sold,sales,vendas",
		Never:   "price,cost,value,amount,revenue,date,id,stock,hand,min,max,forecast,pack,preco,custo,valor,data,estoque,previsao"}
}

// Rank returns how well a header, given as its words, fits the role: 0 at best, and -1 for not at all.
func (r Role) Rank(header []string) int {
	whole := strings.Join(header, "")
	if whole == "" {
		return -1
	}
	if at := strings.Index(strings.ReplaceAll(","+r.Headers+",", " ", ""), ","+whole+","); at >= 0 {
		return at
	}
	best := -1
	for _, word := range header {
		if IsOneOf(word, r.Never) {
			return -1
		}
		if at := strings.Index(","+r.Phrases+",", ","+word+","); at >= 0 && (best < 0 || len(r.Headers)+at < best) {
			best = len(r.Headers) + at
		}
	}
	return best
}

// Words splits a header into lower-case words without accents, also where its case changes, and leaves
// out those that only link the others.
func Words(header string) []string {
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
	return slices.DeleteFunc(strings.Fields(plain.String()), func(word string) bool { return IsOneOf(word, "of,the,per,de,do,da,por") })
}

// WithoutBrackets removes a remark such as "(days)" from a header.
func WithoutBrackets(header string) string {
	if at := strings.IndexAny(header, "(["); at > 0 {
		return header[:at]
	}
	return header
}

// IsOneOf reports whether a word is in a list that has commas between its entries.
func IsOneOf(word, list string) bool {
	for entry := range strings.SplitSeq(list, ",") {
		if entry == word {
			return word != ""
		}
	}
	return false
}

// IsNamed reports whether a header is one of the names, in any case and spacing.
func IsNamed(header, names string) bool {
	return IsOneOf(strings.Join(Words(WithoutBrackets(header)), ""), strings.ReplaceAll(names, " ", ""))
}

// MarksStockout reports whether a cell says in words that there was no stock.
func MarksStockout(cell string) bool {
	return len(cell) >= 3 && len(cell) <= 12 && IsOneOf(strings.ToLower(cell), "oos,out of stock,out-of-stock,out_of_stock,stockout,stock out,stock-out,ruptura,sem estoque,em falta")
}

func IsYear(word string) bool {
	return len(word) == 4 && strings.Trim(word, "0123456789") == "" && word > "1900" && word < "2200"
}
