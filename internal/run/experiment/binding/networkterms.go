package binding

import (
	"fmt"
	"slices"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/dsl"
)

// checkNetworkTerms refuses a term of a whole network that names anything but a point's variable or parameter.
func (p *Policy) checkNetworkTerms(parameters []string) error {
	s := p.Scenario
	if s.Points == nil || len(s.Model.Terms) == 0 {
		return nil
	}
	paths := slices.Clone(parameters)
	for _, point := range p.Points {
		for _, variable := range inventory.PeriodVariables() {
			paths = append(paths, inventory.Identifier(point.Name+"."+variable.Name))
		}
	}
	for _, term := range s.Model.Terms {
		if _, err := dsl.CompileTermWith(term, fmt.Sprint(term.Formula), s.Constants, paths); err != nil {
			return err
		}
	}
	return nil
}
