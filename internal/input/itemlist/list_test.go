package itemlist

import (
	"reflect"
	"strings"
	"testing"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/tabletest"
)

func TestListsInEachSpelling(t *testing.T) {
	want := Item{"007", Attributes{
		Price: new(1234.5), OrderCost: new(30.0), HoldingRate: new(0.25), LeadTime: &calendar.Duration{2, calendar.Week}, LeadTimeSD: &calendar.Duration{0.5, calendar.Week},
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
		list, err := Read(tabletest.Saved(t, content), reading.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := list.Find("007"); !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v\n%s", got, strings.Join(list.Account.Lines(), "\n"))
		}
	}
}

func TestCodesOutrankDescriptions(t *testing.T) {
	list, err := Read(tabletest.Saved(t, "MATNR,Description,Price\n007,bolt,1\n"), reading.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if item, _ := list.Find("007"); item.Description != "bolt" {
		t.Errorf("%+v", list.Items)
	}
}

func TestABadAttributeMarksOnlyItsItem(t *testing.T) {
	list, err := Read(tabletest.Saved(t, "item,price,lead time,service\nA,free,1,\nB,-1,1,\nC,1,3 moons,\nD,1,1,100%\nE,1,1,\nE,2,1,\nF,,0,\nF,,0,\n"), reading.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"A": `f0.csv:2: "free" in column "price"`, "B": "0 or more", "C": "moons", "D": "below 100%", "E": "also at"} {
		if item, _ := list.Find(name); !strings.Contains(item.Problem, want) {
			t.Errorf("%s has the problem %q, want %q", name, item.Problem, want)
		}
	}
	if item, _ := list.Find("f"); item.Problem != "" || item.Price != nil || *item.LeadTime != (calendar.Duration{}) {
		t.Errorf("F is %+v", item)
	}
}

func TestALeadTimeAndItsSDKeepTheirUnits(t *testing.T) {
	for content, want := range map[string][2]calendar.Duration{
		"item,lead time (working days),lead time sd\nA,10,5\n":        {{14, calendar.Day}, {7, calendar.Day}},
		"item,lead time,lead time sd\nA,10 business days,5\n":         {{14, calendar.Day}, {7, calendar.Day}},
		"item,lead time,lead time sd (days),time unit\nA,2,3,weeks\n": {{2, calendar.Week}, {3, calendar.Day}},
		"item,lead time (hours),lead time sd\nA,48,12\n":              {{2, calendar.Day}, {0.5, calendar.Day}},
	} {
		list, err := Read(tabletest.Saved(t, content), reading.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if item := list.Items[0]; [2]calendar.Duration{*item.LeadTime, *item.LeadTimeSD} != want {
			t.Errorf("%q gives %v and %v", content, item.LeadTime, item.LeadTimeSD)
		}
	}
}

func TestDaysOfCoverAndYearlySumsAreNotLevelsOrPrices(t *testing.T) {
	list, err := Read(tabletest.Saved(t, "item,Annual cost,Cost,Days on hand,Max (weeks),Order quantity (Q)\nA,900,3,30,8,50\n"), reading.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := list.Items[0].Attributes; !reflect.DeepEqual(got, Attributes{Price: new(3.0), OrderQuantity: new(50.0)}) {
		t.Errorf("%+v\n%s", got, strings.Join(list.Account.Lines(), "\n"))
	}
}
