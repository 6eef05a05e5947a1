package itemlist

import (
	"fmt"
	"strings"
	"testing"

	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/tabletest"
)

func byStore(pairs ...string) (keys []itemkey.Key) {
	for _, pair := range pairs {
		keys = append(keys, itemkey.Key{Columns: []string{"Store", "Product"}, Values: strings.Split(pair, ",")})
	}
	return keys
}

// figures writes the price and the stock of each matched item, with a dash for what is absent.
func figures(t *testing.T, list *List, keys []itemkey.Key) string {
	t.Helper()
	matches, err := list.For(keys)
	if err != nil {
		t.Fatal(err)
	}
	var all []string
	for _, item := range matches.Of {
		if item == nil || item.Problem != "" {
			all = append(all, "none")
			continue
		}
		var own []string
		for _, figure := range []*float64{item.Price, item.OnHand, item.OnOrder, item.Backlog} {
			own = append(own, "-")
			if figure != nil {
				own[len(own)-1] = fmt.Sprint(*figure)
			}
		}
		all = append(all, strings.Join(own, " "))
	}
	return strings.Join(append(all, matches.Warnings.Messages()...), "; ")
}

func TestAListMatchesAHistoryByStoreAndProduct(t *testing.T) {
	keys := byStore("1,501", "2,501", "2,502")
	for content, want := range map[string]string{
		"Product,Store,price,on hand\n501,2,4,7\n501,1,3,-1\n":        "3 -1 - -; 4 7 - -; none",
		"Filiale,Artikel,Preis\n1,501,3\n2,501,4\n1,502,5\n2,502,6\n": "3 - - -; 4 - - -; 6 - - -",
		"sku,price\n501,3\n502,4\n":                                   "3 - - -; 3 - - -; 4 - - -",
		"sku,price,on hand\n501,3,10\n502,4,20\n":                     "3 - - -; 3 - - -; 4 20 - -; ",
	} {
		if got := figures(t, mustRead(t, content), keys); !strings.HasPrefix(got, want) {
			t.Errorf("%q gives %s", content, got)
		}
	}
}

func TestRowsOfOneItemAreMerged(t *testing.T) {
	list := mustRead(t, "warehouse,sku,price,on hand\nN,A,3,10\nS,A,3,5\nN,B,1,1\nS,B,2,1\n")
	if got := figures(t, list, []itemkey.Key{itemkey.Named("a"), itemkey.Named("B")}); got != "3 15 - -; none" {
		t.Error(got)
	}
}

func TestABlankAmongAnItemsRowsIsWarnedOf(t *testing.T) {
	list := mustRead(t, "warehouse,sku,on hand\nN,A,10\nS,A,\n")
	if got := figures(t, list, []itemkey.Key{itemkey.Named("A")}); !strings.Contains(got, "count as none") {
		t.Error(got)
	}
}

func TestAStockTable(t *testing.T) {
	path := tabletest.Saved(t, "item,price,On hand,On order,Backorders\nA,9,5,,2\nB,9,,7,\nC,9,0,0,0\n")
	stock, err := ReadStock(t.Context(), path, reading.Options{})
	if err != nil {
		t.Fatal(err)
	}
	keys := []itemkey.Key{itemkey.Named("A"), itemkey.Named("B"), itemkey.Named("C")}
	if got := figures(t, stock, keys); got != "- 5 - 2; - - 7 -; - 0 0 0" {
		t.Error(got)
	}
	_, err = stock.For(byStore("1,A", "2,A"))
	tabletest.Refused(t, err, `has one figure for "A"`)

	path = tabletest.Saved(t, "item,LABST,on order\nA,5,1\n")
	_, err = ReadStock(t.Context(), path, reading.Options{})
	tabletest.Refused(t, err, `--column "on hand=LABST"`)
	stock, err = ReadStock(t.Context(), path, reading.Options{Column: "on hand=labst"})
	if err != nil || *stock.Items[0].OnHand != 5 {
		t.Errorf("%+v, %v", stock, err)
	}
}
