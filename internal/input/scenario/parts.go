package scenario

import (
	"maps"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A network, or an item with a second supplier, has a policy for each of its buyers. The commands treat those as one
// policy, whose parameters have paths for names: depot.order_up_to, or expedite.order_up_to.

// Composite reports whether the scenario's policies have Parts.
func (s *Scenario) Composite() bool { return s.Model.Points != nil || s.Model.Expedite != nil }

// NamesPolicy reports whether the scenario has a policy of its own anywhere.
func (s *Scenario) NamesPolicy() bool {
	named := func(part Policy) bool { return part.Name != "" }
	return s.Policy != nil && (s.Policy.Parts == nil || slices.ContainsFunc(s.Policy.Parts, named))
}

// PrefixOf returns what stands before the names of a buyer's parameters, unless it shares another's.
func PrefixOf(buyer inventory.Buyer) string {
	if buyer.Name == "" {
		return ""
	}
	return buyer.Name + "."
}

// compose returns the policy that has some parts.
func compose(parts []Policy) Policy {
	whole := Policy{Choice: Choice{Field: "policy"}, Params: sdk.Params{}, Parts: parts}
	var names []string
	for _, part := range parts {
		if part.Name != "" && !slices.Contains(names, part.Name) {
			names = append(names, part.Name)
		}
		for name, value := range part.Params {
			whole.Params[part.Prefix+name] = value
		}
	}
	whole.Name = strings.Join(names, " + ")
	if parts[0].Prefix == "" { // an item's policy is its main supplier's
		whole.Choice = parts[0].Choice
		whole.Label = parts[0].Label
	}
	return whole
}

// HasBlanks reports whether a part of the policy lacks a name.
func (p Policy) HasBlanks() bool {
	return slices.ContainsFunc(p.Parts, func(part Policy) bool { return part.Name == "" })
}

// Filled returns the policy with a name in each part that lacks one.
func (p Policy) Filled(name string) Policy {
	parts := slices.Clone(p.Parts)
	for i := range parts {
		if parts[i].Name == "" {
			parts[i].Name = name
		}
	}
	filled := compose(parts)
	filled.Label = p.Label
	return filled
}

// Everywhere returns the scenario's policy with one choice for the main supplier of every stock point. A part that is
// that choice already keeps its options and its parameters.
func (s *Scenario) Everywhere(choice Choice) Policy {
	parts := slices.Clone(s.Policy.Parts)
	for i, buyer := range s.Model.Buyers() {
		differs := parts[i].Name != choice.Name || len(choice.Options) > 0
		if differs && (!buyer.Expedite || parts[i].Name == "") {
			parts[i] = Policy{Choice: choice, Prefix: parts[i].Prefix}
		}
	}
	return compose(parts)
}

// policyField returns the place of a buyer's policy in a section that has the shape of a scenario.
func (s *Scenario) policyField(top field, buyer inventory.Buyer) field {
	f := top
	if s.Points != nil {
		f = top.get("stock_points").get(s.Model.Points[buyer.Point].Name)
	}
	if buyer.Expedite {
		f = f.get("expedite")
	}
	return f.get("policy")
}

// readOwnParts reads the policy that stands at each buyer.
func (s *Scenario) readOwnParts(top field) Policy {
	buyers := s.Model.Buyers()
	parts := make([]Policy, len(buyers))
	for i, buyer := range buyers {
		f := s.policyField(top, buyer)
		parts[i].Field = f.path
		if f.given() {
			parts[i] = readPolicy(f)
		}
		parts[i].Prefix = PrefixOf(buyer)
		if s.Points != nil && s.Points[buyer.Point].SameAs != "" {
			own := s.Model.Points[buyer.Point].Name
			parts[i].Prefix = s.Points[buyer.Point].SameAs + strings.TrimPrefix(parts[i].Prefix, own)
		}
	}
	share(parts, buyers)
	return compose(parts)
}

// share copies each part to those that have its prefix instead of their own.
func share(parts []Policy, buyers []inventory.Buyer) {
	owners := map[string]int{}
	for i, buyer := range buyers {
		owners[PrefixOf(buyer)] = i
	}
	for i := range parts {
		parts[i] = parts[owners[parts[i].Prefix]]
	}
}

// readVariant reads an entry of a list of policies, which says what differs from the scenario's own. A name is for
// every stock point; stock_points and expedite have policies as the scenario does; and the params have paths for names.
func (s *Scenario) readVariant(f field) Policy {
	variant := *s.Policy
	if f.kind == scalar || f.get("name").given() {
		variant = s.Everywhere(readChoice(f, "", "params", "label", "stock_points", "expedite"))
	} else {
		f.section("params", "label", "stock_points", "expedite", "name", "options")
		if f.get("options").given() {
			f.need("name", "expression")
		}
	}
	buyers := s.Model.Buyers()
	parts := slices.Clone(variant.Parts)
	for i, buyer := range buyers {
		if own := s.policyField(f, buyer); own.given() {
			parts[i] = readPolicy(own)
			parts[i].Prefix = PrefixOf(buyer)
		}
	}
	for path, value := range f.get("params").paths() {
		name := path[strings.LastIndex(path, ".")+1:]
		share(parts, buyers)
		for _, i := range ownersOf(buyers, strings.TrimSuffix(path, name), value) {
			parts[i].Field = f.path
			parts[i].Params = withValue(parts[i].Params, name, value.number())
			if name != path {
				parts[i].Prefix = PrefixOf(buyers[i])
			}
		}
	}
	share(parts, buyers)
	variant = compose(parts)
	variant.Label = readLabel(f)
	return variant
}

func withValue(params sdk.Params, name string, value float64) sdk.Params {
	changed := sdk.Params{}
	maps.Copy(changed, params)
	changed[name] = value
	return changed
}

// ownersOf returns the buyers that a parameter's prefix stands for. Without one, they are all the main suppliers'.
func ownersOf(buyers []inventory.Buyer, prefix string, parameter field) (owners []int) {
	var names []string
	for i, buyer := range buyers {
		names = append(names, buyer.Name)
		if PrefixOf(buyer) == prefix || prefix == "" && !buyer.Expedite {
			owners = append(owners, i)
		}
	}
	if owners == nil {
		name := strings.TrimSuffix(prefix, ".")
		parameter.fail("is for %q, which has no policy; %s", name, fault.Suggest(name, names))
	}
	return owners
}

// checkVariantKeys refuses what an entry of a list of policies has besides the policies of the scenario's buyers.
func (s *Scenario) checkVariantKeys(entry field) {
	checkSecond := func(point field, model *inventory.Model) {
		if second := point.get("expedite").section("policy"); second.given() && model.Expedite == nil {
			second.fail("has a policy for a second supplier, but the scenario has none there")
		}
	}
	checkSecond(entry, &s.Model)
	var names []string
	for _, point := range s.Model.Points {
		names = append(names, point.Name)
	}
	for name, point := range entry.get("stock_points").entries {
		at := slices.Index(names, name)
		if at < 0 {
			point.fail("is no stock point of the scenario; %s", fault.Suggest(name, names))
			return
		}
		checkSecond(point.section("policy", "expedite"), &s.Model.Points[at].Model)
	}
}
