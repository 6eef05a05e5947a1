package scenario_test

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/input/scenario"
)

const network = `stock_points:
  north:
    supplier: depot
    lead_time: 1
    demand: {distribution: poisson, mean: 3}
    costs: {holding: 1, backorder: 9}
    policy: {name: order-up-to, params: {order_up_to: 10}}
  south: {same_as: north, demand: 5, costs: {holding: 2}}
  depot: {lead_time: 2, policy: {name: min-max, params: {reorder_point: 5, order_up_to: 18}}}
search: {bounds: {depot.order_up_to: {min: 0, max: 40}}}
`

func TestAPointTakesTheKeysAndTheParametersOfTheOneThatItIsTheSameAs(t *testing.T) {
	s := parse(t, network, "stock_points.north.costs.backorder=4")
	south := s.Model.Points[1]
	if south.Supplier != "depot" || south.Model.Costs != (inventory.Costs{Holding: 2, Backorder: 4}) {
		t.Errorf("south is %+v", south)
	}
	want := map[string]float64{"north.order_up_to": 10, "depot.reorder_point": 5, "depot.order_up_to": 18}
	if !maps.Equal(s.Policy.Params, want) || s.Policy.Parts[1].Prefix != "north." {
		t.Errorf("the policy is %+v", s.Policy)
	}
	// Three periods of the demand below it, 3 + 5.
	if stock := s.Points[2].InitialStock; stock != "24" {
		t.Errorf("the depot starts with %s", stock)
	}
}

func TestSetReachesABoundWithDotsInItsName(t *testing.T) {
	s := parse(t, network, "search.bounds.depot.order_up_to.max=30", "search.bounds.north.order_up_to=9")
	north := s.Search.Bounds["north.order_up_to"]
	depot := s.Search.Bounds["depot.order_up_to"]
	if len(s.Search.Bounds) != 2 || *depot.Min != 0 || *depot.Max != 30 || !north.Fixed() {
		t.Errorf("the bounds are %v", s.Search.Bounds)
	}
	again := parse(t, s.YAML())
	if len(again.Search.Bounds) != 2 || again.Model.Points[1].Supplier != "depot" {
		t.Errorf("it does not read back:\n%s", s.YAML())
	}
}

func TestAnEntryOfPoliciesSaysWhatDiffers(t *testing.T) {
	s := parse(t, network+`policies:
  - {params: {north.order_up_to: 11}}
  - {params: {south.order_up_to: 12}}
  - {stock_points: {depot: {policy: {name: order-up-to, params: {order_up_to: 7}}}}}
  - order-up-to
`)
	for i, want := range []string{
		"north.order-up-to 11, north.order-up-to 11, depot.min-max 18",
		"north.order-up-to 10, south.order-up-to 12, depot.min-max 18",
		"north.order-up-to 10, north.order-up-to 10, depot.order-up-to 7",
		"north.order-up-to 10, north.order-up-to 10, depot.order-up-to 0",
	} {
		var got []string
		for _, part := range s.Policies[i].Parts {
			got = append(got, fmt.Sprint(part.Prefix, part.Name, " ", part.Params["order_up_to"]))
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("entry %d is %q", i+1, got)
		}
	}
}

func TestABadNetworkIsRefusedWithItsLineAndTheMend(t *testing.T) {
	many := "stock_points:\n"
	for i := range inventory.MaxPoints + 1 {
		many += fmt.Sprintf("  p%d: {lead_time: 1, demand: 1}\n", i)
	}
	for _, c := range []struct{ old, new, want string }{
		{"supplier: depot", "supplier: depto", `:3: stock_points.north.supplier is "depto", which is no stock`},
		{"supplier: depot", "supplier: [depot, south]", "a point has one supplier in the network"},
		{"depot: {", "depot: {supplier: north, ", "makes a cycle"},
		{"depot: {", "idle: {lead_time: 1}\n  depot: {", ":9: stock_points.idle has neither a demand"},
		{"depot: {lead_time: 2,", "depot: {", ":9: stock_points.depot.lead_time is missing"},
		{"holding: 1", "holding: -1", ":6: stock_points.north.costs.holding is -1"},
		{"search:", "costs: {holding: 1}\nsearch:", ":10: costs stands at the top of a network; move it"},
		{"depot: {", "depot: {run: {seed: 2}, ", "stock_points.depot.run is for the whole network"},
		{"same_as: north", "same_as: nort", `stock_points.south.same_as is "nort", which is no other stock point; did`},
		{"same_as: north", "same_as: north, policy: min-max", "cannot stand beside same_as"},
		{"south:", "south.1:", "has a dot in its name"},
		{"  south:", "  a-b: {same_as: north}\n  a b:", "would be a_b in an expression"},
		{"{distribution: poisson, mean: 3}", "{arrivals: 1, size: 1}", ":5: stock_points.north.demand is continuous"},
		{"search:", "terms: {rent: {per_order: on_hand}}\nsearch:", "move it under that point's `terms`"},
		{"search:", "constants: {owed: 1}\nsearch:", "constants.owed already names a variable"},
		{"search:", "policies: [{params: {dept.cap: 1}}]\nsearch:", `did you mean "depot"?`},
		{"search:", "policies: [{stock_points: {west: {policy: a}}}]\nsearch:", "is no stock point of the scenario"},
		{"depot: {", "depot: {components: {north: 2}, ", ":9: stock_points.depot.components.north makes a cycle"},
		{"depot: {", "depot: {components: {nort: 2}, ", `components.nort is no stock point; did you mean "north"?`},
		{"depot: {", "depot: {components: [north], ", "must give the quantity of each part in one unit"},
		{"supplier: depot", "components: {depot: 0}", ":3: stock_points.north.components.depot is 0"},
		{"supplier: depot", "supplier: depot\n    components: {depot: 1}", ":4: stock_points.north.components cannot"},
		{"search:", "suppliers: {depot: {truck: 6}}\nsearch:", ":10: suppliers.depot needs a name that no stock point"},
		{"search:", "suppliers: {mill: {truck: 0}}\nsearch:", "suppliers.mill.truck is 0; it must be above 0"},
		{"search:", "suppliers: {mill: {lead_time: 2}}\nsearch:", "belongs to each stock point that buys from mill"},
		{network, item + "suppliers: {mill: {truck: 6}}", ":8: suppliers are shared by the points of a network"},
		{network, item + "rules: {max_order: 9, min_order: 7, pack_size: 5}", "max_order is 9, which leaves no"},
		{network, "{demand: {arrivals: 1, size: 1}, lead_time: 1, costs: {}, rules: {max_order: 2}}",
			"rules.max_order works only under per-period demand"},
		{network, many, ":1: stock_points has 2001 entries; the limit is 2000"},
		{network, "stock_points: [a, b]", "it must be a section with a name for each point"},
		{network, "{demand: {arrivals: 1, size: 1}, lead_time: 1, costs: {}, rules: {shelf_life: 2}}",
			"rules.shelf_life works only under per-period demand"},
		{network, item + "rules: {outage: {start: 4, end: 0.2}}", "rules.outage.start is 4; it is a chance"},
		{network, item + "expedite: {lead_time: 0, costs: {unit: -1}}", ":8: expedite.costs.unit is -1"},
	} {
		_, err := scenario.Parse(t.Context(), "net.yaml", strings.Replace(network, c.old, c.new, 1))
		if !fault.IsInput(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v\nwant %s", err, c.want)
		}
	}
}

func TestANewResultLeavesItsNameFreeWhereItIsNotUsed(t *testing.T) {
	parse(t, item+"constants: {transit: 2}\nterms: {waste: {per_period: transit * on_hand}}")
}
