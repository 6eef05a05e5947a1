//go:build unix

package acceptance

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

//nolint:gochecknoglobals // go test reads its flags before any test runs
var pictures = flag.Bool("pictures", false, "renew the pictures of the manual")

const pictureWidth = 1200

// picture saves the top of the page for the manual.
func (b *tab) picture(name string, height int64) {
	b.Helper()
	if !*pictures {
		return
	}
	b.do(chromedp.EmulateViewport(pictureWidth, height))
	b.evaluate("html", `(e.style.overflow = "hidden", document.activeElement.blur(), scrollTo(0, 0))`)
	image, err := chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
	if err == nil {
		err = os.WriteFile("../../docs/pictures/"+name+".png", image, 0o644)
	}
	if err != nil {
		b.Fatal(err)
	}
}

func (b *tab) dropFromTheShop(names ...string) {
	b.Helper()
	var files []string
	for _, name := range names {
		content, err := os.ReadFile("../../examples/shop/" + name)
		if err != nil {
			b.Fatal(err)
		}
		files = append(files, filepath.Base(name), string(content))
	}
	b.drop(files...)
}

func TestTheBuyersTutorial(t *testing.T) {
	t.Parallel()
	b := openPage(t)
	b.dropFromTheShop("sales.csv", "items.csv", "stock.csv", "suppliers.csv")
	b.see("#told", "Suppliers: suppliers.csv")
	b.set("#fill-rate", "98")
	b.picture("buyer-files", 700)
	b.press("#plan-now")
	b.see("#card-0", "Leaf Traders")
	b.picture("buyer-orders", 700)

	b.press(`#cards a[href="#item=T-01"]`)
	b.see("#sum", "safety stock")
	b.await("#stock-chart .projected", "e.getBBox().height > 0")
	b.picture("buyer-item", 900)
	b.press("#back")

	b.press("#place-0")
	b.set("#project-name", "Tea shop")
	b.press("#project-name")
	b.see("#card-0", "Placed as RS-0001")
	b.press("#place-1")
	b.see("#card-1", "Placed as RS-0002")

	b.stop()
	b.do(chromedp.Navigate(b.startServing()))
	b.press("#recent button")
	b.see("#plan-title", "2026-03-02")
	b.dropFromTheShop("next-week/sales.csv", "next-week/stock.csv")
	b.see("#told", "added to sales.csv")
	b.press("#plan-now")
	b.see("#plan-title", "2026-03-09")
	b.see("#card-0 tbody tr", "Green tea")
	b.see("#card-1", "fills the order")
	b.see("#attention", "it sold 74")
	b.picture("buyer-next-week", 1050)
}

func TestThePicturesOfTheReports(t *testing.T) {
	if !*pictures {
		t.Skip("make pictures runs this")
	}
	b := openPage(t)
	for _, c := range []struct{ page, report, picture string }{
		{"README.md", "out/demo.html", "report"},
		{"docs/tutorials/researcher.md", "smooth.html", "researcher-report"},
		{"docs/tutorials/researcher.md", "sweep.html", "researcher-sweep"},
		{"docs/tutorials/study.md", "examples/paper/study.html", "study-report"},
	} {
		folder := scratchCheckout(t)
		runShell(t, folder, prelude+strings.Join(blocks(pages(t)[c.page], "sh"), ""))
		b.do(chromedp.Navigate("file://" + filepath.Join(folder, c.report)))
		b.picture(c.picture, 800)
	}
}
