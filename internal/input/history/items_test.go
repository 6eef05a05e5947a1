package history

import (
	"math"
	"reflect"
	"strings"
	"testing"
)

func TestItemListsInEachSpelling(t *testing.T) {
	want := Item{"007", Attributes{
		Price: new(1234.5), OrderCost: new(30.0), HoldingRate: new(0.25), LeadTime: &Duration{2, Week}, LeadTimeSD: &Duration{0.5, Week},
		MinOrder: new(10.0), PackSize: new(6.0), ServiceTarget: new(0.95), Supplier: "Acme", Policy: "min-max", ReorderPoint: new(4.0), OrderUpTo: new(20.0),
	}}
	for _, content := range []string{
		"item,price,order_cost,holding_rate,lead_time_weeks,lead_time_sd,min_order,pack_size,service_target,supplier,current_policy,reorder_point,order_up_to\n" +
			"007,1234.5,30,0.25,2,0.5,10,6,0.95,Acme,min-max,4,20\n",
		"SKU,Unit Cost,Ordering cost,Holding cost (% a year),Lead time,LT SD,MOQ,Case pack,Service level,Vendor,Policy,Min,Max,Unit\n" +
			"007,\"$1,234.50\",30,25,2,0.5,10,6,95,Acme,\"(s,S)\",4,20,weeks\n",
		"Código;Preço;Custo do pedido;Taxa de manutenção ao ano;Prazo de entrega;Desvio do prazo;Lote mínimo;Embalagem;Nível de serviço;Fornecedor;Política;Ponto de pedido;Estoque máximo\n" +
			"007;R$ 1.234,50;30;25%;2 semanas;0,5;10;6 un;95%;Acme;Min/Max;4;20\n",
	} {
		list, err := ReadItems(saved(t, content), Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := list.Find("007"); !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v\n%s", got, strings.Join(list.Understood.Lines(), "\n"))
		}
	}
}

func TestCodesOutrankDescriptions(t *testing.T) {
	list, err := ReadItems(saved(t, "MATNR,Description,Price\n007,bolt,1\n"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	if item, _ := list.Find("007"); item.Description != "bolt" {
		t.Errorf("%+v", list.Items)
	}
}

func TestABadAttributeMarksOnlyItsItem(t *testing.T) {
	list, err := ReadItems(saved(t, "item,price,lead time,service\nA,free,1,\nB,-1,1,\nC,1,3 moons,\nD,1,1,100%\nE,1,1,\nE,2,1,\nF,,0,\nF,,0,\n"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"A": `f0.csv:2: "free" in column "price"`, "B": "0 or more", "C": "moons", "D": "below 100%", "E": "also at"} {
		if item, _ := list.Find(name); !strings.Contains(item.Problem, want) {
			t.Errorf("%s has the problem %q, want %q", name, item.Problem, want)
		}
	}
	if item, _ := list.Find("f"); item.Problem != "" || item.Price != nil || *item.LeadTime != (Duration{}) {
		t.Errorf("F is %+v", item)
	}
}

func TestAttributesBesideAHistory(t *testing.T) {
	d := expect(t, "month 2024-01 A[3 4]", Options{}, "item,price,Lead time (working days),holding cost per year,Jan-24,Feb-24\nA,2.5,10,6,3,4\n")
	a := d.Items[0].Attributes
	weeks, _ := a.LeadTime.In(Week)
	if *a.Price != 2.5 || math.Abs(weeks-2) > 1e-12 || *a.Holding != 6 || a.HoldingPer != Year {
		t.Errorf("%+v, and %v weeks", a, weeks)
	}
	if _, ok := a.LeadTime.In(Unknown); ok {
		t.Error("days are converted to periods of unknown length")
	}
}

func TestALeadTimeAndItsSDKeepTheirUnits(t *testing.T) {
	for content, want := range map[string][2]Duration{
		"item,lead time (working days),lead time sd\nA,10,5\n":        {{14, Day}, {7, Day}},
		"item,lead time,lead time sd\nA,10 business days,5\n":         {{14, Day}, {7, Day}},
		"item,lead time,lead time sd (days),time unit\nA,2,3,weeks\n": {{2, Week}, {3, Day}},
		"item,lead time (hours),lead time sd\nA,48,12\n":              {{2, Day}, {0.5, Day}},
	} {
		list, err := ReadItems(saved(t, content), Options{})
		if err != nil {
			t.Fatal(err)
		}
		if item := list.Items[0]; [2]Duration{*item.LeadTime, *item.LeadTimeSD} != want {
			t.Errorf("%q gives %v and %v", content, item.LeadTime, item.LeadTimeSD)
		}
	}
}

func TestDaysOfCoverAndYearlySumsAreNotLevelsOrPrices(t *testing.T) {
	list, err := ReadItems(saved(t, "item,Annual cost,Cost,Days on hand,Max (weeks),Order quantity (Q)\nA,900,3,30,8,50\n"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := list.Items[0].Attributes; !reflect.DeepEqual(got, Attributes{Price: new(3.0), OrderQuantity: new(50.0)}) {
		t.Errorf("%+v\n%s", got, strings.Join(list.Understood.Lines(), "\n"))
	}
}

func TestAPlaceholderDateGivesNoLeadTime(t *testing.T) {
	orders, err := ReadOrders(saved(t, "ordered,received\n2024-01-01,2024-01-05\n2024-01-01,2099-12-31\n1970-01-01,2024-01-05\n"), Options{})
	if err != nil || len(orders.Lines) != 1 || orders.Lines[0].LeadTime() != 4 || orders.Understood.Dropped[0].Rows != 2 {
		t.Errorf("%+v, %v", orders, err)
	}
}

func TestOrdersUseTheActualDatesAndCountWhatIsDropped(t *testing.T) {
	orders, err := ReadOrders(saved(t, "PO,Produto,Fornecedor,Data do pedido,Entrega prevista,Data de entrega\n"+
		"45001,A,Acme Ltd.,28/02/2024,01/03/2024,02/03/2024\n45002,A,ACME LTD,01/03/2024,05/03/2024,01/03/2024\n"+
		"45003,A,Acme,05/03/2024,09/03/2024,\n45004,A,Acme,05/03/2024,09/03/2024,04/03/2024\n45005,A,Acme,unknown,09/03/2024,04/03/2024\n"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	lines := orders.Lines
	if len(lines) != 2 || lines[0].LeadTime() != 3 || lines[1].LeadTime() != 0 || lines[1].Supplier != "Acme Ltd." || len(orders.Understood.Dropped) != 3 {
		t.Errorf("%v\n%s", lines, strings.Join(orders.Understood.Lines(), "\n"))
	}
	_, err = ReadOrders(saved(t, "item,order date,due date\nA,2024-01-01,2024-01-05\n"), Options{})
	refused(t, err, "--received-column")
	_, err = ReadOrders(saved(t, "ordered,received\n2024-01-05,2024-01-01\n"), Options{})
	refused(t, err, "received before it was ordered")
}
