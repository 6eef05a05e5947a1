package purchases

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/tabletest"
)

func TestOpenOrdersInEachSpelling(t *testing.T) {
	const want = "A 5 2025-03-04; A 7 0001-01-01; B 2 2025-03-20; "
	for content, options := range map[string]reading.Options{
		"item,quantity,due date\nA,5,2025-03-04\nB,2,2025-03-20\nA,7,\nB,0,\nZ,1,\n": {},
		"PO,SKU,Order date,Qty ordered,Qty received,ETA\n1,A,20/02/2025,9,4,04/03/2025\n2,A,21/02/2025,7,,\n" +
			"3,B,21/02/2025,2,0,20/03/2025\n4,B,21/02/2025,3,3,01/03/2025\n5,Z,21/02/2025,3,0,\n": {},
		"Artikel;Menge;Geliefert;Liefertermin\nA;9;4;04.03.2025\nA;7;0;\nB;2;0;20.03.2025\nZ;1;0;\n": {},
		"item,ordered,received,due,status\nA,9,4,2025-03-04,open\nA,7,0,,open\nB,2,0,2025-03-20,open\n" +
			"B,3,3,,closed\nZ,1,0,,open\n": {},
		"MATNR,MENGE2,EINDT,State\nA,5,20250304,open\nA,7,,open\nB,2,20250320,open\nB,9,,closed\nZ,1,,open\n": {
			Column: "quantity=MENGE2\ndue date=EINDT",
			Where:  "open-orders:State=open\ndemand:State=shipped",
		},
	} {
		orders, err := ReadOpenOrders(t.Context(), tabletest.Saved(t, content), options)
		if err != nil {
			t.Errorf("%q: %v", content, err)
			continue
		}
		matches, err := orders.For([]itemkey.Key{itemkey.Named("A"), itemkey.Named("B")})
		got := ""
		for _, order := range slices.Concat(matches.Of...) {
			got += fmt.Sprintf("%s %g %s; ", order.Key.Name(), order.Quantity, order.Due.Format(time.DateOnly))
		}
		if got != want || err != nil || !slices.Equal(matches.Unused, []string{"Z"}) {
			t.Errorf("%q reads as %s without %v, %v", content, got, matches.Unused, err)
		}
	}
}

func TestAHeaderAloneMeansNoOpenOrders(t *testing.T) {
	orders, err := ReadOpenOrders(t.Context(), tabletest.Saved(t, "item,quantity,due date\n"), reading.Options{})
	if err != nil || len(orders.Lines) > 0 {
		t.Errorf("%+v, %v", orders, err)
	}
}

func TestAnOpenOrderIsNeverLostSilently(t *testing.T) {
	for content, want := range map[string]string{
		"item,due date\nA,2025-03-04\n":                      `--column "quantity=HEADER"`,
		"item,quantity\n,5\n,7\n":                            "no row can be used",
		"item,quantity\nA,5\nB,some\n":                       `f0.csv:3: "some"`,
		"item,quantity,due date\nA,5,2025-03-04\nB,5,soon\n": `f0.csv:3: the due date "soon"`,
		"item,quantity,Termin\nA,5,2025-03-04\n":             `--column "due date=Termin"`,
	} {
		_, err := ReadOpenOrders(t.Context(), tabletest.Saved(t, content), reading.Options{})
		tabletest.Refused(t, err, want)
	}
}

func TestClosedOrdersDoNotPassForOpenOnes(t *testing.T) {
	path := tabletest.Saved(t, "item,quantity,status\nA,5,Open\nA,40,Closed\nA,30,Cancelled\n")
	const condition = "open-orders:status!=Closed,Cancelled"
	_, err := ReadOpenOrders(t.Context(), path, reading.Options{})
	tabletest.Refused(t, err, condition)
	for options, want := range map[reading.Options]int{{Where: condition}: 1, {IgnoreColumns: "status"}: 3} {
		if orders, err := ReadOpenOrders(t.Context(), path, options); err != nil || len(orders.Lines) != want {
			t.Errorf("%+v gives %+v, %v; want %d orders", options, orders, err, want)
		}
	}
}

func TestAnOpenOrderOfUnknownQuantityIsWarnedOf(t *testing.T) {
	orders, err := ReadOpenOrders(t.Context(), tabletest.Saved(t, "item,quantity\nA,5\nB,n/a\n"), reading.Options{})
	if err != nil || len(orders.Account.Warnings.Messages()) == 0 {
		t.Errorf("%+v, %v", orders, err)
	}
}
