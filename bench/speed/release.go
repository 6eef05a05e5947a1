package main

import (
	"log"
	"os"
	"path/filepath"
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

func (w workloads) releaseRows() []row {
	against := func(work, target string, of func(workloads) measure) row {
		then := func() float64 { return of(w.release())() }
		return row{work + ", against the release", "it / then", target, of(w), then}
	}
	rows := []row{
		against("the grid for a third-party Go policy", "≤ 1", func(w workloads) measure {
			return cpuPer(gridPeriods, w.thirdPartyGrid()...)
		}),
		against("simulate, 3,000 replications", "≤ 1", func(w workloads) measure { return w.simulate(3000) }),
	}
	if w.carParts == "" {
		return rows
	}
	return append(rows, against("a plan of the car parts", "≤ 1/3", func(w workloads) measure {
		return cpuPer(1, w.program, "plan", "--demand", w.carParts, "--lead-time=2", "--holding=1", "--backorder=9")
	}))
}
