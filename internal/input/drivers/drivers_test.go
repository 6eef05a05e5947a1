package drivers

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/tabletest"
)

func read(t *testing.T, text string) (*Events, error) {
	t.Helper()
	return ReadEvents(t.Context(), tabletest.Saved(t, text), reading.Options{})
}

func TestTablesOfEvents(t *testing.T) {
	for text, want := range map[string]string{
		"item,from,to,promo\nA,2026-03-02,2026-03-08,1": "[{promo 0 []}] {A  } 03-02 03-09 [1]",
		"date,promo,Remarks\n2026-03-02,1,checked":      "[{promo 0 []}] {  } 03-02 03-03 [1]",
		"date,note\n2026-03-02,Fair":                    "[{note 2 [Fair]}] {  } 03-02 03-03 [1]",
		"date,event name\n2026-03-02,Fair":              "[{event name 2 [Fair]}] {  } 03-02 03-03 [1]",
		"month,category,discount\n2026-02,crisps,20%":   "[{discount 1 []}] { crisps } 02-01 03-01 [20]",
		"Von;Bis;Artikel;Preis;Aktion\n30.03.2026;02.04.2026;A;1,5;ja": "" +
			"[{Preis 3 []} {Aktion 0 []}] {A  } 03-30 04-03 [1.5 1]",
		"store,start date,end date,open\nN,2026-03-02,,closed":      "[{open 4 []}] {  N} 03-02 03-03 [0]",
		"sku,valid from,valid to,price\nA,2026-03-02,,3":            "[{price 3 []}] {A  } 03-02 01-01 [3]",
		"sku,from,to,price cut\nA,2026-03-02,9999-12-31,3":          "[{price cut 1 []}] {A  } 03-02 01-01 [3]",
		"item,date,promo\nA,2026-03-02,1\nB,2026-03-02,1\nTotal,,2": "[{promo 0 []}] {A  } 03-02 03-03 [1]",
		"sku,from,to\nA,2026-03-02,2026-03-03":                      "[{event 0 []}] {A  } 03-02 03-04 [1]",
	} {
		events, err := read(t, text)
		if err != nil {
			t.Errorf("%q: %v", text, err)
			continue
		}
		e := events.Rows[0]
		got := fmt.Sprintf("%v %v %s %s %v",
			events.Drivers, e.Scope, e.From.Format("01-02"), e.Until.Format("01-02"), e.Values)
		if got != want {
			t.Errorf("%q is read as %s, want %s", text, got, want)
		}
	}
}

func TestEventsThatCannotBeReadAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"item,promo\nA,1":                                                       `"date", or "from" and "to"`,
		"from,to,promo\n2026-03-09,2026-03-02,1":                                "before it starts",
		"date,promo\n2026-03-02,1\nsoon,1":                                      "is not a date",
		"date,price\n2026-03-02,2\n2026-03-03,3\n2026-03-04,q":                  `"q" in column "price"`,
		"date,open\n2026-03-02,8":                                               "0 for closed",
		"date,finish,promo\n2026-03-02,2026-03-05,1":                            `"finish" holds dates`,
		"date,a,b,c,d,e,f,g,h,i,j,k,l,m\n2026-03-02" + strings.Repeat(",1", 13): "the limit is 12",
	} {
		_, err := read(t, text)
		tabletest.Refused(t, err, want)
	}
}

func TestADriverCannotHaveWordsInOneTableAndNumbersInTheOther(t *testing.T) {
	events, err := read(t, "date,Price,promo\n2026-03-02,about 1.44,BOGOF")
	if err != nil {
		t.Fatal(err)
	}
	history := reading.Account{Path: "sales.csv"}
	err = CheckNamed("", history, []Driver{{Name: "price", Kind: Price}}, events)
	tabletest.Refused(t, err, `f0.csv: column "Price" has "about 1.44", but in sales.csv it has numbers`)
	if err := CheckNamed("", history, []Driver{{Name: "promo", Kind: Flag}}, events); err != nil {
		t.Errorf("a flag goes with the names of events, but gives %v", err)
	}
}

func TestHolidaysMoveAndAreMadeUpFor(t *testing.T) {
	country, err := ParseCountry("uk")
	if err != nil {
		t.Fatal(err)
	}
	holidays := country.Holidays(2026, 2027)
	var days []string
	for _, e := range holidays.Rows {
		days = append(days, e.From.Format(time.DateOnly)+" "+holidays.Drivers[0].Events[int(e.Values[0])-1])
	}
	for _, want := range []string{
		"2026-04-03 Good Friday", "2027-03-26 Good Friday", "2026-12-26 Boxing Day", "2026-12-28 Boxing Day",
	} {
		if !slices.Contains(days, want) {
			t.Errorf("%q is not among %q", want, days)
		}
	}
	for code, want := range map[string]string{"AU": "AU-NSW", "Narnia": "FR, GB"} {
		if _, err := ParseCountry(code); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v", code, err)
		}
	}
}
