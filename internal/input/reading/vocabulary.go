package reading

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/table"
)

// Headers that several kinds of table share, with commas between them and the most telling first.
//
//nolint:misspell // The words are of several languages.
const (
	SupplierNames = "supplier,vendor,supplier name,vendor name,supplier code,vendor code,supplier id,vendor id," +
		"supplier no,vendor no,fornecedor,nome fornecedor,codigo fornecedor,proveedor,lieferant,fournisseur," +
		"fornitore,leverancier"
	DescriptionNames = "description,item description,product description,item name,product name,name,descricao," +
		"descricao produto,nome,nome produto,descripcion,bezeichnung,materialkurztext,material description," +
		"designation,libelle,descrizione,omschrijving"
	OnHandNames = "on hand,stock,stock on hand,qty on hand,quantity on hand,on hand qty,on hand quantity," +
		"units on hand,soh,inventory,stock level,inventory level,closing stock,end inventory,ending inventory," +
		"estoque,saldo,saldo estoque,estoque total,existencias,bestand,lagerbestand,giacenza,voorraad"
	InStockNames  = "in stock,is in stock,available,availability,stocked,em estoque,disponivel"
	LocationNames = "location,warehouse,destination,ship to,site,plant,store,store id,store nbr,store no," +
		"store number,store code,store name,location id,location code,warehouse id,warehouse code,shop,outlet," +
		"branch,depot,country,local,deposito,armazem,destino,loja,filial,pais,centro,tienda,almacen,sucursal," +
		"bodega,werk,filiale,lager,standort,magasin,entrepot,magazzino,negozio,winkel,magazijn"
	CalendarNames = YearNames + "," + MonthNames + "," + WeekNames + "," + QuarterNames + "," + DayNames + "," +
		TimeNames + ",weekday,weekday name,day name,day week,day year,dow,holiday,is holiday,weekend,is weekend," +
		"dia semana,feriado,wochentag"

	summaryNames = "total,totals,grand total,subtotal,sub total,sum,average,avg,mean,total geral,totais,soma," +
		"media,total general,suma,summe,gesamt,gesamtergebnis,totale,totaal"
	rowNumberNames = "n,no,nr,index,row,line,rank,unnamed 0"
)

// Headers of the parts of a date.
const (
	YearNames    = "year,yr,ano,jahr,annee,anno,jaar"
	MonthNames   = "month,month name,month number,mes,monat,mois,mese,maand"
	WeekNames    = "week,week number,week no,week year,wk,semana,kw,woche,kalenderwoche,semaine,settimana"
	QuarterNames = "quarter,qtr,trimestre,quartal"
	DayNames     = "day,day month,dia,jour,giorno"
	TimeNames    = "hour,minute,time,hora,uhrzeit,stunde,heure"
)

// IsOneOf reports whether a word is in a list that has commas between its entries.
func IsOneOf(word, list string) bool {
	for entry := range strings.SplitSeq(list, ",") {
		if entry == word {
			return word != ""
		}
	}
	return false
}

// HasOneOf reports whether any of the words is in a list that has commas between its entries.
func HasOneOf(words []string, list string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return IsOneOf(word, list) })
}

// IsNamed reports whether a header is one of the names, in any letter case and spacing.
func IsNamed(header, names string) bool {
	return IsOneOf(table.Plain(WithoutBrackets(header)), strings.ReplaceAll(names, " ", ""))
}

// WithoutBrackets removes a remark such as "(days)" from a header.
func WithoutBrackets(header string) string {
	if at := strings.IndexAny(header, "(["); at > 0 {
		return header[:at]
	}
	return header
}

// IsYear reports whether a word is a year of four digits.
func IsYear(word string) bool {
	date, ok := table.ParseDate(word, "")
	return ok && date.Grain == table.YearGrain && len(word) == len("2024")
}

// MarksStockout reports whether a cell says in words that there was no stock.
func MarksStockout(cell string) bool {
	const marks = "oos,out of stock,out-of-stock,out_of_stock,stockout,stock out,stock-out,ruptura,sem estoque,em falta"
	return len(cell) >= len("oos") && len(cell) <= len("out of stock") && IsOneOf(strings.ToLower(cell), marks)
}

// ParseYesNo reads a cell that says yes or no in words.
func ParseYesNo(cell string) (yes, ok bool) {
	const (
		yesWords = "yes,y,true,t,x,sim,s,verdadeiro,si,sí,verdadero,ja,j,wahr,oui,vrai,vero,waar"
		noWords  = "no,n,false,f,não,nao,falso,nein,falsch,non,faux,nee,onwaar"
	)
	word := strings.ToLower(cell)
	if IsOneOf(word, yesWords) {
		return true, true
	}
	return false, IsOneOf(word, noWords)
}
