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

// Identifier returns a path such as shop-1.fill_rate as an expression writes it: shop_1.fill_rate.
func Identifier(path string) string { return inventory.Identifier(path) }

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
	checkPointNames(section)
	for name := range section.entries {
		point := readPointKeys(section, name)
		supplier := readSupplier(point.keys.get("supplier"))
		s.Points = append(s.Points, point)
		s.Model.Points = append(s.Model.Points, inventory.Point{Name: name, Supplier: supplier})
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

func checkPointNames(section field) {
	const longestName = 100
	identifiers := map[string]string{}
	for name, f := range section.entries {
		other, taken := identifiers[Identifier(name)]
		switch {
		case name == "" || len(name) > longestName || strings.ContainsFunc(name, unicode.IsControl):
			section.fail("has a name that is empty, holds a line break or is over %d bytes long", longestName)
		case strings.Contains(name, "."):
			f.fail("has a dot in its name, which would read as part of a path; call it %s",
				strings.ReplaceAll(name, ".", "_"))
		case taken:
			f.fail("would be %s in an expression, as %q is; rename one", Identifier(name), other)
		}
		identifiers[Identifier(name)] = name
	}
}

func readSupplier(f field) string {
	if f.kind == list {
		f.fail("is a list, but a point has one supplier in the network; name one, and give a second one outside it " +
			"under `expedite`")
	}
	return f.textOr("")
}

// readPointKeys checks the keys of a point, and adds those that it takes from the point that it is the same as.
func readPointKeys(section field, name string) Point {
	f := section.get(name)
	for _, key := range wholeKeys() {
		if f.get(key).given() {
			f.get(key).fail("is for the whole network; move it to the top of the file%s", pathHint(key, name))
		}
	}
	f.section(slices.Concat(itemKeys(), sharedKeys(), []string{"supplier", "same_as"})...)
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
