package history

import (
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

// Words in the header of a column, as table.Words gives them.
//
//nolint:misspell // The words are of several languages.
const (
	statusHeaderWords   = "situacao,situacion,statut,etat,stato,zustand"
	kindHeaderWords     = "type,kind,reason,estado,tipo,natureza,motivo,typ,art,belegart,vorgang,soort"
	movementHeaderWords = "movement,movements,mvt,mvmt,bwart,bewegungsart,bewegung,movimento,movimentacao," +
		"movimiento,mouvement,causale,direction"
	// unrelatedHeaderWords mark a column that says who bought, what or how, and not whether a row is a sale.
	unrelatedHeaderWords = "customer,client,cliente,kunde,channel,canal,segment,payment,pay,paid,tender,pagamento," +
		"pago,zahlung,zahlungsart,promo,promotion,discount,holiday,event,price,product,item,store,country,region," +
		"city,name,description,ship,shipping"
)

// Beginnings of the words in the cells of a column that sorts rows into kinds.
//
//nolint:misspell // The words are of several languages.
const (
	returnStems = "return,refund,cancel,void,revers,creditnote,creditmemo,rma,devol,estorn,anul,annul,reembols," +
		"storn,retour,ruckgab,rucksend,gutschrift,rembours,avoir,geannul,zwrot,iade,iptal,возврат,отмен," +
		"absage,abgesagt,rectificativ,notacredit"
	// returnWords count only whole, because other words begin with them.
	returnWords = "reso,resi,abono,abonos"

	receiptStems = "receiv,recib,receb,recu,ricevut,entrada,entree,wareneingang,eingang,zugang," +
		"przyj,przych,ontvang"
	otherMovementStems = "transfer,receipt,adjust,scrap,writeoff,stocktak,draft,quot,reject,declin,fail,delet," +
		"entrada,recebiment,recepcion,ajuste,traslad,traspas,rejeit,rechaz,orcament,wareneingang,eingang,zugang," +
		"umlager,umbuch,inventur,verschrott,abgelehnt,angebot,reception,devis,carico,trasferiment,ontvangst," +
		"przesuni,przyjec,forecast,budget,previsao,prognose"
	saleStems = "sale,sold,invoic,ship,deliver,complet,fulfil,paid,closed,confirm,process,pending,open,order,issue," +
		"consum,cash,card,online,retail,wholesale,vend,venta,fatur,factur,entreg,enviad,conclu,saida,salida,pago," +
		"verkauf,rechnung,geliefert,versend,abgeschlossen,verbrauch,vente,livre,expedi,new,done,ok,partial,posted," +
		"billed,approv,dispatch,unfulfil,unship,authori,erledigt,offen,abert,aprovad,pendent,pendient"
)

// directionPairs are the two marks, in the order of the alphabet, with which ledgers tell receipts from issues.
const directionPairs = "in out,i o,+ -,h s,c d,cr dr,credit debit,e s,a e,aus ein,a z"

// namesStatus also finds the word at the end of a compound, such as "Auftragsstatus".
func namesStatus(header []string) bool {
	endsSo := func(word string) bool { return strings.HasSuffix(word, "status") }
	return reading.HasOneOf(header, statusHeaderWords) || slices.ContainsFunc(header, endsSo)
}

func namesMovements(header []string) bool { return reading.HasOneOf(header, movementHeaderWords) }

// namesKinds reports whether a header says that its column holds a status or a type of any sort.
func namesKinds(header []string) bool {
	return namesStatus(header) || namesMovements(header) || reading.HasOneOf(header, kindHeaderWords)
}

func namesReturn(value string) bool {
	return hasStem(value, returnStems) || reading.IsOneOf(table.Plain(value), returnWords)
}

// namesIncomingGoods reports whether a header of quantities says that they came in or were taken back. Sales "net
// of returns" did not.
func namesIncomingGoods(header string) bool {
	words := table.Words(header)
	if reading.HasOneOf(words, "net,netto,less,minus,excl,excluding,after,without,order,orders") {
		return false
	}
	return hasStem(header, receiptStems) || namesReturn(header)
}

// namesOtherMovement reports whether a value names something other than a sale, such as a transfer or a receipt.
// A "sales receipt" is a sale.
func namesOtherMovement(value string) bool {
	return hasStem(value, otherMovementStems) && !hasStem(value, "sale")
}

func namesSale(value string) bool { return hasStem(value, saleStems) }

// hasStem reports whether a short text, or a word in it, begins with one of the stems. A longer text is a
// remark, which may mention anything.
func hasStem(text, stems string) bool {
	const mostWords = 4
	words := table.Words(text)
	if len(words) > mostWords || reading.HasOneOf(words, "no,not,non,nao,nicht") {
		return false
	}
	words = append(words, strings.Join(words, ""))
	for stem := range strings.SplitSeq(stems, ",") {
		if slices.ContainsFunc(words, func(word string) bool { return strings.HasPrefix(word, stem) }) {
			return true
		}
	}
	return false
}
