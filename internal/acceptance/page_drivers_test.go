//go:build unix

package acceptance

import (
	"os"
	"path/filepath"
	"testing"
)

func TestDriversOnThePage(t *testing.T) {
	t.Parallel()
	b := openPage(t)
	for _, table := range [][2]string{{"demand", "sales.csv"}, {"events", "events.csv"}} {
		text, err := os.ReadFile(filepath.Join("..", "..", "examples", "promotions", table[1]))
		if err != nil {
			t.Fatal(err)
		}
		b.upload("#add-"+table[0], file(t, table[1], string(text)))
		b.see("#table-"+table[0], table[1])
	}
	b.press("#more-fields summary")
	b.set("#drivers", "price,display")
	for field, value := range map[string]string{"lead-time": "2", "holding": "25", "fill-rate": "95"} {
		b.set("#"+field, value)
	}
	b.press("#start-plan")
	b.press("#evidence summary")
	b.see("#summary", "What the drivers do")
	b.press(`nav a[href="#items"]`)
	b.press(`#items a[href="#item=olives"]`)
	b.see("#effects", "display +")
	b.see("#demand-chart", "without promotions and events")
}
