// Command restock-plugin-optimizers serves the stock optimizers.
package main

import (
	"github.com/restock-sim/restock/plugins/optimizers/cmaes"
	"github.com/restock-sim/restock/plugins/optimizers/genetic"
	"github.com/restock-sim/restock/plugins/optimizers/grid"
	"github.com/restock-sim/restock/plugins/optimizers/neldermead"
	"github.com/restock-sim/restock/plugins/optimizers/responsesurface"
	"github.com/restock-sim/restock/plugins/sdk"
)

func main() {
	sdk.Serve(
		responsesurface.Optimizer(),
		genetic.Optimizer(),
		grid.Optimizer(),
		neldermead.Optimizer(),
		cmaes.Optimizer(),
	)
}
