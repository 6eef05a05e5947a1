package kits

import (
	"fmt"
	"testing"

	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/tabletest"
)

func TestAKitIsNamedOnEachRowOrOnItsFirstOrAboveThem(t *testing.T) {
	for _, rows := range []string{
		"Small box,tea,1\nGift box,tea,2\nGift box,cup,3\n",
		"Small box,tea,1\nGift box,tea,2\n,cup,3\nPrinted by the office,,\n",
		"Small box,,\n,tea,1\nGift box,,\n,tea,2\n,cup,3\n",
	} {
		k, err := Read(t.Context(), tabletest.Saved(t, "kit,component,quantity\n"+rows), reading.Options{})
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for _, name := range k.Names {
			for _, part := range k.Of(name) {
				got += fmt.Sprintf("%s has %g %s; ", name, part.Units, part.Name)
			}
		}
		if got != "Small box has 1 tea; Gift box has 2 tea; Gift box has 3 cup; " {
			t.Errorf("%q reads as %s", rows, got)
		}
	}
}
