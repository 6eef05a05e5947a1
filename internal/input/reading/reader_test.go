package reading

import (
	"strings"
	"testing"

	"github.com/restock-sim/restock/internal/input/tabletest"
)

func TestWhereKeepsTheRowsThatMeetEachCondition(t *testing.T) {
	path := tabletest.Saved(t, "id;Movement Type;Status;qty\na;261;Open;-1,5\nb;261.0;closed;0\n"+
		"c;101;\"late, open\";2\nd;;open;3\n")
	for where, want := range map[string]string{
		"movement_type=261":           "ab",
		"Movement Type = 101, 261":    "abc",
		"Movement Type!=":             "abc",
		"3=OPEN":                      "ad",
		"status=late, open":           "acd",
		"status<>open\nqty>=0":        "bc",
		"qty<0":                       "a",
		"qty>0\nplant=N":              "cd",
		"orders:qty>2\ndemand:qty<=2": "d",
	} {
		r, err := Open(t.Context(), path, Orders, Options{Where: where})
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for row := range r.Len() {
			got += r.Cell(row, 0)
		}
		if got != want {
			t.Errorf("%q keeps %s, want %s", where, got, want)
		}
	}
}

func TestASheetForEachKindOfTable(t *testing.T) {
	byKind := Options{Sheet: "demand=Sales, Open orders=3,stock=Today"}
	for kind, want := range map[Kind]string{Demand: "Sales", OpenOrders: "3", Stock: "Today", Forecast: ""} {
		if got := byKind.sheetOf(kind); got != want {
			t.Errorf("%s is in sheet %q, want %q", kind, got, want)
		}
	}
	if got := (&Options{Sheet: "x=y"}).sheetOf(Items); got != "x=y" {
		t.Errorf("a name with an equals sign becomes %q", got)
	}
}

func TestManyLostRowsAreAWarningAndFewANote(t *testing.T) {
	path := tabletest.Saved(t, "item,qty\n"+strings.Repeat("A,1\n", 100))
	for lost, warnings := range map[int]int{3: 0, 4: 1} {
		r, err := Open(t.Context(), path, Demand, Options{})
		if err != nil {
			t.Fatal(err)
		}
		for row := range lost {
			r.Drop(row, NoItemReason, "")
		}
		account := r.CloseAccount(1)
		if len(account.Warnings) != warnings || len(account.Lines()) != 2-warnings {
			t.Errorf("%d lost rows give %q and %q", lost, account.Warnings, account.Lines())
		}
	}
}

func TestAConditionMayLeaveNoOrdersOrEvents(t *testing.T) {
	path := tabletest.Saved(t, "item,qty,status\nA,1,closed\n")
	for kind, isRefused := range map[Kind]bool{OpenOrders: false, CustomerOrders: false, Events: false, Stock: true} {
		if _, err := Open(t.Context(), path, kind, Options{Where: "status!=closed"}); (err != nil) != isRefused {
			t.Errorf("%s gives %v", kind, err)
		}
	}
}

func TestColumnsAreJudgedByTheRowsThatAConditionKeeps(t *testing.T) {
	path := tabletest.Saved(t, "order,freight,type\nX,5,fee\nX,,sale\nX,,sale\nY,7,fee\nY,,sale\n")
	r, err := Open(t.Context(), path, Demand, Options{Where: "type=sale"})
	if err != nil || r.IsFilled(1) {
		t.Errorf("the freight of the rows that are left out still counts; %v", err)
	}
}
