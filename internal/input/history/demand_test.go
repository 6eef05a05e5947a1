package history

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/itemlist"
	"github.com/restock-sim/restock/internal/input/purchases"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/tabletest"
)

// expect compares a history, written as its period, its first label and each item's values.
func expect(t *testing.T, want string, options reading.Options, contents ...string) *Demand {
	t.Helper()
	d, err := ReadDemand(t.Context(), tabletest.Saved(t, contents...), options)
	if err != nil {
		t.Errorf("%q: %v", contents, err)
		return &Demand{}
	}
	got := d.Period.Noun() + " " + d.Labels[0]
	for _, series := range d.Items {
		got += " " + series.Name
		if series.Problem != "" {
			got += "!"
		} else {
			got += fmt.Sprint(series.Values)
		}
	}
	if got != want {
		t.Errorf("%q\nreads as %s\n    want %s\n%s", contents, got, want, strings.Join(d.Account.Lines(), "\n"))
	}
	return d
}

func TestEveryLayoutGivesTheSameHistory(t *testing.T) {
	for _, content := range []string{
		"Part,Nov-23,Dec-23,Jan-24\n007,1,0,2.5\nB,4,5,6\n",
		"Relatório\n\nCódigo;Descrição;nov/23;dez/23;jan/24;Total\n007;x;1;0;2,5;3,5\nB;y;4;5;6;15\n" +
			"Total;;5;5;8,5;18,5\nGerado em 1 de março\n",
		"MATNR,Description,Nov-23,Dec-23,Jan-24\n007,x,1,0,2.5\nB,y,4,5,6\n",
		"sku,Sales 2024-01,Sales 2023-12,Sales 2023-11\n007,2.5,0,1\nB,6,5,4\n",
		"sku,launch date,202311,202312,202401\n007,2020-01-01,1,0,2.5\nB,2020-01-02,4,5,6\n",
		",2023,,2024\nitem,Nov,Dec,Jan\n007,1,0,2.5\nB,4,5,6\n",
		"month,007,B,Total\n2023-11-30,1,4,5\n2023-12-31,0,5,5\n2024-01-31,2.5,6,8.5\n",
		",007,B\n2024-01,2.5,6\n2023-12,0,5\n2023-11,1,4\n",
		"Ano,Mês,007,B\n2023,novembro,1,4\n2023,dezembro,0,5\n2024,janeiro,2.5,6\n",
		"month,year,item,qty\n11,2023,007,1\n1,2024,007,2.5\n11,2023,B,4\n12,2023,B,5\n1,2024,B,6\n",
		"category,PRODUCT_ID,OrderDate,Revenue,UnitsSold\nMedia,007,2023-11-01,9,1\nMedia,007,2024-01-01,9,2.5\n" +
			"x,B,2023-11-01,9,4\nx,B,2023-12-01,9,5\nx,B,2024-01-01,9,6\n",
		"2023-11,007x,1\n2024-01,007x,2.5\n2023-11,B,4\n2023-12,B,5\n2024-01,B,6\n",
	} {
		want := "month 2023-11 007[1 0 2.5] B[4 5 6]"
		if strings.Contains(content, "007x") {
			want = strings.Replace(want, "007", "007x", 1)
		}
		expect(t, want, reading.Options{}, content)
	}
}

func TestPeriodsAndKeys(t *testing.T) {
	const sales = "date,store,sku,qty\n2024-01-07,N,A,1\n2024-01-08,S,A,2\n2024-01-10,N,A,4\n"
	expect(t, "day 2024-01-07 A[1 2 0 4]", reading.Options{}, sales)
	expect(t, "week 2024-01-01 A[1 6]", reading.Options{Period: "Weekly"}, sales)
	expect(t, "month 2024-01 N / A[5] S / A[2]", reading.Options{Period: "month", ItemColumn: "store,SKU"}, sales)
	expect(t, "week 2024-01-07 qty[1 2 0 3]", reading.Options{}, "date,qty\n2024-01-07,1\n2024-01-14,2\n2024-01-28,3\n")
	expect(t, "week 2023-12-25 A[1 2]", reading.Options{}, "year,week,item,demand\n2023,52,A,1\n2024,1,A,2\n")
	expect(t, "week 1 A[1 0 2]", reading.Options{}, "week,item,demand\n3,A,2\n1,A,1\n")
	expect(t, "day 2024-01-01 Product A[3] Product B[4] Sales[7]", reading.Options{},
		"date,Product A,Product B,Sales\n2024-01-01,3,4,7\n")
	expect(t, "day 2024-01-01 SET-10[1 3] SET-12[2 4]", reading.Options{},
		"date,SET-10,SET-12\n2024-01-01,1,2\n2024-01-02,3,4\n")
	expect(t, "period 1 demand[3 0 4]", reading.Options{}, "demand\n3\n0\n4\n")
	expect(t, "day d_1 N / A[1 2 3] S / A[4 0 6]", reading.Options{}, "store,item,d_1,d_2,d_3\nN,A,1,2,3\nS,A,4,0,6\n")
	expect(t, "period Jan-01 A[1 0 3]", reading.Options{}, "item,Jan-01,Jan-02,Jan-03\nA,1,0,3\n")
	expect(t, "day 2024-03-05 P1[1 3] P2[2 4]", reading.Options{}, "date,P1,P2\n45356,1,2\n45357,3,4\n")
	expect(t, "month 2024-01 A[1 2]", reading.Options{DateOrder: "dmy"}, "date,A\n01/01/2024,1\n01/02/2024,2\n")
	expect(t, "day 2024-01-01 A[2]", reading.Options{DateColumn: "b", ItemColumn: "1", QuantityColumn: "d"},
		"a,b,c,d\nA,2024-01-01,1,2\n")
}

func TestWeeksInFiguresAreNotMonths(t *testing.T) {
	expect(t, "week 2024-03-18 A[1 2 3]", reading.Options{}, "item,202412,202413,202414\nA,1,2,3\n")
	expect(t, "week 2024-03-18 A[1 2 3]", reading.Options{}, "item,12.2024,13.2024,14.2024\nA,1,2,3\n")
	expect(t, "week 2023-12-18 A[1 2 3]", reading.Options{}, "period,item,qty\n202351,A,1\n202352,A,2\n202401,A,3\n")
	expect(t, "week 2024-01-01 A[1 2]", reading.Options{}, "week,A\n2024-01,1\n2024-02,2\n")
	expect(t, "month 2024-01 A[1 2]", reading.Options{}, "period,A\n2024-01,1\n2024-02,2\n")
}

func TestFiguresThatAreSeveralPeriodsApartNeedTheirPeriod(t *testing.T) {
	const lastWorkingDays = "date,A\n2024-01-31,1\n2024-02-29,2\n2024-03-29,3\n2024-04-30,4\n"
	for content, want := range map[string]string{
		lastWorkingDays: "every 29 days",
		"item,2024-01-01,2024-01-15,2024-01-29,2024-02-12\nA,1,2,3,4\n": "every 2 weeks",
	} {
		_, err := ReadDemand(t.Context(), tabletest.Saved(t, content), reading.Options{})
		tabletest.Refused(t, err, want)
	}
	expect(t, "month 2024-01 A[1 2 3 4]", reading.Options{Period: "month"}, lastWorkingDays)
}

func TestSubtotalsAreNotItems(t *testing.T) {
	const want = "month 2024-01 A[1 2] Colgate Total[3 4]"
	expect(t, want, reading.Options{},
		"item,Jan-24,Feb-24\nA,1,2\nA Total,1,2\nColgate Total,3,4\nTotal Colgate Total,3,4\n")
	expect(t, want, reading.Options{},
		"month,item,qty\n2024-01,A,1\n2024-01,Colgate Total,3\n2024-01,Subtotal,4\n2024-02,A,2\n"+
			"2024-02,Colgate Total,4\n2024-02,Grand Total,10\n")
}

func TestPeriodsWithoutAYearAreInTheOrderOfTime(t *testing.T) {
	for content, want := range map[string]string{
		"week,A\n51,1\n52,2\n1,3\n":                   "week 51 A[1 2 3]",
		"month,item,qty\n11,A,1\n1,A,3\n":             "month 11 A[1 0 3]",
		"month,item,qty\nJan,A,1\nApr,A,4\nFeb,B,2\n": "month Jan A[1 0 0 4] B[0 2 0 0]",
		"week,item,qty\nW10,A,3\nW8,A,1\nW9,A,2\n":    "week W8 A[1 2 3]",
		"item,week 1,week 10,week 2\nA,1,10,2\n":      "week week 1 A[1 2 10]",
		"item,Nov,Dec,Jan\nA,1,2,3\n":                 "month Nov A[1 2 3]",
		"item,Mar,Feb,Jan\nA,3,2,1\n":                 "month Jan A[1 2 3]",
		"item,lag 3,lag 2,lag 1\nA,1,2,3\n":           "period lag 3 A[1 2 3]",
		"item,M-3,M-2,M-1\nA,1,2,3\n":                 "period M-3 A[1 2 3]",
	} {
		expect(t, want, reading.Options{}, content)
	}
}

func TestYearsInAColumn(t *testing.T) {
	gap := strings.Repeat(" NaN", 9)
	expect(t, "month 2023-01 A[1 2 3"+gap+" 4 5 6]", reading.Options{},
		"item,year,Jan,Feb,Mar\nA,2024,4,5,6\nA,2023,1,2,3\n")
	expect(t, "month 2023-01 demand[1 2 3]", reading.Options{}, "year,Jan,Feb,Mar,Total\n2023,1,2,3,6\n")
	expect(t, "quarter 2023-Q4 A[1 2]", reading.Options{}, "year,quarter,A\n2023,4,1\n2024,1,2\n")
}

func TestSalesWrittenAsNegativeMovements(t *testing.T) {
	const content = "date,sku,qty\n2024-01-01,A,-1\n2024-01-02,A,-4\n2024-01-02,A,-2\n2024-01-03,A,4\n"
	_, err := ReadDemand(t.Context(), tabletest.Saved(t, content), reading.Options{})
	tabletest.Refused(t, err, "--sign negative")
	expect(t, "day 2024-01-01 A[1 2 0]", reading.Options{Sign: "negative"}, content)
}

func TestFolders(t *testing.T) {
	_, err := ReadDemand(t.Context(), tabletest.Saved(t, "item,Jan,Feb,Mar\nA,1,2,3\n", "item,Jan,Feb,Mar\nA,4,5,6\n"),
		reading.Options{})
	tabletest.Refused(t, err, "the headers have no year")
	expect(t, "month 2023-11 A[1 2 3 4] B[NaN NaN 5 6]", reading.Options{}, "item,2023-11,2023-12\nA,1,2\n",
		"item,2024-01,2024-02\nA,3,4\nB,5,6\n")
	expect(t, "day 2024-01-01 f0[1 2] f1[3 0]", reading.Options{}, "date,qty\n2024-01-01,1\n2024-01-02,2\n",
		"date,qty\n2024-01-01,3\n")
}

func TestBlankIsNotZero(t *testing.T) {
	expect(t, "month 2024-01 A[0 NaN NaN NaN]", reading.Options{}, "item,Jan-24,Feb-24,Mar-24,Apr-24\nA,0,,n/a,OOS\n")
	expect(t, "day 2024-01-01 A[1 NaN NaN] B[2 NaN 3]", reading.Options{}, "date,A,B\n2024-01-01,1,2\n2024-01-03,,3\n")
	expect(t, "day 2024-01-01 A[NaN 0 2]", reading.Options{}, "date,item,qty\n2024-01-01,A,\n2024-01-03,A,2\n")
	expect(t, "month 2024-01 A[NaN 3]", reading.Options{Period: "month"},
		"date,A\n2024-01-30,1\n2024-01-31,\n2024-02-01,3\n")
}

func TestReturnsNetAgainstTheirSales(t *testing.T) {
	for quantities, want := range map[string]string{
		"900 5 -900": "[0 5 0]",   // the order of the same size, not the latest
		"900 5 -800": "[100 5 0]", // the one that was large enough
		"4 5 -7":     "[2 0 0]",
		"-3 5 1":     "[0 2 1]", // sold before the history began
		"7 9 -7":     "[0 9 0]",
	} {
		content := "date,item,qty\n"
		for day, quantity := range strings.Fields(quantities) {
			content += fmt.Sprintf("2024-01-0%d,A,%s\n", day+1, quantity)
		}
		expect(t, "day 2024-01-01 A"+want, reading.Options{}, content)
	}
	d := expect(t, "month 2024-01 A[2 0]", reading.Options{}, "item,Jan-24,Feb-24\nA,2,-5\n")
	if len(d.Items) != 1 || d.Items[0].Unmatched != -5 || len(d.Account.Warnings.Messages()) != 1 {
		t.Errorf("the returns beyond the sales are lost: %v", d.Items)
	}
}

func TestDaysWithoutStockAreLeftOut(t *testing.T) {
	for _, c := range []struct{ header, with, without, flag string }{
		{"Out of stock", "", "yes", ""}, {"in_stock", "1", "0", ""}, {"on hand", "40", "0", "on hand"},
		{"Closing inventory", "1", "0", "4"}, {"LABST", "40", "0", "4"}, {"hours out of stock", "0", "16", "4"},
	} {
		content := "date,item,sales," + c.header + "\n"
		for day := range 90 {
			sales := 5
			mark := c.with
			if day >= 30 {
				sales = 0
				mark = c.without
			}
			content += fmt.Sprintf("%s,A,%d,%s\n",
				time.Date(2024, 1, 1+day, 0, 0, 0, 0, time.UTC).Format(time.DateOnly), sales, mark)
		}
		expect(t, "day 2024-01-01 A["+strings.Repeat("5 ", 30)+strings.Repeat("NaN ", 59)+"NaN]",
			reading.Options{StockoutColumn: c.flag}, content)
	}
}

func TestABadCellStopsOnlyItsItem(t *testing.T) {
	expect(t, "day 2024-01-01 A!", reading.Options{}, "date,item,qty,weight\n2024-01-01,A,5 boxes,60\n")
	expect(t, "day 2024-01-01 5.60123E+12! B[1]", reading.Options{},
		"date,sku,qty\n2024-01-01,5.60123E+12,1\n2024-01-01,B,1\n")
	expect(t, "month 2024-01 A! B[3 4] C!", reading.Options{}, "item,Jan-24,Feb-24\nA,1,two\nB,3,4\nC,1,234,5\n")
	d := expect(t, "day 2024-01-01 A! Bolt[3]", reading.Options{}, "date,item,qty\n2024-02-30,A,1\n2024-01-01,Bolt,3\n")
	_, err := d.Item("A")
	tabletest.Refused(t, err, `f0.csv:2: "2024-02-30" in column "date" is not a date`)
	_, err = d.Item("Bolts")
	tabletest.Refused(t, err, `did you mean "Bolt"`)
	_, err = d.Item("")
	tabletest.Refused(t, err, "has 2 items")
	if series, err := d.Item("BOLT"); series.Name != "Bolt" {
		t.Error(err)
	}
}

func TestAStrayYearAddsNoZeros(t *testing.T) {
	content := "date,qty\n2004-01-03,9\n"
	for day := 1; day <= 6; day++ {
		content += fmt.Sprintf("2024-01-0%d,1\n", day)
	}
	d := expect(t, "day 2024-01-01 qty[1 1 1 1 1 1]", reading.Options{}, content)
	warnings := strings.Join(d.Account.Warnings.Messages(), "\n")
	if !strings.Contains(warnings, "the date is more than a year") {
		t.Error(warnings)
	}
}

func TestAmbiguityNamesItsFlag(t *testing.T) {
	for _, c := range []struct {
		content, want string
		options       reading.Options
	}{
		{content: "date,qty\n01/02/2024,1\n01/03/2024,2\n", want: "--date-order"},
		{content: "item,01/02/2024,01/03/2024\nA,2,1\n", want: "--date-order"},
		{content: "date;qty\n2024-01-01;1.234\n", want: "--decimal"},
		{content: "date,item,a,b\n2024-01-01,A,1,2\n", want: "--quantity-column"},
		{content: "date,item,revenue\n2024-01-01,A,1\n", want: "--quantity-column"},
		{content: "start,end,item,qty\n2024-01-01,2024-01-02,A,1\n", want: "--date-column"},
		{content: "weight,Jan-24,Feb-24\n2.5,1,2\n2.5,3,4\n", want: "--item-column"},
		{content: "item,qty\nA,1\nA,2\n", want: "--date-column"},
		{content: "date,x,y,qty\n2024-01-01,a,b,1\n2024-01-01,c,d,1\n", want: "--item-column"},
		{content: "date,item,qty\n2024-01-01,A,1\n2024-01-02,A,1\n2024-01,A,2\n",
			want: `f0.csv:4: "2024-01" is a whole month among days`},
		{content: "item,Jan-24,Jan-24\nA,2,1\n", want: "--ignore-columns"},
		{"item,Jan-24,Feb-24\nA,2,1\n", "cannot be split", reading.Options{Period: "day"}},
		{"date,qty\n2024-01-01,1\n", `did you mean "qty"`, reading.Options{QuantityColumn: "qtyy"}},
		{"date,qty\n2024-01-01,1\n", "--period", reading.Options{Period: "fortnight"}},
	} {
		_, err := ReadDemand(t.Context(), tabletest.Saved(t, c.content), c.options)
		tabletest.Refused(t, err, c.want)
	}
}

func FuzzLayout(f *testing.F) {
	for _, seed := range []string{
		"Part,Nov-23,Dec-23\n007,1,-2\n", "date;A;B\n13/01/2024;1,5;\n",
		"date,item,qty,oos\n2024-01-01,A,3,no\n2024-01-09,A,-1,yes\n",
		",2023,,2024\nitem,Nov,Dec,Jan\nA,1,0,2\n", "week,item,demand\n3,A,2\n",
		"item,ordered,received\nA,2024-01-01,2024-01-05\n",
		"item,lead time,unit,price\nA,2,weeks,\"1,5\"\n", "3\n4\n", "week,A\n52,1\n1,2\n",
		"item,202413,202414\nA,1,2\nA Total,1,2\n",
		"date,item,qty,type,uom\n2024-01-01,A,3,sale,ea\n2024-01-02,A,-9,101,box 12\n2024-01-03,,1,sale,ea\n",
		"item,latest,last -1,last -2,min,max\nA,3,-,1,1,3\n", "item,on hand,quantity,due date\nA,1,2,2024-01-01\n",
	} {
		f.Add(seed, uint8(0))
	}
	path := filepath.Join(f.TempDir(), "fuzz.csv")
	f.Fuzz(func(t *testing.T, content string, choice uint8) {
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		options := reading.Options{
			Layout:         []string{"", "rows", "columns", "lines"}[choice%4],
			Period:         []string{"", "day", "week", "month"}[choice/4%4],
			QuantityColumn: []string{"", "none"}[choice/16%2],
			Where:          []string{"", "1!=A"}[choice/32%2],
			InStock:        []string{"", path}[choice/64%2],
		}
		_, ordersErr := purchases.ReadOrders(t.Context(), path, options)
		_, itemsErr := itemlist.Read(t.Context(), path, options)
		_, openErr := purchases.ReadOpenOrders(t.Context(), path, options)
		_, stockErr := itemlist.ReadStock(t.Context(), path, options)
		_, forecastErr := ReadForecast(t.Context(), path, options)
		d, err := ReadDemand(t.Context(), path, options)
		for _, err := range []error{ordersErr, itemsErr, openErr, stockErr, forecastErr, err} {
			if err != nil && !fault.IsInput(err) {
				t.Fatal(err)
			}
		}
		if err != nil {
			return
		}
		for _, series := range d.Items {
			for _, value := range series.Values {
				if value < 0 || math.IsInf(value, 0) {
					t.Fatalf("%q has %v", series.Name, series.Values)
				}
			}
			if len(series.Values) != len(d.Labels) || series.Name == "" || series.Unmatched > 0 {
				t.Fatalf("%+v over %d periods", series, len(d.Labels))
			}
		}
	})
}

func TestAttributesBesideAHistory(t *testing.T) {
	d := expect(t, "month 2024-01 A[3 4]", reading.Options{},
		"item,price,Lead time (working days),holding cost per year,Jan-24,Feb-24\nA,2.5,10,6,3,4\n")
	a := d.Items[0].Attributes()
	weeks, _ := calendar.Calendar{Period: calendar.Week}.Periods(*a.LeadTime)
	if *a.Price != 2.5 || math.Abs(weeks-2) > 1e-12 || *a.Holding != 6 || a.HoldingPer != calendar.Year {
		t.Errorf("%+v, and %v weeks", a, weeks)
	}
	if _, ok := (calendar.Calendar{}).Periods(*a.LeadTime); ok {
		t.Error("days are converted to periods of unknown length")
	}
}

func TestATotalDoesNotHideAColumnOfStockouts(t *testing.T) {
	expect(t, "month 2024-01 A[NaN 4 NaN]", reading.Options{},
		"date,item,qty,sold out\n2024-01,A,3,1\n2024-02,A,4,0\n2024-03,A,5,1\nTotal,,12,2\n")
}
