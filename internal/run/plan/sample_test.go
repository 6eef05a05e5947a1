package plan

import (
	"fmt"
	"slices"
	"testing"

	"github.com/restock-sim/restock/internal/run/plan/catalogue"
)

func TestANewItemSeldomChangesTheSample(t *testing.T) {
	var items []*catalogue.Item
	for i := range 2000 {
		items = append(items, &catalogue.Item{Name: fmt.Sprint("i", i)})
	}
	sample := drawn(items, 100)
	changed := 0
	for i := range 100 {
		more := slices.Insert(slices.Clone(items), 0, &catalogue.Item{Name: fmt.Sprint("new", i)})
		if !slices.Equal(drawn(more, 100), sample) {
			changed++
		}
	}
	if len(sample) != 100 || changed > 15 {
		t.Errorf("%d of 100 new items change a sample of a twentieth", changed)
	}
}
