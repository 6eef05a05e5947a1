package fit

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/purchases"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/result/fitted"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

// public returns the path of a public data set, which is kept outside the repository.
func public(t *testing.T, name string) string {
	t.Helper()
	path := filepath.Join("..", "..", "..", "..", "shared", "data", name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("%s is absent", path)
	}
	return path
}

func publicDemand(t *testing.T, name string) (*history.Demand, *fitted.Catalogue) {
	t.Helper()
	d, err := history.ReadDemand(t.Context(), public(t, name), reading.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return d, Demand(d)
}

func TestCarParts(t *testing.T) {
	d, c := publicDemand(t, "carparts.csv")
	if len(c.Items) != 2674 || len(d.Labels) != 51 || c.Complete != 2509 || c.Total != 66194 ||
		c.Period != calendar.Month {
		t.Errorf("%d parts by %d %ss, %d complete, total %v", len(c.Items), len(d.Labels), c.Period, c.Complete,
			c.Total)
	}
}

func TestPharmacy(t *testing.T) {
	d, c := publicDemand(t, "salesdaily.csv")
	if len(c.Items) != 8 || len(d.Labels) != 2106 || c.Items[3].Item != "N02BE" {
		t.Fatal(c.Account.Lines())
	}
	near(t, "total", c.Items[3].Total, 63005.40, 0.005)
	near(t, "mean", c.Items[3].Mean, 29.92, 0.005)
	near(t, "sd", c.Items[3].SD, 15.59, 0.005)
}

func TestOnlineRetail(t *testing.T) {
	d, c := publicDemand(t, "online-retail")
	if c.Total != 308966 || len(d.Labels) != 24 || c.Account.Rows != 35147 || len(c.Skipped) > 0 {
		t.Errorf("total %v; %v", c.Total, c.Account.Lines())
	}
	if jar, err := d.Item("23166"); err != nil || slices.Max(jar.Values) != 0 {
		t.Errorf("the cancelled order leaves %v, %v", jar.Values, err)
	}
}

func TestShipments(t *testing.T) {
	orders, err := purchases.ReadOrders(t.Context(), public(t, "SCMS_Delivery_History_Dataset.csv"), reading.Options{})
	if err != nil {
		t.Fatal(err)
	}
	l := Orders(orders).LeadTime
	if l.Count != 4587 || l.Overtaken != 356 {
		t.Errorf("%d usable and %d overtaken; %v", l.Count, l.Overtaken, orders.Account.Lines())
	}
	near(t, "mean", l.Mean, 105.80, 0.005)
	near(t, "sd", l.SD, 79.29, 0.005)
}
