package itemlist

import (
	"cmp"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/input/tabletest"
)

func mustRead(t *testing.T, content string) *List {
	t.Helper()
	list, err := Read(t.Context(), tabletest.Saved(t, content), reading.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return list
}

func duration(amount float64, unit calendar.Period) *calendar.Duration {
	return &calendar.Duration{Amount: amount, Unit: unit}
}

func expect(t *testing.T, content string, want Attributes) {
	t.Helper()
	list := mustRead(t, content)
	if got := list.Items[0]; got.Name != "007" || !reflect.DeepEqual(got.Attributes, want) {
		t.Errorf("%q gives %+v\n%s", content, got, strings.Join(list.Account.Lines(), "\n"))
	}
}

func TestItemListsInEachSpelling(t *testing.T) {
	for _, content := range []string{
		"item,price,order_cost,holding_rate,lead_time_weeks,lead_time_sd,min_order,pack_size,service_target," +
			"supplier,current_policy,reorder_point,order_up_to,category\n" +
			"007,1234.5,30,0.25,2,0.5,10,6,0.95,Acme,min-max,4,20,Tools\n",
		"SKU,Cost price per unit,Fixed cost per order,Holding cost (% a year),Lead time,LT SD,MOQ,Case pack," +
			"Service level,Vendor,Policy,Min,Max,Unit,Product group\n" +
			"007,\"$1,234.50\",30,25,2,0.5,10,6,95,Acme,\"(s,S)\",4,20,weeks,Tools\n",
		"Código;Preço;Custo do pedido;Taxa de manutenção ao ano;Prazo de entrega;Desvio do prazo;Lote mínimo;" +
			"Embalagem;Nível de serviço;Fornecedor;Política;Ponto de pedido;Estoque máximo;Família\n" +
			"007;R$ 1.234,50;30;25%;2 semanas;0,5;10;6 un;95%;Acme;Min/Max;4;20;Tools\n",
	} {
		expect(t, content, Attributes{
			Price: new(1234.5), OrderCost: new(30.0), HoldingRate: new(0.25),
			LeadTime: duration(2, calendar.Week), LeadTimeSD: duration(0.5, calendar.Week),
			MinOrder: new(10.0), PackSize: new(6.0), ServiceTarget: new(0.95), Supplier: "Acme", Category: "Tools",
			Policy: "min-max", ReorderPoint: new(4.0), OrderUpTo: new(20.0),
		})
	}
}

func TestAPackIsASizeOnlyIfItIsANumber(t *testing.T) {
	expect(t, "Artikel;Preis;Verpackungseinheit\n007;2;48\n", Attributes{Price: new(2.0), PackSize: new(48.0)})
	expect(t, "Artikel;Preis;Verpackungseinheit\n007;2;Karton\n", Attributes{Price: new(2.0)})
	expect(t, "Artikel;VPE;Gebindegröße\n007;Karton;6\n", Attributes{PackSize: new(6.0)})
}

func TestCodesOutrankDescriptions(t *testing.T) {
	expect(t, "ARTNR,Description,Price\n007,bolt,1\n", Attributes{Description: "bolt", Price: new(1.0)})
}

func TestABackorderIsACostAndABacklogIsUnits(t *testing.T) {
	expect(t, "item,backorder,backlog,on order,on hand\n007,9,4,6,-2\n",
		Attributes{Backorder: new(9.0), Backlog: new(4.0), OnOrder: new(6.0), OnHand: new(-2.0)})
}

func TestABadAttributeMarksOnlyItsItem(t *testing.T) {
	list := mustRead(t, "item,price,lead time,service\n"+
		"A,free,1,\nB,-1,1,\nC,1,3 moons,\nD,1,1,100%\nE,1,1,\nE,2,1,\nF,,0,\nF,,0,\n")
	for i, want := range []string{`f0.csv:2: "free" in column "price"`, "0 or more", "moons", "below 100%", "also at"} {
		if item := list.Items[i]; !strings.Contains(item.Problem, want) {
			t.Errorf("%s has the problem %q, want %q", item.Name, item.Problem, want)
		}
	}
	if item := list.Items[5]; !reflect.DeepEqual(item.Attributes, Attributes{LeadTime: &calendar.Duration{}}) {
		t.Errorf("F is %+v", item)
	}
}

func TestALeadTimeAndItsSDKeepTheirUnits(t *testing.T) {
	days := func(amount float64) *calendar.Duration { return duration(amount, calendar.Day) }
	working := func(amount float64) *calendar.Duration {
		return &calendar.Duration{Amount: amount, Unit: calendar.Day, Working: true}
	}
	for content, want := range map[string][2]*calendar.Duration{
		"item,lead time (working days),lead time sd\n007,10,5\n":        {working(14), working(7)},
		"item,lead time,lead time sd\n007,10 business days,5\n":         {working(14), working(7)},
		"item,lead time,lead time sd (days),time unit\n007,2,3,weeks\n": {duration(2, calendar.Week), days(3)},
		"item,lead time (hours),lead time sd\n007,48,12\n":              {days(2), days(0.5)},
	} {
		expect(t, content, Attributes{LeadTime: want[0], LeadTimeSD: want[1]})
	}
}

func TestDaysOfCoverAndYearlySumsAreNotLevelsOrPrices(t *testing.T) {
	expect(t, "item,Annual cost,Cost,Days on hand,Max (weeks),Order quantity (Q)\n007,900,3,30,8,50\n",
		Attributes{Price: new(3.0), OrderQuantity: new(50.0)})
}

func TestAColumnTakesTheMeaningThatTheUserGivesIt(t *testing.T) {
	path := tabletest.Saved(t, "Nr,Prz.entrg.prev.,Preço Unit.,Price\n007,14,2.5,99\n")
	options := reading.Options{Column: "price=Preço Unit.\nlead time (days)=Prz.entrg.prev.\nitem=nr"}
	list, err := Read(t.Context(), path, options)
	if err != nil {
		t.Fatal(err)
	}
	want := Attributes{Price: new(2.5), LeadTime: duration(14, calendar.Day)}
	if err := options.CheckApplied(list.Account); err != nil || !reflect.DeepEqual(list.Items[0].Attributes, want) {
		t.Errorf("%+v, %v", list.Items[0], err)
	}
	for column, want := range map[string]string{
		"prize=Preço Unit.": `did you mean "price"`,
		"price=Preço Unix":  `did you mean "Preço Unit."`,
	} {
		options := reading.Options{Column: column}
		list, err := Read(t.Context(), path, options)
		if err != nil {
			t.Fatal(err)
		}
		tabletest.Refused(t, options.CheckApplied(list.Account), want)
	}
}

func TestAVolumeOrAWeightIsConvertedByItsOwnUnit(t *testing.T) {
	for _, c := range []struct {
		header, cell string
		want         float64
	}{
		{"volume", "0.5", 0.5}, {"volume", "3", 3}, {"volume", "500 cm3", 0.0005}, {"volume", "2 dm³", 0.002},
		{"volume", "10 ft3", 0.28316846592}, {"volume (l)", "13 M3", 13}, {"volume (l)", "13", 0.013},
		{"volume (dm³)", "4", 0.004}, {"volume cm3", "250", 0.00025}, {"volume", "750 ml", 0.00075},
		{"volume", "0.5 pallets", 0.5}, {"weight", "16 oz", 0.45359237}, {"weight (g)", "2 kg", 2},
	} {
		path := tabletest.Saved(t, "item,"+c.header+"\nA,"+c.cell+"\n")
		list, err := Read(t.Context(), path, reading.Options{WithSuppliers: true})
		if err != nil {
			t.Fatal(err)
		}
		got := cmp.Or(list.Items[0].Volume, list.Items[0].Weight, new(0.0))
		if math.Abs(*got-c.want) > 1e-12 {
			t.Errorf("%q under %q is %v, want %v; %s", c.cell, c.header, *got, c.want, list.Items[0].Problem)
		}
	}
}
