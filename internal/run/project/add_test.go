package project

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/table"
)

func TestADroppedFileIsKnownByItsContent(t *testing.T) {
	for text, want := range map[string]reading.Kind{
		"date,item,qty,price\n2026-01-05,a,3,2.5\n2026-01-06,a,4,2.5\n":               reading.Demand,
		"item,2026-01,2026-02,2026-03,2026-04\na,1,2,3,4\n":                           reading.Demand,
		"item,2026-01,2026-02,2026-03,2026-04\na,True,True,False,True\n":              reading.InStock,
		"item,price,lead time\na,2,3\nb,4,1\n":                                        reading.Items,
		"Artikel;Bestand\na;2\nb;4\n":                                                 reading.Stock,
		"item,quantity,due date\na,2,2026-01-15\n":                                    reading.OpenOrders,
		"item,quantity,due date\n":                                                    reading.OpenOrders,
		"customer,item,quantity,due date\nAnn,a,2,2026-01-15\n":                       reading.CustomerOrders,
		"supplier,item,order date,received\nAcme,a,2026-01-15,2026-01-20\n":           reading.Orders,
		"supplier,order cost,minimum order value\nAcme,40,500\n":                      reading.Suppliers,
		"kit,component,quantity\nset,a,2\n":                                           reading.Kits,
		"from,to,item,promo\n2026-01-15,2026-01-20,a,1\n":                             reading.Events,
		"date,item,forecast\n2026-01-15,a,3\n2026-01-22,a,4\n":                        reading.Forecast,
		"date,item,qty,promo,on hand\n2026-01-15,a,3,1,20\n2026-01-16,a,4,0,16\n":     reading.Demand,
		"item,quantity,expiry date\na,3,2026-01-15\na,4,2026-02-16\nb,1,2026-03-17\n": reading.Stock,
		"item,supplier,price,sell until\na,Acme,3,2026-01-15\nb,Acme,4,2026-02-16\n":  reading.Items,
		"item,counted,on hand\na,2026-01-15,3\nb,2026-01-15,4\nc,2026-01-15,5\n":      reading.Stock,
	} {
		p := projectWith(t, "export.csv", text)
		if got := previewsOf(t.Context(), "export.csv", reading.Options{Folder: p.Folder})[0].kind; got != want {
			t.Errorf("%q is taken for %s", text, got)
		}
	}
}

func TestNewerSalesAreAddedToTheOldAndCountOnce(t *testing.T) {
	lines := func(first, last int) string {
		text := "date,item,qty\n"
		for day := first; day <= last; day++ {
			text += fmt.Sprintf("2026-01-%02d,a,%d\n2026-01-%02[1]d,b,1\n", day, day)
		}
		return text
	}
	wide := func(first, last int) string {
		header, a, b := "item", "a", "b"
		for day := first; day <= last; day++ {
			header += fmt.Sprintf(",2026-01-%02d", day)
			a += fmt.Sprint(",", day)
			b += ",1"
		}
		return header + "\n" + a + "\n" + b + "\n"
	}
	for name, export := range map[string]func(int, int) string{"lines": lines, "wide": wide} {
		for first, want := range map[int]Texts{1: {"new.csv"}, 10: {"old.csv", "new.csv"}, 15: {"old.csv", "new.csv"}} {
			p := projectWith(t, "old.csv", export(1, 14), "new.csv", export(first, 21))
			file := &File{Values: map[string]Texts{"demand": {"old.csv"}, "today": {"2026-01-15"}}}
			_, err := p.Add(t.Context(), file, "", "new.csv")
			check(t, err)
			if !reflect.DeepEqual(file.Values, map[string]Texts{"demand": want}) {
				t.Errorf("%s from day %d: the settings are %v", name, first, file.Values)
			}
			sales, err := history.ReadDemand(t.Context(), table.PathOf(want...), reading.Options{Folder: p.Folder})
			if err != nil {
				t.Errorf("%s from day %d: %v", name, first, err)
			} else if a := sales.Items[0].Values; len(a) != 21 || a[11] != 12 || a[20] != 21 {
				t.Errorf("%s from day %d: the sales are %v", name, first, a)
			}
		}
	}
}
