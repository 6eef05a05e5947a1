package scenario

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
)

// A Point is what a scenario says of a network's stock point besides its model.
type Point struct {
	InitialStock string // an expression over the parameters of its policy
	SameAs       string // the point whose keys and parameters it takes, if any
	Constraints  []string

	keys field // with those that it takes from another
}

// FieldOf returns the path of one of a point's keys.
func FieldOf(point inventory.Point, key string) string {
	return strings.TrimPrefix(point.Field()+"."+key, ".")
}

func (s *Scenario) readNetwork(top field) {
	for _, key := range itemKeys() {
		if f := top.get(key); f.given() {
			f.fail("stands at the top of a network; move it under each of the stock_points that has it")
		}
	}
	s.Model.Points = []inventory.Point{}
	s.readExpressions(top)
	section := top.get("stock_points")
	switch {
	case section.kind != mapping:
		section.fail("is %s; it must be a section with a name for each point, as in "+
			"`stock_points: {depot: {lead_time: 2}, north: {supplier: depot, lead_time: 1, demand: 5}}`",
			section.describe())
	case len(section.keys) > inventory.MaxPoints:
		section.fail("has %d entries; the limit is %d", len(section.keys), inventory.MaxPoints)
	}
	if *top.failure != nil {
		return
	}
	checkNames(section)
	for name := range section.entries {
		point := readPointKeys(section, name)
		s.Points = append(s.Points, point)
		s.Model.Points = append(s.Model.Points, inventory.Point{
			Name: name, Supplier: readSupplier(point.keys.get("supplier")),
			Components: readComponents(point.keys.get("components")),
		})
	}
	// The demands come first, because a history of them says what a period is for a history of lead times.
	s.eachPoint(func(point *Point, model *inventory.Point) {
		if f := point.keys.get("demand"); f.given() {
			model.Model.Demand = s.readDemand(f)
		}
	})
	s.eachPoint(s.readPoint)
}

// eachPoint visits the points that are the same as another last, so that an error is found where it is written.
func (s *Scenario) eachPoint(visit func(*Point, *inventory.Point)) {
	for _, copies := range []bool{false, true} {
		for i := range s.Points {
			if point := &s.Points[i]; (point.SameAs != "") == copies && *point.keys.failure == nil {
				visit(point, &s.Model.Points[i])
			}
		}
	}
}

func (s *Scenario) readPoint(point *Point, model *inventory.Point) {
	keys := point.keys
	s.readSupply(keys, &model.Model)
	s.readEconomics(keys, &model.Model)
	model.Model.Terms = s.readTerms(keys.get("terms"), model.Name)
	point.InitialStock = readInitialStock(keys.get("initial_stock"))
	for _, f := range keys.get("constraints").items() {
		point.Constraints = append(point.Constraints, f.textOr(""))
	}
}

func checkNames(section field) {
	const longestName = 100
	identifiers := map[string]string{}
	for name, f := range section.entries {
		identifier := inventory.Identifier(name)
		other, taken := identifiers[identifier]
		switch {
		case name == "" || len(name) > longestName || strings.ContainsFunc(name, unicode.IsControl):
			section.fail("has a name that is empty, holds a line break or is over %d bytes long", longestName)
		case strings.Contains(name, "."):
			f.fail("has a dot in its name, which would read as part of a path; call it %s",
				strings.ReplaceAll(name, ".", "_"))
		case taken:
			f.fail("would be %s in an expression, as %q is; rename one", identifier, other)
		}
		identifiers[identifier] = name
	}
}

func readSupplier(f field) string {
	if f.kind == list {
		f.fail("is a list, but a point has one supplier in the network; name one, and give a second one outside it " +
			"under `expedite`, or list the parts that it is made of under `components`")
	}
	return f.textOr("")
}

func readComponents(f field) map[string]float64 {
	switch {
	case !f.given():
		return nil
	case len(f.keys) == 0:
		f.fail("must give the quantity of each part in one unit, as in `components: {frame: 1, wheel: 2}`")
	}
	components := map[string]float64{}
	for _, name := range f.keys {
		components[name] = f.need(name, "1").number()
	}
	return components
}

// readSuppliers reads the outside suppliers that points share. The constants have been read.
func (s *Scenario) readSuppliers(section field) {
	if section.given() && (section.kind != mapping || len(section.keys) > inventory.MaxPoints) {
		section.fail("must be a section with a name for each of up to %d suppliers, as in "+
			"`suppliers: {mill: {costs: {order: 40}}}`", inventory.MaxPoints)
		return
	}
	checkNames(section)
	for _, name := range section.keys {
		f := section.get(name)
		if f.get("lead_time").given() {
			f.get("lead_time").fail("belongs to each stock point that buys from %s; move it there", name)
		}
		f.section("costs", "truck")
		s.Model.Suppliers = append(s.Model.Suppliers, inventory.Supplier{
			Name: name, OrderCost: s.readRate(f.get("costs").section("order").get("order")),
			Truck: limitOrNone(f.get("truck")),
		})
	}
}

// readPointKeys checks the keys of a point, and adds those that it takes from the point that it is the same as.
func readPointKeys(section field, name string) Point {
	f := section.get(name)
	for _, key := range wholeKeys() {
		if f.get(key).given() {
			f.get(key).fail("is for the whole network; move it to the top of the file%s", pathHint(key, name))
		}
	}
	f.section(slices.Concat(itemKeys(), sharedKeys(), []string{"supplier", "components", "same_as"})...)
	same := f.get("same_as")
	point := Point{SameAs: same.textOr(""), keys: f}
	if !same.given() {
		return point
	}
	original := section.get(point.SameAs)
	switch {
	case !original.given() || point.SameAs == name:
		others := slices.DeleteFunc(slices.Clone(section.keys), func(key string) bool { return key == name })
		same.fail("is %s, which is no other stock point; %s", same.describe(), fault.Suggest(point.SameAs, others))
	case original.get("same_as").given():
		same.fail("names a point that is itself the same as %s; name that one", original.get("same_as").describe())
	}
	for _, shared := range []field{f.get("policy"), f.get("expedite")} {
		if shared.given() {
			shared.fail("cannot stand beside same_as, which shares the policies of %s; remove one of the two",
				point.SameAs)
		}
	}
	point.keys.value = overlay(original.value, f.value, "costs", "rules")
	return point
}

func pathHint(key, point string) string {
	if key != "search" {
		return ""
	}
	return fmt.Sprintf(", and write a bound as `%s.order_up_to: {min: 0, max: 40}`", point)
}

// overlay returns a section with the keys of both, of which those of the upper count. Under the given keys it does the
// same once more.
func overlay(lower, upper *value, merged ...string) *value {
	if lower.kind != mapping || upper.kind != mapping {
		return upper
	}
	both := *upper
	both.keys = slices.Clone(upper.keys)
	both.children = slices.Clone(upper.children)
	for i, key := range lower.keys {
		switch at := slices.Index(both.keys, key); {
		case at < 0:
			both.put(key, lower.children[i])
		case both.children[at].kind == null:
			both.children[at] = lower.children[i]
		case slices.Contains(merged, key):
			both.children[at] = overlay(lower.children[i], both.children[at])
		}
	}
	return &both
}
