package inventory_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/dsl"
)

// measures returns a term for each formula, named by it.
func measures(t *testing.T, like inventory.Term, formulas ...string) (terms []inventory.Term) {
	t.Helper()
	for _, source := range formulas {
		like.Name = "(" + source + ")"
		made, err := dsl.CompileNetworkTerm(like, source, nil)
		if err != nil {
			t.Fatal(err)
		}
		terms = append(terms, made)
	}
	return terms
}

// A depot with 5 units never orders, and its shop sells 4 in each of three periods. The shop orders 0, 4 and 4, so in
// the last period the depot ships its last unit and owes 3.
func emptyingDepot() (inventory.Model, *inventory.Candidate) {
	shop := upTo(4, 4)
	shop.Parameters = map[string]float64{"order_up_to": 4}
	return inventory.Model{Periods: 3, Points: []inventory.Point{
		point("depot", "", inventory.Model{LeadTime: constant(1)}), point("shop-1", "depot", replay(0, 4, 4, 4)),
	}}, together(never(5), shop)
}

func TestTheTermsOfASupplierSeeWhatItOwes(t *testing.T) {
	for formula, total := range map[string]float64{
		"owed": 3, "backlog": 3, "on_hand": 5 + 1, "net_stock": 5 + 1 - 3, "position": 5 + 1 - 3, "on_order": 0,
		"demand": 8, "unmet": 3, "fill_rate": 1 + 1 + 0.25,
	} {
		model, candidate := emptyingDepot()
		model.Points[0].Model.Terms = measures(t, inventory.Term{}, formula)
		if got := figures(model, simulate(t, model, candidate, 1)[0])["depot.("+formula+")"]; !near(3*got, total) {
			t.Errorf("%s adds up to %v, want %v", formula, 3*got, total)
		}
	}
}

func TestAnOrdersTermSeesWhatThePolicySaw(t *testing.T) {
	model, _ := emptyingDepot()
	model.Points[0].Model.Terms = measures(t, inventory.Term{PerOrder: true}, "position", "backlog")
	// The depot orders once, in the last period, when it has 1 and owes 4.
	got := figures(model, simulate(t, model, together(minMax(1, 0, 9, 5), upTo(4, 4)), 1)[0])
	if !near(3*got["depot.(position)"], -3) || !near(3*got["depot.(backlog)"], 3) {
		t.Errorf("the position is %v and the backlog %v", 3*got["depot.(position)"], 3*got["depot.(backlog)"])
	}
}

func TestATermOfANetworkByHand(t *testing.T) {
	for formula, total := range map[string]float64{
		"max(0, depot.on_hand + shop_1.on_hand - 2)": 3, "depot.owed * shop_1.backlog": 9, "shop_1.order_up_to": 12,
		"on_hand": 6, "backlog": 3, "demand": 12, "owed": 3, "position": 5 + 1 - 3, "on_order": 0, "time": 3,
	} {
		model, candidate := emptyingDepot()
		model.Terms = measures(t, inventory.Term{}, formula)
		got := figures(model, simulate(t, model, candidate, 1)[0])
		if !near(3*got["("+formula+")"], total) || !near(3*got["cost"], total) || got["depot.cost"] != 0 {
			t.Errorf("%s adds up to %v and the cost to %v, want %v",
				formula, 3*got["("+formula+")"], 3*got["cost"], total)
		}
	}
}

func TestTermsAgreeWithTheMetricsAndWithEachOtherInRandomTrees(t *testing.T) {
	variables := inventory.Names(inventory.PeriodVariables())
	for seed := range uint64(60) {
		model, byName := randomTrees(seed, seed%2 == 0)
		model.Warmup = 7
		like := inventory.Term{NotCost: true, Every: int(seed % 3)}
		totals := []string{"on_hand", "backlog", "demand", "unmet", "owed"}
		for _, total := range totals {
			model.Terms = append(model.Terms, measures(t, inventory.Term{NotCost: true}, "+"+total)...)
		}
		for i, p := range model.Points {
			model.Points[i].Model.Terms = measures(t, like, variables...)
			for _, variable := range variables {
				model.Terms = append(model.Terms, measures(t, like, p.Name+"."+variable)...)
			}
		}
		got := figures(model, simulate(t, model, inOrderOf(model, byName), 1)[0])
		for _, total := range totals {
			if !near(got["(+"+total+")"], got[total]) {
				t.Errorf("case %d: %s is %v as a term and %v as a metric", seed, total, got["(+"+total+")"], got[total])
			}
		}
		for _, p := range model.Points {
			for _, variable := range variables {
				if own, top := got[p.Name+".("+variable+")"], got["("+p.Name+"."+variable+")"]; own != top {
					t.Errorf("case %d: %s.%s is %v at the point and %v at the top", seed, p.Name, variable, own, top)
				}
			}
			want := got[p.Name+".backlog"] + got[p.Name+".owed"]
			if like.Every < 2 && !near(got[p.Name+".(backlog)"], want) {
				t.Errorf("case %d: the backlog at %s is %v, want %v", seed, p.Name, got[p.Name+".(backlog)"], want)
			}
		}
	}
}

// An engine that is blind to debts refuses a field that it does not know, and must keep every other model.
func TestOnlyAModelWhoseTermsSeeDebtsIsMarked(t *testing.T) {
	for place, marked := range []bool{true, false, true} {
		model, _ := emptyingDepot()
		owners := []*inventory.Model{&model.Points[0].Model, &model.Points[1].Model, &model}
		owners[place].Terms = measures(t, inventory.Term{}, "backlog")
		encoded, err := model.Encode()
		if err != nil || bytes.Contains(encoded, []byte("network_terms")) != marked {
			t.Errorf("with a term in place %d the model is %s, %v", place, encoded, err)
		}
		decoded, err := inventory.DecodeModel(encoded)
		if err != nil || !slices.Equal(decoded.Buyers(), model.Buyers()) {
			t.Errorf("it comes back as %+v, %v", decoded, err)
		}
	}
}
