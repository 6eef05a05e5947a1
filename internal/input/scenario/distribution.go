package scenario

import (
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/random"
)

// geometric is the distribution on 0, 1, 2, … It is read as a negative binomial, which every plugin knows.
const geometric = "geometric"

func families() []string { return append(random.Families(), geometric) }

func parametersOf(family string) []string {
	if family == geometric {
		return []string{"mean"}
	}
	return random.Family(family).Parameters()
}

// readDistribution takes a bare number for a constant. The other keys are those of the field's other
// forms, to suggest for a misspelt one.
func readDistribution(f field, otherKeys ...string) random.Distribution {
	return readDistributionWith(f, nil, otherKeys...)
}

// readDistributionWith lets more keys stand beside the distribution's own.
func readDistributionWith(f field, moreKeys []string, otherKeys ...string) random.Distribution {
	if f.kind == scalar {
		f.check(random.CheckAmount(f.path, f.number()))
		return random.Distribution{Family: random.Constant, Value: f.number()}
	}
	if !f.get("distribution").given() {
		ownKeys := []string{"distribution", "mean", "sd", "value", "min", "mode", "max", "values", "weights"}
		f.section(slices.Concat(ownKeys, moreKeys, otherKeys)...)
	}
	name := strings.ToLower(f.need("distribution", "normal").textOr(""))
	d := random.Distribution{Family: random.Family(name)}
	parameters := parametersOf(name)
	if parameters == nil {
		f.get("distribution").fail("is %q, which is unknown; %s", name, fault.Suggest(name, families()))
		return d
	}
	known := slices.Concat(parameters, moreKeys, []string{"distribution"})
	for key, entry := range f.entries {
		if !slices.Contains(known, key) && fault.Nearest(key, known) == "" {
			entry.fail("is not a key of the %s distribution, which takes %s", name, strings.Join(parameters, " and "))
		}
	}
	f.section(known...)
	for _, parameter := range parameters {
		if parameter != "weights" && !f.get(parameter).given() {
			f.get(parameter).fail("is missing; the %s distribution takes %s", name, strings.Join(parameters, " and "))
		}
	}
	d.Value = f.get("value").number()
	d.Mean = f.get("mean").number()
	d.SD = f.get("sd").number()
	d.Min = f.get("min").number()
	d.Mode = f.get("mode").number()
	d.Max = f.get("max").number()
	d.Values = f.get("values").numbers()
	d.Weights = f.get("weights").numbers()
	if name == geometric {
		d.Family = random.NegativeBinomial
		d.SD = math.Sqrt(max(0, d.Mean*(1+d.Mean)))
	}
	return d
}
