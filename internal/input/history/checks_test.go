package history

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/tabletest"
)

// weekly writes a header and some rows for each of so many Mondays. In a row, DATE stands for the Monday, # for a
// quantity from 3 to 9 that differs from row to row, and SERIAL for a number that rises from 1001.
func weekly(header string, weeks int, rows ...string) string {
	var content strings.Builder
	content.WriteString(header + "\n")
	count := 0
	for week := range weeks {
		date := time.Date(2025, time.January, 6+7*week, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
		for _, row := range rows {
			quantity := strconv.Itoa(3 + (count*count+week)%7)
			count++
			content.WriteString(strings.NewReplacer("DATE", date, "#", quantity, "SERIAL", strconv.Itoa(1000+count)).
				Replace(row) + "\n")
		}
	}
	return content.String()
}

// totals writes each item with its total.
func totals(d *Demand) string {
	var all []string
	for _, series := range d.Items {
		total := series.Unmatched
		for _, value := range series.Observed() {
			total += value
		}
		all = append(all, fmt.Sprint(series.Name, "=", total))
	}
	return strings.Join(all, " ")
}

// A doubtful table is refused with a message that names a flag, and is read once that flag is given.
type doubtful struct {
	name, content, asks string
	settledBy           reading.Options
	totals              string
}

func (c doubtful) check(t *testing.T) {
	t.Run(c.name, func(t *testing.T) {
		_, err := ReadDemand(t.Context(), tabletest.Saved(t, c.content), reading.Options{Sign: c.settledBy.Sign})
		tabletest.Refused(t, err, c.asks)
		q, isQuestion := errors.AsType[*question.Question](err)
		if !isQuestion || len(q.Answers) == 0 {
			t.Fatalf("%v has no answers", err)
		}
		for _, answer := range q.Answers {
			if !new(reading.Options).Answer(answer, "") {
				t.Errorf("there is no setting %q", answer.Setting)
			}
		}
		if got := totals(mustRead(t, c.settledBy, c.content)); got != c.totals {
			t.Errorf("got %s, want %s", got, c.totals)
		}
	})
}

func TestItemsUnderUnknownHeadersAreAskedFor(t *testing.T) {
	for _, c := range []doubtful{{
		"numbers beside other measures",
		weekly("Toko,Date,Terjual,Suhu,CPI", 10, "1,DATE,5,#.5,211.1", "2,DATE,7,#.5,211.1"),
		`--item-column "Toko"`,
		reading.Options{ItemColumn: "Toko", QuantityColumn: "Terjual"}, "1=50 2=70",
	}, {
		"two columns",
		weekly("pvm,myymala,tuote,kpl", 4, "DATE,1,7,1", "DATE,1,8,2", "DATE,2,7,3", "DATE,2,8,3"),
		`--item-column "myymala,tuote"`,
		reading.Options{ItemColumn: "myymala,tuote"}, "1 / 7=4 1 / 8=8 2 / 7=12 2 / 8=12",
	}, {
		"a text that is not the whole key",
		weekly("date,kauppa,tuote,qty", 4, "DATE,N,7,1", "DATE,N,8,2", "DATE,S,7,3", "DATE,S,8,3"),
		`--item-column "kauppa,tuote"`,
		reading.Options{Column: "item=tuote", IgnoreColumns: "kauppa"}, "7=16 8=20",
	}, {
		"irregular sales",
		"tid,vare,antall\n2025-01-06 09:12,7,1\n2025-01-06 11:40,8,2\n2025-01-06 15:03,7,4\n" +
			"2025-01-07 10:27,8,1\n2025-01-07 12:55,7,3\n2025-01-09 16:31,7,2\n",
		"--item-column",
		reading.Options{ItemColumn: "vare"}, "7=10 8=3",
	}, {
		"numbered weeks",
		"week,vare,antall\n1,7,1\n2,7,5\n3,7,2\n1,8,4\n2,8,3\n3,8,6\n",
		`--item-column "vare"`,
		reading.Options{ItemColumn: "vare"}, "7=8 8=13",
	}, {
		"most rows lack a code",
		weekly("Order,Date,Qty,Title,SKU", 4, "oSERIAL,DATE,2,Soap,", "oSERIAL,DATE,3,Towel,T-1"),
		`--item-column "Title"`,
		reading.Options{ItemColumn: "Title"}, "Soap=8 Towel=12",
	}, {
		"a name stands only in the first of its rows",
		weekly("date,item,qty", 4, "DATE,A,2", "DATE,,3"),
		`--where "item!="`,
		reading.Options{Where: "item!="}, "A=8",
	}, {
		"many rows lack a date",
		weekly("date,item,qty", 4, "DATE,A,2", ",A,3"),
		`--where "date!="`,
		reading.Options{Where: "date!="}, "A=8",
	}} {
		c.check(t)
	}
}

func TestRowsThatAreNotDemandAreAskedAbout(t *testing.T) {
	const receipts = "2025-01-13,A,B7,40\n2025-02-10,A,B7,35\n"
	for _, c := range []doubtful{{
		"receipts under an unknown header",
		weekly("date,item,laji,qty", 10, "DATE,A,K2,-8") + receipts,
		`--where "laji!=B7"`,
		reading.Options{Sign: "negative", Where: "laji!=B7"}, "A=80",
	}, {
		"receipts that only their sign marks",
		weekly("date,item,qty", 10, "DATE,A,-8") + "2025-01-13,A,30\n2025-02-10,A,20\n2025-02-24,A,25\n",
		`--where "qty<0"`,
		reading.Options{Sign: "negative", Where: "qty<0"}, "A=80",
	}, {
		"movements without a sign",
		weekly("date,item,BWART,qty", 10, "DATE,A,261,8") + "2025-01-13,A,101,40\n",
		`--where "BWART=261"`,
		reading.Options{Where: "bwart=261"}, "A=80",
	}, {
		"receipts that only their lots mark",
		weekly("date,item,rodzaj,qty", 10, "DATE,A,WZ,8") + "2025-01-13,A,PZ,40\n2025-02-17,A,PZ,40\n",
		`--where "rodzaj!=PZ"`,
		reading.Options{Where: "rodzaj=WZ"}, "A=80",
	}, {
		"a mark of direction",
		weekly("date,item,S/H,qty", 10, "DATE,A,H,8", "DATE,A,S,7"),
		`--where "S/H=H"`,
		reading.Options{Where: "S/H=H"}, "A=80",
	}, {
		"a status in an unknown language",
		weekly("date,item,Orderstatus,qty", 10, "DATE,A,Levererad,8") + "2025-01-13,A,Makulerad,8\n",
		`--where "Orderstatus=Levererad"`,
		reading.Options{Where: "Orderstatus=Levererad"}, "A=80",
	}, {
		"packs in an unknown language",
		weekly("date,item,qty,jm", 10, "DATE,A,8,sztuka", "DATE,A,1,zgrzewka 6"),
		`--units "sztuka=N,zgrzewka 6=6"`,
		reading.Options{Units: "sztuka=1,zgrzewka 6=6"}, "A=140",
	}, {
		"transfers",
		weekly("fecha,sku,clase,cantidad", 10, "DATE,A,Venta,8", "DATE,A,Traspaso,5"),
		`--where "clase!=Traspaso"`,
		reading.Options{Where: "clase=venta"}, "A=80",
	}, {
		"a flag for cancelled orders",
		weekly("date,item,qty,is_cancelled", 10, "DATE,A,8,0") + "2025-01-13,A,8,1\n",
		`--where "is_cancelled!=1"`,
		reading.Options{Where: "is_cancelled=0"}, "A=80",
	}, {
		"outsized rows of an unknown kind",
		weekly("date,item,qty,tila", 10, "DATE,A,8,Toimitettu") + "2025-01-13,A,500,Peruttu\n",
		`--where "tila!=Peruttu"`,
		reading.Options{IgnoreColumns: "tila"}, "A=580",
	}, {
		"returns without a sign",
		weekly("date,item,qty,Belegart", 10, "DATE,A,8,Rechnung") + "2025-01-13,A,3,Retoure\n",
		`--returns "Belegart=Retoure"`,
		reading.Options{Returns: "Belegart=Retoure"}, "A=77",
	}, {
		"a date of cancellation",
		weekly("date,item,qty,Cancelled at", 10, "DATE,A,8,") + "2025-01-13,A,8,2025-01-14 09:30\n",
		`--where "Cancelled at="`,
		reading.Options{Where: "Cancelled at="}, "A=80",
	}, {
		"a reason for rejection",
		weekly("date,item,qty,Absagegrund", 10, "DATE,A,8,") + "2025-01-13,A,8,Z1\n",
		`--where "Absagegrund="`,
		reading.Options{Where: "Absagegrund="}, "A=80",
	}, {
		"credit notes without a sign",
		weekly("fecha,sku,cantidad,tipo", 10, "DATE,A,8,Factura") + "2025-01-13,A,3,Abono\n",
		`--returns "tipo=Abono"`,
		reading.Options{Returns: "tipo=Abono"}, "A=77",
	}, {
		"receipts in a column of their own",
		weekly("fecha,sku,Cantidad recibida,Salidas", 10, "DATE,A,0,8") + "2025-01-13,A,50,0\n",
		"--quantity-column",
		reading.Options{QuantityColumn: "Salidas"}, "A=80",
	}, {
		"an unknown unit beside pieces",
		weekly("date,item,qty,VE", 10, "DATE,A,8,Stk", "DATE,A,1,VPE"),
		`--units "Stk=1,VPE=N"`,
		reading.Options{Units: "VPE=12"}, "A=200",
	}, {
		"two units",
		weekly("date,item,qty,enhet", 10, "DATE,A,8,pcs", "DATE,A,1,Karton 12", "DATE,B,2,kg"),
		`--units "pcs=1,Karton 12=12"`,
		reading.Options{Units: "karton 12=12"}, "A=200 B=20",
	}} {
		c.check(t)
	}
}

func TestColumnsThatAreNotQuantitiesAreAskedAbout(t *testing.T) {
	countRows := reading.Options{QuantityColumn: "none"}
	for _, c := range []doubtful{
		{"a ticket", weekly("date,bon,item", 5, "DATE,SERIAL,A", "DATE,SERIAL,B"), "sequence", countRows, "A=5 B=5"},
		{"an order", weekly("date,Sales Order,item", 7, "DATE,SERIAL,A"), "run in sequence", countRows, "A=7"},
		{"a customer", weekly("date,asiakas,item", 7, "DATE,7100#,A"), "as codes are", countRows, "A=7"},
		{"a price", weekly("date,hinta,item", 4, "DATE,2.5,A", "DATE,4.2,B"), "never change", countRows, "A=4 B=4"},
		{"nothing", weekly("date,item", 4, "DATE,A", "DATE,A"), "--quantity-column none", countRows, "A=8"},
		{
			"an item master",
			"item,created,use 1,use 2,use 3,volume\nA,2025-01-06,1,2,3,90\nB,2025-01-20,4,5,6,80\n",
			"--layout rows", reading.Options{Layout: "rows"}, "A=6 B=15",
		}, {
			"a lead time before periods without names",
			"item,toimitusaika,tammi,helmi,maalis,huhti,touko\nA,14,90,85,99,92,88\nB,28,3,0,4,2,5\n",
			`--ignore-columns "toimitusaika"`, reading.Options{Column: "lead time (days)=toimitusaika"}, "A=454 B=14",
		}, {
			"the latest period before numbered ones",
			"item,aktuell,Vorperiode 1,Vorperiode 2,Vorperiode 3\nA,5,7,6,8\n",
			"--period-order", reading.Options{PeriodOrder: "newest-first"}, "A=26",
		}, {
			"no code",
			"item,price,Jan-24,Feb-24\n,2.5,5,7\n,3,1,1\n",
			`"item" is empty`, reading.Options{ItemColumn: "price"}, "2.5=12 3=2",
		}, {
			"a mistyped period",
			"item,Jan-24,Feb-24,Mra-24,Apr-24,May-24\nA,5,7,6,8,5\n",
			`--ignore-columns "Mra-24"`, reading.Options{IgnoreColumns: "Mra-24"}, "A=25",
		},
	} {
		c.check(t)
	}
}

func TestOrdinaryExportsNeedNoFlagAndGiveNoWarning(t *testing.T) {
	for content, want := range map[string]string{
		weekly("date,item,qty,status", 6, "DATE,A,4,Shipped") + "2025-01-13,A,5,Delivered\n":                  "A=29",
		weekly("date,item,qty,type", 6, "DATE,A,4,Sale") + "2025-01-13,A,-4,Return\n2025-01-20,A,-3,Return\n": "A=17",
		weekly("date,item,qty,doc", 6, "DATE,A,4,F") + "2025-01-13,A,-2,G\n":                                  "A=22",
		weekly("date,item,qty,promo", 6, "DATE,A,4,no") + "2025-02-17,A,90,yes\n":                             "A=114",
		weekly("date,item,qty,payment", 6, "DATE,A,4,card") + "2025-01-13,A,4,bank transfer\n":                "A=28",
		weekly("date,item,qty,unit,range", 6, "DATE,A,4,EA,Scrapbooks", "DATE,B,1,kg,Food") +
			"2025-02-17,A,1,pcs,Scrapbooks\n": "A=25 B=6",
		weekly("time,A,B", 3, "DATE 08:00,1,2", "DATE 16:00,3,4") + "2025-01-21 08:00,0,0\n": "",
		"item,Jan-24,Feb-24,Mar-24,Q1,Apr-24\nA,0,1,1,2,1\n":                                 "A=3",
		"item,Januar,Februar,März,April\nA,1,2,3,4\n":                                        "A=10",
	} {
		options := reading.Options{}
		if want == "" { // rows by the shift
			options.Period = "week"
			want = "A=12 B=18"
		}
		if d := mustRead(t, options, content); totals(d) != want || d.Account.Warnings.Messages() != nil {
			t.Errorf("%q gives %s, want %s; %q", content, totals(d), want, d.Account.Warnings.Messages())
		}
	}
}

func TestHarmlessMentionsOfReturnsAndForeignHeadersNeedNoFlag(t *testing.T) {
	for content, want := range map[string]string{
		weekly("date,item,qty net of returns", 6, "DATE,A,4"):                                 "A=24",
		weekly("date,item,qty,cancel date", 6, "DATE,A,4,DATE"):                               "A=24",
		weekly("date,item,qty,return reason", 6, "DATE,A,4,") + "2025-01-13,A,-4,too small\n": "A=20",
		weekly("Data,Indeks,Ilość,Nr dokumentu", 6, "DATE,A,4,SERIAL", "DATE,B,1,SERIAL"):     "A=24 B=6",
	} {
		if got := totals(mustRead(t, reading.Options{}, content)); got != want {
			t.Errorf("%q gives %s, want %s", content, got, want)
		}
	}
}

func TestMonthsOfAnotherLanguageAreAllReadOrRefused(t *testing.T) {
	const row = "\nA,1,2,3,4,5\n"
	polish := mustRead(t, reading.Options{}, "item,sty 2024,lut 2024,mar 2024,kwi 2024,maj 2024"+row)
	if got := totals(polish); got != "A=15" {
		t.Errorf("got %s, want A=15", got)
	}
	for _, turkish := range []string{"item,Oca-24,Şub-24,Mar-24,Nis-24,May-24", "item,Oca,Şub,Mar,Nis,May"} {
		_, err := ReadDemand(t.Context(), tabletest.Saved(t, turkish+row), reading.Options{Layout: "rows"})
		tabletest.Refused(t, err, "in a known language")
	}
}

func TestTwoColumnsOfDatesShowTheirPeriod(t *testing.T) {
	for _, header := range []string{"item,2024-01-01,2024-01-08", "item,2024-01-15,2024-02-15"} {
		if d := mustRead(t, reading.Options{}, header+"\nA,10,12\n"); len(d.Labels) != 2 {
			t.Errorf("%q gives the periods %q, want two", header, d.Labels)
		}
	}
}

func TestDoubtsAreWarnings(t *testing.T) {
	export := weekly("invoice,date,item,qty", 12, "SERIAL,DATE,A,2")
	rows := strings.SplitAfter(export, "\n")
	for _, c := range []struct {
		files           []string
		totals, warning string
	}{
		{[]string{weekly("date,item,varasto,qty", 4, "DATE,A,10,1", "DATE,A,20,2")}, "A=12", `"varasto,item"`},
		{[]string{weekly("date,item,tila,qty", 4, "DATE,A,Valmis,1") + "2025-01-06,A,Peruttu,1\n"}, "A=5", `"tila"`},
		{[]string{"item,what,2024-01,2024-02\nA,Sales,1,2\nA,Budget,2,2\n"}, "A / Sales=3 A / Budget=4", "--where"},
		{[]string{weekly("date,item,kpl", 4, "DATE,A,2")}, "A=8", `"kpl" is read as the quantity`},
		{[]string{weekly("date,item,sales", 4, "DATE,A,2.25")}, "A=9", "looks like money"},
		{[]string{weekly("date,item,qty", 40, "DATE,A,1") + "2025-01-06,,9\n"}, "A=40", "18% of the quantity"},
		{[]string{weekly("date,item,qty", 20, "DATE,A,10") + "2025-05-19,A,-150\n"}, "A=50", `the most 150 of "A"`},
		{[]string{strings.Join(rows[:9], ""), rows[0] + strings.Join(rows[5:], "")}, "A=24", "f1.csv overlaps f0.csv"},
		{[]string{export + strings.Join(rows[3:], "")}, "A=44", "f0.csv:14 on repeat those from"},
		{[]string{
			"item,2024-01,2024-02,2024-03,2024-04,2024-05,2024-06\nA,9,1,2,3,4,2\n",
			"item,2024-02,2024-03,2024-04,2024-05,2024-06,2024-07\nA,1,2,3,4,5,6\n",
		}, "A=30", "f1.csv overlaps f0.csv"},
		{[]string{"item,2024-01,2024-02\nA,1,2\n", "item,2024-01,2024-02\nA,3,4\n"}, "A=10", "are added to it"},
		{[]string{"item,Jan-24,Feb-24,Mar-24\nA,5, - ,$ -\n"}, "A=5", "--dash blank"},
	} {
		d := mustRead(t, reading.Options{}, c.files...)
		warnings := strings.Join(d.Account.Warnings.Messages(), "\n")
		if totals(d) != c.totals || !strings.Contains(warnings, c.warning) {
			t.Errorf("%q gives %s, want %s; %s", c.files, totals(d), c.totals, warnings)
		}
		if lines := d.Account.Lines(); len(lines) > 2 {
			t.Errorf("the routine notes are %q", lines)
		}
	}
}

func TestColumnsThatCountBackAreReadFromTheOldest(t *testing.T) {
	for content, want := range map[string]string{
		"item,latest,last -1,last -2\nA,3,2,1\n":                "period last -2 A[1 2 3]",
		"item,1 month ago,2 months ago,3 months ago\nA,3,2,1\n": "month 3 months ago A[1 2 3]",
		"item,Monat,Monat-1,Monat-2\nA,3,2,1\n":                 "month Monat-2 A[1 2 3]",
		"item,Period 3,Period 2,Period 1\nA,3,2,1\n":            "period Period 1 A[1 2 3]",
		"item,week 2,week 1,week 52\nA,3,2,1\n":                 "week week 52 A[1 2 3]",
		"item,Feb,Jan,Dec\nA,3,2,1\n":                           "month Dec A[1 2 3]",
	} {
		expect(t, want, reading.Options{}, content)
	}
	const unclear = "item,M-1,M-2,M-3\nA,3,2,1\n"
	_, err := ReadDemand(t.Context(), tabletest.Saved(t, unclear), reading.Options{})
	tabletest.Refused(t, err, "--period-order newest-first")
	expect(t, "period M-3 A[1 2 3]", reading.Options{PeriodOrder: "newest-first"}, unclear)
}

func TestAYearOverSomeColumnsDatesThemAll(t *testing.T) {
	for _, content := range []string{
		",,,,2025,\nitem,lead time,W51,W52,W1,W2\nA,9,1,2,3,4\n",
		",2024,,,,\nitem,lead time,W51,W52,W1,W2\nA,9,1,2,3,4\n",
		",,,2024,,2025\nitem,lead time,W51,W52,W1,W2\nA,9,1,2,3,4\n",
		",,2024,,2025,\nitem,lead time,51,52,1,2\nA,9,1,2,3,4\n",
	} {
		d := expect(t, "week 2024-12-16 A[1 2 3 4]", reading.Options{}, content)
		if len(d.Items) == 1 && d.Items[0].Attributes().LeadTime == nil {
			t.Errorf("%q has no lead time", content)
		}
	}
}

func TestTheExtremesOfARowAreNotItsSettings(t *testing.T) {
	statistics := mustRead(t, reading.Options{}, "item,W0,W1,W2,MIN,MAX\nA,5,9,7,5,9\nB,0,1,4,0,4\n")
	settings := mustRead(t, reading.Options{}, "item,W0,W1,W2,MIN,MAX\nA,0,9,7,0,20\nB,0,1,4,0,10\n")
	if a := statistics.Items[0].Attributes(); a.ReorderPoint != nil || a.OrderUpTo != nil {
		t.Errorf("statistics give %+v", a)
	}
	if a := settings.Items[0].Attributes(); a.ReorderPoint == nil || *a.OrderUpTo != 20 {
		t.Errorf("settings give %+v", a)
	}
}

func TestADashIsZeroOnlyInATableWithoutZeros(t *testing.T) {
	const accounting = "item,Jan-24,Feb-24\nA,5,-\n"
	expect(t, "month 2024-01 A[5 0]", reading.Options{}, accounting)
	expect(t, "month 2024-01 A[5 NaN]", reading.Options{Dash: "blank"}, accounting)
	expect(t, "month 2024-01 A[5 NaN] B[0 1]", reading.Options{}, accounting+"B,0,1\n")
}

func TestAMistypedConditionIsNotPassedOver(t *testing.T) {
	path := tabletest.Saved(t, "date,item,qty,status\n2025-01-06,A,1,Shipped\n")
	for where, want := range map[string]string{
		"status":        "is not a condition",
		"status=Sent":   `has no row that meets --where "status=Sent"`,
		"qty>some":      "is not a number",
		"state=Shipped": `no table has the column of "state=Shipped"`,
	} {
		options := reading.Options{Where: where}
		d, err := ReadDemand(t.Context(), path, options)
		if err == nil {
			err = options.CheckApplied(d.Account)
		}
		tabletest.Refused(t, err, want)
	}
}
