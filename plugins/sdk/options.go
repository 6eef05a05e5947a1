package sdk

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
)

// Options are the values of a component's options, as text. A component gets them checked and with
// their defaults.
type Options map[string]string

// ResolveOptions checks options and adds their defaults.
func ResolveOptions(described []Parameter, given Options) (Options, error) {
	return resolve(described, given, strings.TrimSpace, func(p Parameter, text string, _ map[string]string) error {
		return p.checkText(text)
	})
}

// describedKey is the one name that no option can have. Under it stand the names that the component has described.
const describedKey = ""

// withDescribed returns a copy that can tell an option that was left out from one that does not exist.
func (o Options) withDescribed(described []Parameter) Options {
	known := Options{describedKey: strings.Join(ParameterNames(described), "\n")}
	maps.Copy(known, o)
	return known
}

// text panics on a name that the component has not described, which is a slip in its code.
func (o Options) text(name string) string {
	text, isGiven := o[name]
	if list, isKnown := o[describedKey]; isKnown && !isGiven {
		if described := strings.Split(list, "\n"); !slices.Contains(described, name) {
			panic(fmt.Sprintf("the option %q is read but not described; %s", name, fault.Suggest(name, described)))
		}
	}
	return text
}

// Number returns a numeric option, or 0 if it was left out. It panics if the component has no such option.
func (o Options) Number(name string) float64 { return number(o.text(name)) }

// Int is Number for a Whole option.
func (o Options) Int(name string) int { return int(o.Number(name)) }

// Amount is Number for an Amount option. A percentage is taken of the size of base.
func (o Options) Amount(name string, base float64) float64 {
	text, relative := strings.CutSuffix(o.text(name), "%")
	if relative {
		return number(text) / 100 * math.Abs(base)
	}
	return number(text)
}
