//go:build unix

package acceptance

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

func TestTwoWeeksAtTheDeskWithARestart(t *testing.T) {
	t.Parallel()
	const tile = `[aria-label="Order of tile"]`
	b := openPage(t)
	b.drop("a.csv", "item,on hand\ntile,200\ngrout,50\n", "b.csv", steadySales(0, 15), "c.csv", tilingItems,
		"d.csv", steadySales(15, 30))
	b.see("#told", "Sales history: b.csv and 1 more")
	b.set("#fill-rate", "99")
	b.press("#plan-now")
	b.see("#plan-title", mondayOf(30))
	b.await(tile, `e.value === "100"`)

	b.evaluate(tile, "e.focus()")
	b.do(chromedp.KeyEvent("250\r"))
	b.see("#card-0", "breaks a pack of 20; the next whole one is 260. This is far from the plan's 100")
	b.do(chromedp.KeyEvent("120\r"))
	b.see("#card-0 .total", "300.00")
	b.do(chromedp.EmulateViewport(390, 800))
	b.await(tile, "innerWidth === 390 && e.getBoundingClientRect().right < 390")
	b.do(chromedp.EmulateViewport(1440, 900))
	b.press("#card-0 a")
	b.see("#sum", "your change")
	b.press("#back")
	b.await("#card-0 a", "e === document.activeElement")

	b.press("#place-0")
	b.set("#project-name", "Tiles")
	b.press("#project-name")
	b.see("#card-0", "Placed as RS-0001")
	sent, _ := os.ReadFile(b.download("orders/RS-0001.csv"))
	if !strings.Contains(string(sent), "Kiln,K-77,tile,Плитка 20×20,120,2.5,300.00,"+mondayOf(32)) {
		t.Errorf("the order is\n%s", sent)
	}

	b.stop()
	b.do(chromedp.Navigate(b.startServing()))
	b.press("#recent button")
	b.see("#nothing", "Nothing to order")
	week := steadySales(30, 31)
	b.drop("b.csv", strings.Replace(week, "100", "160", 1), "a.csv", "item,on hand\ntile,40\ngrout,5\n")
	b.see("#told", "added to b.csv and 1 more")
	b.press("#plan-now")
	b.see("#plan-title", mondayOf(31))
	b.see("#attention", "it sold 160, against a forecast of 100")
	b.see("#cards", hostileName)
	b.await(tile, `e.className === "" && e.closest("tr").cells[2].textContent === "120"`)

	// The terminal places an order, and the page follows.
	folder := filepath.Join(b.home, "Restock", "Tiles")
	restock(t, "orders", "place", "--project", folder, "--supplier", "Mill")
	b.see("#cards", "Placed as RS-0002")

	b.press(`#cards a[href="#item=tile"]`)
	b.set("#promotion-from", mondayOf(33))
	b.set("#promotion-to", mondayOf(33))
	b.set("#promotion-demand", "900")
	b.press("#promotion-demand")
	b.see("#kept", "900 from")
	b.await("#quantity", "e.value > 900")
	b.press(`nav a[href="#placed"]`)
	b.see("#placed", "on its way")
	b.set("#buyer", "Tile Shop")
	eventually(t, "the buyer is saved", func() bool {
		text, _ := os.ReadFile(filepath.Join(folder, "restock.yaml"))
		return strings.Contains(string(text), "buyer: Tile Shop") && strings.Contains(string(text), "demand: 900")
	})
	b.wantFit()
}
