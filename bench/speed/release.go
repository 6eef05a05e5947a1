package main

import (
	"log"
	"os"
	"path/filepath"
	"slices"
	"sync"
)

// atCommit returns the workloads with the programs of an earlier commit, which it builds.
func (w workloads) atCommit(commit string) workloads {
	tree := filepath.Join(w.folder, commit)
	if err := os.Mkdir(tree, 0o755); err != nil {
		log.Fatal(err)
	}
	run("git", "archive", "--output", tree+".tar", commit)
	run("tar", "-xf", tree+".tar", "-C", tree)
	run("go", "-C", tree, "build", "-o", "bin/", "./cmd/...")
	w.program = filepath.Join(tree, "bin", "restock")
	w.thirdParty = filepath.Join(tree, "plugin")
	w.buildThirdParty()
	return w
}

// against returns the row that sets a measure against the same with the release.
func (w workloads) against(work string, of func(workloads) measure) row {
	now := sync.OnceValue(func() measure { return of(w) })
	then := sync.OnceValue(func() measure { return of(w.release()) })
	return row{
		work: work + ", against the release", ratio: "it / then",
		above: func() float64 { return now()() }, below: func() float64 { return then()() },
	}
}

func (w workloads) releaseRows() []row {
	return slices.Concat([]row{
		w.against("the grid for a third-party Go policy", func(w workloads) measure {
			return cpuPer(gridPeriods, w.thirdPartyGrid()...)
		}),
		w.against("simulate, 3,000 replications", func(w workloads) measure { return w.simulate(3000) }),
	}, w.searchRows(), w.planRows())
}

// searchRows are whole searches with the default settings.
func (w workloads) searchRows() []row {
	search := func(work, scenario string, changes ...string) row {
		return w.against("optimize "+work, func(w workloads) measure {
			w.scenario = scenario
			return cpuPer(1, w.restock("optimize", changes...)...)
		})
	}
	const depot, bakery = "examples/networks/depot.yaml", "examples/networks/bakery.yaml"
	return []row{
		search("on depot.yaml", depot),
		search("on depot.yaml with all default policies", depot, "policies=null",
			"stock_points.depot.policy=null", "stock_points.north.policy=null", "stock_points.airport.policy=null"),
		search("on bakery.yaml", bakery),
		search("on bakery.yaml with all default policies", bakery, "search.policies=null"),
		search("of min-max with a nonlinear per-period term", w.scenario,
			"policy=min-max", "initial_stock=null", "run=null", nonlinearTerm),
	}
}
