package tables

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/restock-sim/restock/internal/input/tabletest"
	"github.com/restock-sim/restock/internal/run/plan/settings"
)

// These exports are made up, most in languages that the lexicon lacks, so that only their data can show what they are.

// weekly writes a header and some rows for each of eight Mondays. In a row, DATE stands for the Monday and # for the
// number of the week, from 1.
func weekly(header string, rows ...string) string {
	content := header + "\n"
	for week := range 8 {
		date := time.Date(2025, time.January, 6+7*week, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
		for _, row := range rows {
			content += strings.NewReplacer("DATE", date, "#", strconv.Itoa(week+1)).Replace(row) + "\n"
		}
	}
	return content
}

// given are the values of some settings. That of a table is its content, after any prefix of a kind.
type given map[string]string

func (g given) settings(t *testing.T) *settings.Settings {
	t.Helper()
	s := &settings.Settings{}
	s.Reading.Folder = t.TempDir()
	if g["demand"] == "" {
		g["demand"] = weekly("date,item,quantity", "DATE,A,10", "DATE,B,10", "DATE,C,10")
	}
	for _, setting := range s.Where(func(setting settings.Setting) bool { return g[setting.Name] != "" }) {
		text := g[setting.Name]
		if setting.IsPath() {
			name := strings.Replace(setting.Name, "join", "orders", 1) + ".csv"
			content, isForOpenOrders := strings.CutPrefix(text, "open-orders:")
			if err := os.WriteFile(filepath.Join(s.Reading.Folder, name), []byte(content), 0o600); err != nil {
				t.Fatal(err)
			}
			text = name
			if isForOpenOrders {
				text = "open-orders:" + name
			}
		}
		if err := setting.Set(text); err != nil {
			t.Fatal(err)
		}
	}
	return s
}

// describe writes what the last of the tables says of each item.
func describe(read *Tables) string {
	var parts []string
	figures := func(name string, figures ...*float64) {
		for _, figure := range figures {
			if figure == nil {
				name += " -"
			} else {
				name += fmt.Sprint(" ", *figure)
			}
		}
		parts = append(parts, name)
	}
	switch {
	case read.Forecast != nil:
		for _, series := range read.Forecast.Items {
			figures(series.Name, new(totalOf(series)))
		}
	case read.OpenOrders != nil:
		for _, order := range read.OpenOrders.Lines {
			figures(order.Key.Name(), &order.Quantity)
		}
	case read.Stock != nil:
		for _, item := range read.Stock.Items {
			figures(item.Name, item.OnHand, item.OnOrder, item.Reserved)
		}
	case read.Items != nil:
		for _, item := range read.Items.Items {
			figures(item.Name, item.MinOrder, item.MinOrderValue)
		}
	default:
		for _, series := range read.Demand.Items {
			figures(series.Name, new(totalOf(series)))
			if price := series.Attributes().Price; price != nil {
				figures("at", price)
			}
		}
	}
	return strings.Join(parts, ", ")
}

// An export is read right once the first answer of each question is taken.
type export struct {
	name  string
	given given
	asks  string // a part of the first question that stops the reading, or "" if none may
	warns string // a part of the first warning after that, whose first answer is taken too, or "" if there may be none
	want  string
}

func check(t *testing.T, exports []export) {
	for _, e := range exports {
		t.Run(e.name, func(t *testing.T) {
			s := e.given.settings(t)
			_, err := Read(t.Context(), s)
			if e.asks != "" {
				tabletest.Refused(t, err, e.asks)
			} else if err != nil {
				t.Fatal(err)
			}
			read, err := follow(t, s)
			if err != nil {
				t.Fatalf("%s: %v", s.Command(), err)
			}
			warnings := warningsOf(read)
			if (e.warns == "") != (warnings == nil) || warnings != nil &&
				!strings.Contains(warnings[0].Error(), e.warns) {
				t.Fatalf("%s warns of %q, want %q", s.Command(), warnings.Messages(), e.warns)
			}
			checkWarningsEnd(t, s, read)
			if warnings != nil && give(s, warnings[0]) {
				read, err = follow(t, s)
			}
			if err != nil || describe(read) != e.want {
				t.Errorf("%s gives %s, %v; want %s", s.Command(), describe(read), err, e.want)
			}
		})
	}
}

func TestSalesLinesAreReadByTheirData(t *testing.T) {
	const delivery = "2025-01-13,A,Toimittaja,Varasto,90\n"
	check(t, []export{
		{"moves", given{"demand": weekly("date,item,mistä,minne,qty", "DATE,A,Varasto,Asiakas,5") + delivery},
			`--where "minne=Asiakas"`, "", "A 40"},
		{"moves to named customers", given{"demand": weekly("date,item,mistä,minne,qty",
			"DATE,A,Varasto,Oy #,5") + delivery},
			`--where "minne!=Varasto"`, "", "A 40"},
		{"moves with a blank side", given{"demand": weekly("date,item,Со склада,На склад,qty", "DATE,A,Главный,,5") +
			"2025-01-13,A,,Главный,70\n2025-01-20,A,Главный,Цех,9\n"}, `--where "На склад="`, "", "A 40"},
		{"moves of unnamed items", given{"demand": weekly("date,odkud,kam,zboží,qty", "DATE,Praha,Kupci,Osa,5",
			"DATE,Brno,Kupci,Osa,1", "DATE,Brno,Kupci,Čep,2", "DATE,Brno,Kupci,Osa,1", "DATE,Praha,Kupci,Čep,1",
			"DATE,Huť,Praha,Čep,9")}, `--item-column "zboží"`, "", "Osa 56, Čep 24"},
		{"the destination first", given{"demand": weekly("date,item,to,from,qty", "DATE,A,Kund,Lager,5") +
			"2025-01-13,A,Lager,Fabrik,70\n"}, `--where "to=Kund"`, "", "A 40"},
		{"the countries of buyer and seller", given{"demand": weekly("date,item,bill country,ship country,qty",
			"DATE,A,DE,DE,5") + "2025-01-13,A,DE,FR,5\n2025-01-13,A,FR,DE,5\n"}, "", "", "A 50"},
		{"a line's total", given{"demand": "date,item,qty,Preis\n2025-01-06,A,2,5\n2025-01-07,A,10,24\n" +
			"2025-01-08,B,3,12\n2025-01-09,A,4,10\n"}, "", "", "A 16, at 2.5, B 3, at 4"},
		{"a price that falls with the quantity", given{"demand": "date,item,qty,price\n2025-01-06,A,2,5\n" +
			"2025-01-07,A,10,4\n2025-01-09,A,4,5\n"}, "", "", "A 16, at 5"},
		{"a status on the first line", given{"where": "tila=maksettu", "demand": weekly("tilaus,tila,date,item,qty",
			"T#,maksettu,DATE,A,2", "T#,,DATE,B,3", "U#,peruttu,DATE,A,50", "U#,,DATE,B,50")}, "", "", "A 16, B 24"},
		{"all of an order on its first line", given{"demand": weekly("Sipariş,date,Müşteri,item,qty",
			"S#,DATE,Ali,A,2", ",,,B,3")}, `--fill-down "Sipariş,date,Müşteri"`, "", "A 16, B 24"},
		{"an item above its rows", given{"demand": "item,date,qty\nA,2025-01-06,1\n,2025-01-07,2\n,2025-01-08,3\n" +
			"B,2025-01-06,4\n,2025-01-07,5\n"}, `--fill-down "item"`, "", "A 6, B 9"},
		{"weekdays and numeric codes", given{"demand": weekly("날짜,주문,품목,단가,수량", "DATE (월),가#,88011,2.5,#",
			"DATE (월),가#,88027,7.5,2", "DATE (월),나#,88011,2.5,1")}, `--item-column "품목"`, "", "88011 44, 88027 16"},
		{"a header of two rows", given{"demand": weekly("Details,,Values\ndate,item,quantity", "DATE,A,2")}, "", "",
			"A 16"},
		{"thousands", given{"demand": weekly("date;item;quantity", "DATE;A;1.200")}, "--decimal comma", "", "A 9600"},
		{"an empty column of items", given{"demand": weekly("date,item,qty", "DATE,,1", "DATE,,2")}, "", "is empty",
			"qty 24"},
		{"a shortened header", given{"quantity-column": "Toimitettu määrä perusyksiköissä ilman p…",
			"demand": weekly("date,item,muu,Toimitettu määrä perusyksiköissä ilman palautuksia", "DATE,A,7.5,#")},
			"", "", "A 36"},
	})
}

func TestReportsAreReadByTheirData(t *testing.T) {
	const months = "tuote,Tammi 2025,,Helmi 2025,,Maalis 2025,,Huhti 2025,\n" +
		",myynti,kpl,myynti,kpl,myynti,kpl,myynti,kpl\n"
	check(t, []export{
		{"two measures and a total",
			given{"demand": months + "K-1,500,10,600,12,550,11,450,9\nK-2,80,4,100,5,60,3,80,4\n" +
				"Yhteensä,580,14,700,17,610,14,530,13\n"}, `--quantity-column "kpl"`, "no header names a period",
			"K-1 42, K-2 16"},
		{"measures in blocks",
			given{"demand": "item,Net Jan-25,Net Feb-25,Net Mar-25,Adet Jan-25,Adet Feb-25,Adet Mar-25\n" +
				"A,50.5,60,70,5,6,7\n"}, `--quantity-column "Adet"`, "", "A 18"},
		{"numbered measures", given{"demand": "item,Kpl 1,Arvo 1,Kpl 2,Arvo 2,Kpl 3,Arvo 3\nA,1,9,2,18,3,27\n"}, "",
			`--quantity-column "Kpl"`, "A 6"},
		{"a known measure", given{"demand": "item,W1 qty,W1 value,W2 qty,W2 value,W3 qty,W3 value\nA,1,9,2,18,3,27\n"},
			"", "", "A 6"},
		{"groups above their rows",
			given{"demand": "ürün,2025-01,2025-02,2025-03\nSüt ürünleri,30,41,52\nAyran,10,20,45\n" +
				"Kefir,20,21,7\nFırın,9,8,17\nSimit,9,8,17\nGenel,39,49,69\n"}, "", "", "Ayran 75, Kefir 48, Simit 34"},
		{"groups below their rows", given{"demand": "vara,2025-01,2025-02,2025-03\nMjölk,10,20,45\nFil,20,21,7\n" +
			"Mejeri,30,41,52\nLimpa,9,8,17\nBulle,1,5,2\nBröd,10,13,19\nAllt,40,54,71\n"},
			"", "", "Mjölk 75, Fil 48, Limpa 34, Bulle 8"},
		{"a lone total", given{"demand": "vara,2025-01,2025-02,2025-03\nMjölk,10,20,45\nFil,20,21,7\nAllt,30,41,52\n"},
			"", `--where "vara!=Allt"`, "Mjölk 75, Fil 48"},
		{"a warehouse and a repeated row", given{"demand": "varasto,item,2025-01,2025-02\nP,A,1,2\nE,A,3,5\nP,B,5,6\n" +
			"E,B,7,9\nE,B,1,1\n"}, "", "are added to it", "P / A 3, E / A 8, P / B 11, E / B 18"},
		{"a pivot table", given{"demand": "item,2025-01,2025-02,2025-03\nA,4,,5\nB,1,2,3\n"}, "", "--blank zero",
			"A 9, B 6"},
		{"blanks beside zeros", given{"demand": "item,2025-01,2025-02,2025-03\nA,4,,5\nB,1,0,3\n"}, "", "", "A 9, B 4"},
		{"blanks that say so", given{"demand": "item,2025-01,2025-02,2025-03\nA,4,n/a,5\nB,,2,3\n"}, "", "",
			"A 9, B 5"},
		{"a forecast's layout", given{"layout": "lines,forecast:columns",
			"forecast": "date,A,quantity\n2025-03-03,4,1\n2025-03-10,5,1\n"}, "", "", "A 9, quantity 2"},
		{"a forecast's items", given{"forecast": weekly("date,tuote,yhat", "DATE,70011,1", "DATE,70012,2")},
			`--column "forecast:item=tuote"`, "", "70011 8, 70012 16"},
	})
}

func TestBlanksAreZerosExceptOnClosedDaysAndDaysToCome(t *testing.T) {
	const weeks, future = 6, 3
	content := "date,A,B\n"
	for day := range 7*weeks + future {
		figures := ",5,7\n"
		if day%7 > 4 || day >= 7*weeks {
			figures = ",,\n"
		}
		content += time.Date(2025, time.January, 6+day, 0, 0, 0, 0, time.UTC).Format(time.DateOnly) + figures
	}
	read, err := Read(t.Context(), given{"demand": content}.settings(t))
	if err != nil || warningsOf(read) != nil {
		t.Fatalf("blank weekends give %v, %v", warningsOf(read), err)
	}
	content = strings.NewReplacer("01-08,5,7", "01-08,,7", "01-09,5,7", "01-09,,").Replace(content)
	read, err = Read(t.Context(), given{"demand": content, "blank": "zero"}.settings(t))
	if err != nil {
		t.Fatal(err)
	}
	values := read.Demand.Items[0].Values
	if len(values) != 5*weeks || fmt.Sprint(values[:6]) != "[5 5 0 0 5 5]" || len(read.Demand.SellingDays) != 5 {
		t.Errorf("got %v on %v", values, read.Demand.SellingDays)
	}
}

func TestAStockTableAccountsForItsColumns(t *testing.T) {
	check(t, []export{
		{"numbered columns", given{"stock": "item,on hand,In transit week 1,In transit week 2\nA,5,10,8\n"},
			"", "", "A 5 18 -"},
		{"a total and its parts",
			given{"stock": "item,on hand,on order,On order 1,On order 2\nA,5,18,10,8\nB,1,3,0,3\n" +
				"C,2,0,0,0\n"}, "", "", "A 5 18 -, B 1 3 -, C 2 0 -"},
		{"two words for sold", given{"stock": "item,on hand,reserved,allocated\nA,50,10,5\n"}, "", "", "A 50 - 15"},
		{"two words for coming", given{"stock": "item,on hand,on order,in transit\nA,5,10,0\nB,5,0,7\n"},
			"", "", "A 5 10 -, B 5 7 -"},
		{"what may be a part", given{"stock": "item,on hand,on order,in transit\nA,5,10,4\n"},
			"", `--column "stock:on order=on order,in transit"`, "A 5 14 -"},
		{"an unknown column", given{"stock": "item,on hand,Yolda\nA,5,40\n"}, "", `"stock:on order=Yolda"`, "A 5 - -"},
		{"words for orders", given{"stock": "item,on hand,On PO,On Sales Order\nA,50,10,5\nB,7,20,0\nC,1,30,1\n"}, "",
			`"stock:on order=On PO"`, "A 50 10 -, B 7 20 -, C 1 30 -"},
		{"named by the user", given{"stock": "item,X,Y,P,Q\nA,1,2,4,8\n", "column": "on hand=X,Y"},
			"", `"P", "Q"`, "A 3 - -"},
		{"a sum that shows what is coming", given{"stock": "item,on hand,reserved,Tulossa,Ennuste\nA,5,2,40,43\n" +
			"B,9,0,0,9\nC,1,1,6,6\n"}, `--column "stock:on order=Tulossa"`, "", "A 5 40 2, B 9 0 0, C 1 6 1"},
		{"a projection", given{"stock": "item,on hand,Entrant,Sortant,Prévu\nA,50,40,5,85\nB,8,0,3,5\nC,1,6,0,7\n"},
			`--column "stock:on order=Entrant"`, "", "A 50 40 5, B 8 0 3, C 1 6 0"},
		{"a ledger", given{"stock": "item,Alku,Tulo,Meno,on hand\nA,50,40,5,85\nB,8,0,3,5\nC,1,6,0,7\n"},
			"", `"Alku", "Tulo", "Meno"`, "A 85 - -, B 5 - -, C 7 - -"},
		{"money, codes and settings", given{"stock": "item,EAN,on hand,On hand (EUR),Arvo,min,Bin no\n" +
			"A,4006381333931,5,60,61.25,3,12\n"}, "", "", "A 5 - -"},
		{"a column for each warehouse", given{"stock": "item,Stock North,Stock South,Stock value\nA,5,7,90\n"},
			`--column "stock:on hand=Stock North,Stock South"`, "", "A 12 - -"},
		{"unknown headers", given{"stock": "Tuote,Hinta €,Saldo kpl\nA,3,5\n"}, `"stock:on hand=Saldo kpl"`, "",
			"A 5 - -"},
		{"a repeated row", given{"stock": "Depo,item,on hand\nK,A,4\nG,A,4\nK,B,1\nG,B,2\nG,B,2\n"},
			"", "repeats an earlier row", "K / A 4 - -, G / A 4 - -, K / B 1 - -, G / B 2 - -"},
		{"a minimum in money", given{"items": "item,MOQ,Min order SEK\nA,6,2500\n"}, "", "", "A 6 2500"},
		{"a minimum with signs", given{"items": "item,price,minimum order\nA,3,£250\n"}, "", "", "A - 250"},
		{"a minimum in pieces", given{"items": "item,minimum order (PCS)\nA,250\n"}, "", "", "A 250 -"},
	})
}

func TestOpenOrdersAccountForTheirColumns(t *testing.T) {
	check(t, []export{
		{"what has come", given{"open-orders": "item,Tilattu,Saapunut\nA,50,50\nA,20,20\nB,30,10\nC,8,0\n"},
			`--column "open-orders:quantity=Tilattu"`, "", "B 20, C 8"},
		{"what is left", given{"open-orders": "item,qty,Kalan,due\nC,8,8,2025-04-02\nC,9,9,2025-04-01\n" +
			"B,30,20,2025-03-02\nA,50,0,2025-01-02\n"}, `--column "open-orders:quantity=Kalan"`, "", "C 8, C 9, B 20"},
		{"a doubt", given{"open-orders": "PO,line,item,qty,Paino\n4711,1,A,50,12\n"}, "", `"Paino"`, "A 50"},
		{"what is confirmed", given{"open-orders": "item,qty,confirmed\nA,5,5\nB,6,6\nC,7,0\n"}, "", `"confirmed"`,
			"A 5, B 6, C 7"},
		{"several deliveries", given{"open-orders": "item,qty,L1,L2\nA,50,10,15\n",
			"column": "quantity received=L1,L2"},
			"", "", "A 25"},
		{"a flag", given{"open-orders": "item,qty,IsClosed\nA,50,1\nA,7,0\n"}, "IsClosed!=1", "", "A 7"},
		{"boxes", given{"open-orders": "item,qty,Birim\nA,10,koli 24\nB,5,adet\n"}, "", "koli 24", "A 10, B 5"},
		{"boxes of a size", given{"open-orders": "item,qty,uom\nA,10,CS12\nB,5,EA\nC,2,kg\n"},
			"", `--units "open-orders:CS12=12"`, "A 120, B 5, C 2"},
		{"two units", given{"open-orders": "item,qty,unit\nA,10,box of 6\nA,5,pcs\n"}, "cannot be added", "",
			"A 60, A 5"},
		{"packs and their size", given{"open-orders": "item,Qty cartons,Units per carton\nA,10,12\n"},
			"units per pack=Units per carton", "", "A 120"},
		{"units and the size of a pack", given{"open-orders": "item,qty,pack size\nA,24,12\n"}, "", "", "A 24"},
		{"no date", given{"open-orders": "item,qty,due\nA,1,31.12.9999\nA,2,99991231\nA,3,1900-01-01 00:00:00\n" +
			"A,4,0000-00-00\nB,5,14.03.2025\n"}, "", "", "A 1, A 2, A 3, A 4, B 5"},
		{"headers", given{"open-orders": "po,item,qty\nP1,A,5\nP2,A,7\n", "where": "state=open",
			"join":   "open-orders:po,state,due\nP1,closed,2025-03-01\nP2,open,2025-04-01\n",
			"demand": weekly("date,item,qty,state", "DATE,A,1,open")}, "", "", "A 7"},
	})
}

func TestATableOfKitsLosesNoRowToItsHeader(t *testing.T) {
	const rows = "Set,B-200,2\nSet,0031,1\n"
	for _, header := range []string{"Details,,Values\nkit,component,quantity\n", "kit,component,quantity\n,,pcs\n",
		"kit,component,quantity\n,,-\n"} {
		read, err := Read(t.Context(), given{"kits": header + "Set,Tea,3\n" + rows}.settings(t))
		if err != nil || len(read.Kits.Of("Set")) != 3 {
			t.Errorf("%q gives %+v, %v", header, read.Kits, err)
		}
	}
	_, err := Read(t.Context(), given{"kits": "kit,component,quantity\nSet,Tea,#DIV/0!\n" + rows}.settings(t))
	tabletest.Refused(t, err, "kits.csv:2")
}

func TestHeadersAreJoinedToTheirLines(t *testing.T) {
	const lines = "id,order_id,item,qty\n1,2,A,5\n2,2,B,1\n3,1,A,7\n"
	const orders = "id,date,status\n1,2025-01-06,cancelled\n2,2025-01-07,shipped\n3,2025-01-08,shipped\n"
	check(t, []export{
		{"a database's tables", given{"demand": lines, "join": orders}, "status!=cancelled", "", "A 5, B 1"},
		{"other headers", given{"demand": "tilaus,item,qty\nT7,A,5\nT7,B,1\nt8,A,7\n",
			"join": "numero,date\nT7,2025-01-06\nT8,2025-01-07\n"}, `--column "join=tilaus,numero"`, "", "A 12, B 1"},
		{"two columns", given{"demand": "year,doc,item,qty\n24,1,A,5\n25,1,A,1\n25,2,A,2\n",
			"join": "year,doc,date\n24,1,2024-12-31\n25,1,2025-01-01\n25,2,2025-01-02\n"}, "", "", "A 8"},
		{"a namesake", given{"demand": "doc,item,qty\nD1,A,5\nD2,A,1\n",
			"join": "doc,date,qty\nD1,2025-01-06,9\nD2,2025-01-07,9\nD2,2025-01-07,9\n"}, "", "", "A 6"},
	})
	for content, want := range map[string]string{
		"doc,date\nD1,2025-01-06\nD1,2025-01-07\n": "orders.csv:3",
		"doc,date\n1,2025-01-06\n":                 `it has "D1", and that has "1"`,
	} {
		_, err := Read(t.Context(), given{"demand": "doc,item,qty\nD1,A,5\nD2,A,1\n", "join": content}.settings(t))
		tabletest.Refused(t, err, want)
	}
	_, err := Read(t.Context(), given{"join": "open-orders:" + orders}.settings(t))
	tabletest.Refused(t, err, "none is given")
}
