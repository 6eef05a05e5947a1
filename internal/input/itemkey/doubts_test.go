package itemkey

import (
	"strings"
	"testing"

	"github.com/restock-sim/restock/internal/input/reading"
)

func TestATableThatJoinsFewItemsOffersTheColumnThatWould(t *testing.T) {
	var items []Key
	for _, name := range []string{"Tea", "Jam", "Oil", "Rye"} {
		items = append(items, Key{Columns: []string{"store", "product"}, Values: []string{"N", name}})
	}
	names := []reading.Alias{
		{Handle: "group", Values: []string{"Tea"}}, {Handle: "nimi", Values: []string{"TEA", "jam", "Oil"}},
	}
	codes := []reading.Alias{{Handle: "koodi", Values: []string{"1", "2", "3"}}}
	for _, c := range []struct {
		own, ofHistory []reading.Alias
		joined         int
		want           string
		isCertain      bool
	}{
		{names, nil, 0, `--column "stock:item=nimi"`, true},
		{names, nil, 1, `has only 1 of the items`, false},
		{nil, codes, 0, `--column "demand:item=store,koodi"`, true},
		{codes, names, 0, "write their codes alike", false},
		{names, nil, 2, "", false},
	} {
		q, isCertain := Fit{
			Table: reading.Account{Kind: reading.Stock, Aliases: c.own}, History: reading.Account{Aliases: c.ofHistory},
			Items: items, Joined: c.joined, Unused: []string{"1", "2", "3"},
		}.Doubt()
		if isCertain != c.isCertain || (q == nil) != (c.want == "") || q != nil &&
			!strings.Contains(q.Error(), c.want) {
			t.Errorf("%+v gives %v, %v", c, q, isCertain)
		}
	}
}
