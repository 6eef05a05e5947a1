package itemkey

import (
	"fmt"
	"strings"
	"testing"

	"github.com/restock-sim/restock/internal/input/tabletest"
)

// keys reads "store,product: 1,A 2,A" as two keys of two columns.
func keys(text string) (all []Key) {
	headers, rows, _ := strings.Cut(text, ":")
	for row := range strings.FieldsSeq(rows) {
		all = append(all, Key{Columns: strings.Split(headers, ","), Values: strings.Split(row, ",")})
	}
	return all
}

func TestJoin(t *testing.T) {
	const byStore = "store,product: 1,1 1,2 2,1"
	for _, c := range []struct{ name, items, rows, want string }{
		{"the same columns", byStore, "Store,Product: 2,1 1,2 3,3", "[[] [1] [0]] [3 / 3]"},
		{"in another order", byStore, "product,store: 1,2 2,1", "[[] [1] [0]] []"},
		{"under other headers", byStore, "sku,warehouse: 1,2 2,1", "[[] [1] [0]] []"},
		{"under unknown headers", "a,b: N,x S,y", "c,d: y,S x,N", "[[1] [0]] []"},
		{"by product alone", byStore, "sku: 1", "[[0] [] [0]] []"},
		{"by product alone, which comes first", "product,store: 1,2 2,1", "sku: 1 2", "[[0] [1]] []"},
		{"by store alone", byStore, "store: 2 1", "[[1] [1] [0]] []"},
		{"by product and bin", byStore, "location,product: bin7,2", "[[] [0] []] []"},
		{"of other stores", byStore, "store,product: 8,1", "[[] [] []] [8 / 1]"},
		{"of other products", byStore, "store,sku: 1,9", "[[] [] []] [1 / 9]"},
		{"finer than the history", "item: A B", "store,sku: N,A S,A N,C", "[[0 1] []] [N / C]"},
		{"in another letter case", "item: a b B", "item: A B", "[[0] [] [1]] []"},
	} {
		matching := Join(keys(c.items), keys(c.rows))
		if got := fmt.Sprint(matching.Rows, matching.Unused); got != c.want {
			t.Errorf("a table %s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestJoinedNamesAndUnnamedItemsMatch(t *testing.T) {
	joined := Join(keys("store,product: 1,A 2,A"), []Key{Named("2 / A")})
	unnamed := Join(keys("item: A"), []Key{{Values: []string{"forecast"}, Unnamed: true}})
	if got := fmt.Sprint(joined.Rows, unnamed.Rows); got != "[[] [0]] [[0]]" {
		t.Error(got)
	}
}

func TestAQuantityIsNotCountedForEachStore(t *testing.T) {
	_, err := JoinQuantities("stock.csv", keys("store,product: 1,A 2,A"), keys("product: A"))
	tabletest.Refused(t, err, `stock.csv: has one figure for "A", which the history splits by "store", "product"`)
}
