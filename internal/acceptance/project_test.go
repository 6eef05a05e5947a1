//go:build unix

package acceptance

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/restock-sim/restock/internal/result"
)

// steadySales has 100 a week of tile and 10 of grout, in the weeks from one to before another of 2025.
func steadySales(from, to int) string {
	text := "week,item,quantity\n"
	for week := from; week < to; week++ {
		text += fmt.Sprintf("%s,tile,100\n%[1]s,grout,10\n", mondayOf(week))
	}
	return text
}

func mondayOf(week int) string {
	return time.Date(2025, time.January, 6+7*week, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
}

const tilingItems = "item,description,supplier,supplier sku,price,lead time (weeks),pack size\n" +
	"tile,Плитка 20×20,Kiln,K-77,2.5,2,20\ngrout," + hostileName + ",Mill,M-1,8,1,1\n"

type testProject struct {
	*testing.T
	folder string
}

// newProject plans week 30. Tile needs three weeks' 300 and has 200; grout needs two weeks' 20 and has 10.
func newProject(t *testing.T) testProject {
	p := testProject{t, t.TempDir()}
	p.plan("--demand", p.write("sales.csv", steadySales(0, 30)), "--items", p.write("items.csv", tilingItems),
		"--stock", p.write("stock.csv", "item,on hand\ntile,200\ngrout,10\n"), "--holding-rate=25%", "--fill-rate=99%")
	return p
}

func (p testProject) write(name, text string) string {
	path := filepath.Join(p.folder, name)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		p.Fatal(err)
	}
	return path
}

func (p testProject) flag() string { return "--project=" + filepath.Join(p.folder, "project") }

type projectPlan struct {
	Items []struct {
		OnOrder  float64 `json:"on_order"`
		OrderNow float64 `json:"order_now"`
	}
	Review   *result.Review
	Late     []result.PlacedOrder `json:"late_orders"`
	Warnings []string
}

func (p testProject) plan(flags ...string) projectPlan {
	p.Helper()
	return answer[projectPlan](p.T, append([]string{"plan", p.flag()}, flags...)...)
}

func (p testProject) orders(args ...string) []result.PlacedOrder {
	p.Helper()
	return answer[struct{ Orders []result.PlacedOrder }](p.T, append([]string{"orders", p.flag()}, args...)...).Orders
}

func (p testProject) wantTile(when string, onOrder, order float64) projectPlan {
	p.Helper()
	planned := p.plan()
	if tile := planned.Items[0]; tile.OnOrder != onOrder || tile.OrderNow != order {
		p.Errorf("%s, tile has %+v; want %v on order, and an order of %v", when, tile, onOrder, order)
	}
	return planned
}

func TestAProjectFollowsAnOrderUntilItHasCome(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	placed := p.orders("place", "--supplier=kiln")
	if len(placed) != 1 || placed[0].Due() != mondayOf(32) || placed[0].Lines[0].SupplierCode != "K-77" {
		t.Fatalf("placed are %+v", placed)
	}
	p.wantTile("once placed", 100, 0)
	p.orders("cancel", "1")
	p.wantTile("once cancelled", 0, 100)
	p.orders("place", "--supplier=Kiln")

	p.write("sales.csv", steadySales(0, 31))
	if warnings := strings.Join(p.plan().Warnings, "\n"); !strings.Contains(warnings, "stock has not changed") {
		t.Errorf("with last week's stock, the warnings are %q", warnings)
	}
	p.write("stock.csv", "item,on hand\ntile,100\ngrout,0\n")
	review := p.wantTile("a week later", 100, 100).Review
	if review == nil || review.Since != mondayOf(30) || review.Sold != 110 || review.Missed > 1 ||
		review.OutOfStock != 1 {
		t.Errorf("the review is %+v", review)
	}

	p.write("sales.csv", steadySales(0, 33))
	p.write("stock.csv", "item,on hand\ntile,-100\ngrout,0\n")
	if late := p.wantTile("after its day", 0, 400).Late; len(late) != 1 || late[0].Number != "RS-0002" {
		t.Errorf("late are %+v", late)
	}
	p.orders("expect", "RS-0002", mondayOf(34))
	p.wantTile("with a new day", 100, 300)
	p.plan("--open-orders", p.write("open.csv", "po,item,quantity,due date\nRS-0002,tile,80,"+mondayOf(34)+"\n"))
	p.wantTile("listed under its number", 80, 320)
	p.write("open.csv", "po,item,quantity,due date\n")
	p.write("stock.csv", "item,on hand\ntile,-20\ngrout,0\n")
	p.wantTile("delivered early", 0, 320)
}

func TestAProjectSurvivesKillsAndRivals(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	var rivals sync.WaitGroup
	for range 4 {
		rivals.Go(func() {
			if output, err := exec.Command("restock", "orders", "place", p.flag()).CombinedOutput(); err != nil {
				t.Errorf("%v\n%s", err, output)
			}
		})
	}
	rivals.Wait()
	for i := range 8 {
		killed := exec.Command("restock", "plan", p.flag(), fmt.Sprintf("--fill-rate=9%d%%", i))
		if err := killed.Start(); err != nil {
			t.Fatal(err)
		}
		time.Sleep(time.Duration(i*i) * 5 * time.Millisecond)
		_ = killed.Process.Kill()
		_ = killed.Wait()
	}
	fresh := "--project=" + filepath.Join(p.folder, "fresh")
	for _, flag := range []string{p.flag(), p.flag(), fresh, fresh, fresh} {
		rivals.Go(func() {
			rival := exec.Command("restock", "plan", flag, "--demand", filepath.Join(p.folder, "sales.csv"),
				"--lead-time=2", "--holding=0.01", "--fill-rate=99%")
			if output, err := rival.CombinedOutput(); err != nil {
				t.Errorf("%v\n%s", err, output)
			}
		})
	}
	rivals.Wait()
	if orders := p.orders("list"); len(orders) != 2 {
		t.Errorf("two suppliers have got the orders %+v", orders)
	}
	p.wantTile("after it all", 100, 0)
}
