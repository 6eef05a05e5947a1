package history

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/tabletest"
)

const catalogueMonths = 48

// catalogue returns the sales of so many items, mostly small or none, with a row an item or with a row a sale.
func catalogue(items int, asLines bool) string {
	random := rand.New(rand.NewPCG(1, 2))
	month := func(index int) string { return fmt.Sprintf("%d-%02d", 2021+index/12, 1+index%12) }
	var wide, lines strings.Builder
	wide.WriteString("item")
	lines.WriteString("date,item,quantity\n")
	for index := range catalogueMonths {
		wide.WriteString("," + month(index))
	}
	for item := range items {
		fmt.Fprintf(&wide, "\nA-%06d", item)
		mean := 3 * random.ExpFloat64()
		for index := range catalogueMonths {
			quantity := int(mean * random.ExpFloat64())
			fmt.Fprint(&wide, ",", quantity)
			if quantity > 0 && asLines {
				fmt.Fprintf(&lines, "%s-01,A-%06d,%d\n", month(index), item, quantity)
			}
		}
	}
	if asLines {
		return lines.String()
	}
	return wide.String()
}

func liveBytes() float64 {
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	return float64(memory.HeapAlloc)
}

func TestAHistoryDoesNotKeepTheTextOfItsFile(t *testing.T) {
	const rows = 2000
	remark := strings.Repeat("long ", 400)
	for _, content := range []string{
		"date,item,qty,policy,supplier,remark\n" + strings.Repeat("2025-01-06,A,1,own,S,"+remark+"\n", rows),
		"item,remark,2025-01,2025-02\n" + strings.Repeat("A,"+remark+",1,2\n", rows),
		"date,remark,A,B\n" + weekly("", rows, "DATE,"+remark+",#,#"),
	} {
		path := tabletest.Saved(t, content)
		before := liveBytes()
		demand, err := ReadDemand(t.Context(), path, reading.Options{ForPlan: true})
		if kept := liveBytes() - before; err != nil || kept > float64(len(content))/2 {
			t.Errorf("%.30q: %.0f of %d bytes are kept; %v", content, kept, len(content), err)
		}
		runtime.KeepAlive(demand)
	}
}

func BenchmarkReadingACatalogue(b *testing.B) {
	const items = 100_000
	for _, layout := range []string{reading.RowsLayout, reading.LinesLayout} {
		b.Run(layout, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), "sales.csv")
			if err := os.WriteFile(path, []byte(catalogue(items, layout == reading.LinesLayout)), 0o600); err != nil {
				b.Fatal(err)
			}
			before := liveBytes()
			var demand *Demand
			for b.Loop() {
				var err error
				demand, err = ReadDemand(b.Context(), path, reading.Options{ForPlan: true})
				if err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*items), "µs/item")
			b.ReportMetric((liveBytes()-before)/float64(len(demand.Items)), "kept-B/item")
		})
	}
}
