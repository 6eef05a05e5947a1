// Command restock-plugin-policies serves the stock policies.
package main

import (
	"github.com/restock-sim/restock/plugins/policies/adaptive"
	"github.com/restock-sim/restock/plugins/policies/ageweighted"
	"github.com/restock-sim/restock/plugins/policies/canorder"
	"github.com/restock-sim/restock/plugins/policies/cappedbasestock"
	"github.com/restock-sim/restock/plugins/policies/constantorder"
	"github.com/restock-sim/restock/plugins/policies/expression"
	"github.com/restock-sim/restock/plugins/policies/forecast"
	"github.com/restock-sim/restock/plugins/policies/fulltruck"
	"github.com/restock-sim/restock/plugins/policies/generalizedbasestock"
	"github.com/restock-sim/restock/plugins/policies/minmax"
	"github.com/restock-sim/restock/plugins/policies/orderupto"
	"github.com/restock-sim/restock/plugins/policies/projectedlevel"
	"github.com/restock-sim/restock/plugins/policies/proportional"
	"github.com/restock-sim/restock/plugins/policies/ration"
	"github.com/restock-sim/restock/plugins/policies/reorderpoint"
	"github.com/restock-sim/restock/plugins/sdk"
)

func main() {
	sdk.Serve(
		orderupto.Policy(),
		reorderpoint.Policy(),
		minmax.Policy(),
		cappedbasestock.Policy(),
		projectedlevel.Policy(),
		proportional.Policy(),
		constantorder.Policy(),
		ageweighted.Policy(),
		generalizedbasestock.Policy(),
		adaptive.Policy(),
		forecast.Policy(),
		canorder.Policy(),
		fulltruck.Policy(),
		ration.Policy(),
		expression.Policy(),
	)
}
