package purchases

import (
	"strings"
	"testing"

	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/tabletest"
)

func TestAPlaceholderDateGivesNoLeadTime(t *testing.T) {
	orders, err := ReadOrders(t.Context(), tabletest.Saved(t,
		"ordered,received\n2024-01-01,2024-01-05\n2024-01-01,2099-12-31\n1970-01-01,2024-01-05\n"), reading.Options{})
	if err != nil || len(orders.Lines) != 1 || orders.Lines[0].LeadTime() != 4 || len(orders.Account.Dropped) != 2 {
		t.Errorf("%+v, %v", orders, err)
	}
}

func TestOrdersUseTheActualDatesAndCountWhatIsDropped(t *testing.T) {
	orders, err := ReadOrders(t.Context(), tabletest.Saved(t,
		"PO,Produto,Fornecedor,Data do pedido,Entrega prevista,Data de entrega\n"+
			"45001,A,Acme Ltd.,28/02/2024,01/03/2024,02/03/2024\n45002,A,ACME LTD,01/03/2024,05/03/2024,01/03/2024\n"+
			"45003,A,Acme,05/03/2024,09/03/2024,\n45004,A,Acme,05/03/2024,09/03/2024,04/03/2024\n"+
			"45005,A,Acme,unknown,09/03/2024,04/03/2024\n"), reading.Options{})
	if err != nil {
		t.Fatal(err)
	}
	lines := orders.Lines
	if len(lines) != 2 || lines[0].LeadTime() != 3 || lines[1].LeadTime() != 0 || lines[1].Supplier != "Acme Ltd." ||
		len(orders.Account.Dropped) != 3 {
		t.Errorf("%v\n%s", lines, strings.Join(orders.Account.Lines(), "\n"))
	}
	_, err = ReadOrders(t.Context(), tabletest.Saved(t, "item,order date,due date\nA,2024-01-01,2024-01-05\n"),
		reading.Options{})
	tabletest.Refused(t, err, "--received-column")
	_, err = ReadOrders(t.Context(), tabletest.Saved(t, "ordered,received\n2024-01-05,2024-01-01\n"),
		reading.Options{})
	tabletest.Refused(t, err, "received before it was ordered")
}
