// Command restock-plugin-selectors serves the stock selectors.
package main

import (
	"github.com/restock-sim/restock/plugins/sdk"
	"github.com/restock-sim/restock/plugins/selectors/boeselnelsonkim"
	"github.com/restock-sim/restock/plugins/selectors/kimnelson"
	"github.com/restock-sim/restock/plugins/selectors/knockout"
	"github.com/restock-sim/restock/plugins/selectors/ocba"
	"github.com/restock-sim/restock/plugins/selectors/rinott"
)

func main() {
	sdk.Serve(
		kimnelson.Selector(),
		rinott.Selector(),
		boeselnelsonkim.Selector(),
		ocba.Selector(),
		knockout.Selector(),
	)
}
