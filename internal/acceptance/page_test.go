//go:build unix

package acceptance

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/xuri/excelize/v2"
)

// hostileName must stay text in the page, in the report and in the workbook.
const hostileName = "=1+1</script><img src=x>"

// ambiguousSales has two columns that could be the quantity, and a store whose rows are not to count.
func ambiguousSales() string {
	text := "date,item,store,qty a,qty b\n"
	for day := range 28 {
		for i, item := range []string{"bolt", "nut", hostileName} {
			text += fmt.Sprintf("2024-01-%02d,%s,north,%d,%d\n", day+1, item, 2+day%3, 3+4*i+day*day%5)
			text += fmt.Sprintf("2024-01-%02d,%s,south,7,90\n", day+1, item)
		}
	}
	return text
}

func sheetOf(t *testing.T, path, sheet string) [][]string {
	t.Helper()
	book, err := excelize.OpenFile(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = book.Close() }()
	rows, err := book.GetRows(sheet)
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func TestThePageFromUploadToDownload(t *testing.T) {
	t.Parallel()
	b := openPage(t)
	b.upload("#add-demand", file(t, "bad.xlsx", "PK\x03\x04 and no more"))
	b.see("#table-demand .problem", "bad.xlsx")
	b.press("#remove-demand")

	sales := file(t, "it's <b>sales.csv", ambiguousSales())
	b.upload("#add-demand", sales)
	b.see("#table-demand .problem", "several columns")
	b.set(".problem [name=quantity-column]", "qty b")
	b.press(".problem [name=quantity-column] + button")
	b.see("#table-demand .doubt", "store")
	b.set("#table-demand form select", "store")
	b.set("#filter-demand", "north")
	b.press("#filter-demand")
	b.see("#table-demand", "store is north ✕")

	folder := filepath.Dir(sales)
	stock := "item,zz,supplier,price\nbolt,4,Acme,2\nnut,500,Acme,3\n" + hostileName + ",9,Best,5\n"
	if err := os.WriteFile(filepath.Join(folder, "list.csv"), []byte(stock), 0o644); err != nil {
		t.Fatal(err)
	}
	b.drop("list.csv", stock)
	b.set("#meaning-items-1", "on hand")
	b.see("#table-items", `on hand = "zz"`)
	b.wantFit()

	b.press("#start-plan")
	b.see("#plan-problem", "“Lead time”")
	b.press("#more-fields summary")
	for field, value := range map[string]string{"lead-time": "2", "fill-rate": "0.95", "holdout": "4"} {
		b.set("#"+field, value)
	}
	b.press("#start-plan")
	b.see("#cards", "Acme")
	b.see("#verdict", "Tried on the last 4 days")
	b.wantFit()

	shell := exec.Command("sh", "-c", b.evaluate("#command", "e.textContent"))
	shell.Dir = folder
	if output, err := shell.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	want := sheetOf(t, filepath.Join(folder, "plan.xlsx"), "plan")
	if got := sheetOf(t, b.download("plan.xlsx"), "plan"); !reflect.DeepEqual(got, want) {
		t.Errorf("the page's workbook has\n%q\nand the command's\n%q", got, want)
	}
	cell := func(row int, name string) string { return want[row][slices.Index(want[0], name)] }
	const bolt, nut, hostile = 1, 2, 3
	b.press(`nav a[href="#items"]`)
	b.press("#items th button")
	b.wantColumn("item", hostileName+",bolt,nut")
	b.wantColumn("order", cell(hostile, "order_now")+","+cell(bolt, "order_now")+",0")
	b.wantColumn("up to", cell(hostile, "order_up_to")+","+cell(bolt, "order_up_to")+","+cell(nut, "order_up_to"))
	testItemTable(b)

	b.press(`#items a[href="#item=bolt"]`)
	b.see("#sum tr:last-child", "= "+cell(bolt, "order_now"))
	testItemView(b)

	b.do(chromedp.Reload())
	b.see("#override-note", "your own order")
	b.press(`nav a[href="#files"]`)
	b.await("#fill-rate", `e.value === "95"`)
	b.press(`nav a[href="#items"]`)
	b.see("#items", "overridden")
	b.press(`nav a[href="#plan"]`)
	b.see("#cards", "plan: "+cell(bolt, "order_now"))
	workbook := b.download("plan.xlsx")
	rows := sheetOf(t, workbook, "plan")
	at := slices.Index(rows[0], "overridden")
	if got := rows[bolt][at : at+2]; !slices.Equal(got, []string{"yes", cell(bolt, "order_now")}) {
		t.Errorf("the override is marked as %q", got)
	}
	line := []string{"Acme", "bolt", "", "77", "2.00", "154.00", "overridden"}
	if orders := sheetOf(t, workbook, "orders"); !slices.Equal(orders[1][:len(line)], line) ||
		orders[3][1] != hostileName {
		t.Errorf("the orders are %q", orders)
	}

	b.do(chromedp.Navigate("file://" + b.download("plan.html")))
	testItemTable(b)
	b.wantFit()
	b.do(chromedp.EmulateViewport(1100, 900))
	b.await("main", `[...e.querySelectorAll(".lead .scroll")].every(box => box.scrollWidth <= box.clientWidth)`)
}

// testItemTable sorts, searches and filters, and leaves all the items shown.
func testItemTable(b *tab) {
	b.Helper()
	b.press("#items th:nth-child(5) button")
	b.wantColumn("free", "500,9,4")
	b.press("#items th:nth-child(5) button")
	b.wantColumn("free", "4,9,500")
	for control, c := range map[string]struct{ value, want string }{
		"[type=search]":          {"BOL", "bolt"},
		"[aria-label=Supplier]":  {"Best", hostileName},
		"[aria-label=Exception]": {"to order", "bolt," + hostileName},
	} {
		b.set("#items "+control, c.value)
		b.wantColumn("item", c.want)
		b.set("#items "+control, "")
	}
	if injected := b.evaluate("main", `e.querySelectorAll("img[src=x]").length`); injected != "0" {
		b.Errorf("a name has become %s elements", injected)
	}
}

// testItemView moves both sliders, and overrides the order with 77.
func testItemView(b *tab) {
	b.Helper()
	const hasRisen = `Number(e.cells[2]?.textContent) > Number(e.cells[1].textContent)`
	for slider, value := range map[string]string{"#target": "99.9", "#lead": "6"} {
		b.set(slider, value)
		b.await("#figures tbody tr", hasRisen)
		b.press("#reset")
	}
	b.await("#demand-chart .band", "e.getBBox().height > 0")
	b.await("#stock-chart .projected", "e.getBBox().height > 0")
	b.wantFit()
	b.set("#quantity", "77")
	b.press("#quantity")
	b.see("#override-note", "your own order")
}

func TestTheSampleAndAScenarioOnThePage(t *testing.T) {
	t.Parallel()
	plugins := t.TempDir()
	build := exec.Command("go", "build", "-o", plugins, "./restock-plugin-fragile")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatal(string(output))
	}
	b := openPage(t, "--plugin-dir", plugins)
	b.press("#sample")
	b.press("#evidence summary")
	b.see("#summary", "24 items planned, 0 skipped")

	const rest = "\nlead_time: 2\ncosts: {holding: 1, backorder: 9}\nrun: {periods: 200, replications: 10}\n"
	b.press(`nav a[href="#scenario"]`)
	b.set("#text", "# a comment\ndemand: -1"+rest)
	b.see("#line-numbers .wrong", "2")
	b.set("#text", "demand: 666"+rest)
	b.set("#scenario-policy", "fragile")
	b.press("#simulate")
	b.see("#scenario-problem", "restock-plugin-fragile")

	sales := file(t, "own.csv", "week,a\n2024-01-01,3\n2024-01-08,9\n2024-01-15,5\n")
	b.upload("#history", sales)
	b.see("#histories", "own.csv")
	text := "demand: {history: own.csv}" + rest + "search: {budget: 300}\n"
	scenario := filepath.Join(filepath.Dir(sales), "item.yaml")
	if err := os.WriteFile(scenario, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	b.set("#text", text)
	b.set("#scenario-policy", "order-up-to")
	b.set("#param-order_up_to", "21")
	b.set("#scenario-optimizer", "genetic")
	b.set("#scenario-selector", "none")
	for command, flags := range map[string][]string{
		"simulate": {"--set", "policy={name: order-up-to, params: {order_up_to: 21}}"},
		"optimize": {"--policy", "order-up-to", "--optimizer", "genetic", "--selector", "none"},
	} {
		printed := string(restock(t, append([]string{command, scenario}, flags...)...))
		_, cost, _ := strings.Cut(printed, "cost a period")
		cost, _, _ = strings.Cut(cost, "\n")
		if !strings.Contains(cost, "±") {
			t.Fatalf("there is no cost in\n%s", printed)
		}
		b.press("#" + command)
		b.await("#report", fmt.Sprintf(`[%q, %q].every(text => e.contentDocument.body?.innerText.includes(text))`,
			"Restock · "+command, strings.TrimSpace(cost)))
	}
	b.wantFit()
	b.do(chromedp.Reload())
	b.await("#text", fmt.Sprintf("e.value === %q", text))
	b.await("#report", `e.contentDocument.querySelector("svg")`)
}
