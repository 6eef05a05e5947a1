package table

import (
	"testing"

	"github.com/restock-sim/restock/internal/input/tabletest"
)

func TestDecimalMarkIsSettledByTheColumnOrRefused(t *testing.T) {
	for _, c := range []struct {
		text, decimal string
		want          float64 // 0 for a refusal
	}{
		{"a;b\nx;1.234\ny;2,5\n", "", 1234},
		{"a;b\nx;1.234\ny;2.5\n", "", 1.234},
		{"a;b\n0,5;1.234\n", "", 1234},
		{"a,b\nx,1.234\n", "", 1.234},
		{"a;b\nx;1.234\n", "", 0},
		{"a,b\nx,\"1,234\"\n", "", 0},
		{"a;b\nx;1,234\ny;2.5\nz;2,5\n", "", 0},
		{"a;b\nx;1,234\n", "point", 1234},
		{"a;b\nx;1,234\n", "comma", 1.234},
	} {
		table := mustRead(t, c.text)
		numbers, err := table.Numbers([]int{1}, c.decimal)
		if c.want == 0 {
			tabletest.Refused(t, err, ".csv:2", "--decimal")
		} else if got, _ := numbers.Parse(table.Cell(0, 1)); got != c.want || err != nil {
			t.Errorf("%q gives %v, %v; want %v", c.text, got, err, c.want)
		}
	}
}
