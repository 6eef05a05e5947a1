package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
)

const item = `demand: {distribution: normal, mean: 220, sd: 28}
lead_time: {distribution: normal, mean: 5, sd: 1}
costs: {order: 3, review: 0.1, holding: 0.062, backorder: 0.29}
initial_stock: 1100
policy: {name: order-up-to, params: {order_up_to: 1498}}
run: {periods: 10000, warmup: 0, replications: 30}
`

const (
	periods        = 10_000             // of one replication of the item
	gridPeriods    = 400 * 30 * periods // 400 levels, with the item's 30 replications each
	tenfoldPeriods = "run.periods=100000"
	nonlinearTerm  = "terms.rent.per_period=0.001 * max(0, on_hand - 400)^2"
	simpyModels    = "bench/speed/baselines/models.py"
)

// workloads holds the paths of the files and programs that are measured.
type workloads struct {
	program, thirdParty                  string
	folder, scenario, carParts           string
	loop, vectorLoop, python, dailyModel string

	// release gives the same with the programs of a release, which are built at the first call.
	release func() workloads
}

// write puts a file in the folder, and returns its path.
func (w workloads) write(name, text string) string {
	path := filepath.Join(w.folder, name)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		log.Fatal(err)
	}
	return path
}

// buildThirdParty builds the policy of `restock plugin new`, which has only Order.
func (w workloads) buildThirdParty() {
	run(w.program, "plugin", "new", "policy", "mine", "--dir", w.thirdParty)
	run("go", "-C", w.thirdParty, "build")
}

func (w workloads) thirdPartyGrid() []string {
	return w.grid("mine", "review_period: 1", "target", "--plugin-dir="+w.thirdParty)
}

// simulate returns the time of a day in so many replications.
func (w workloads) simulate(replications int, changes ...string) measure {
	changes = append(changes, fmt.Sprint("run.replications=", replications))
	return cpuPer(float64(replications*periods), w.restock("simulate", changes...)...)
}

// restock returns a command on one core. A change is a flag, or else the value of a --set.
func (w workloads) restock(command string, changes ...string) []string {
	args := []string{w.program, command, w.scenario, "--workers=1"}
	for _, change := range changes {
		if change[0] != '-' {
			change = "--set=" + change
		}
		args = append(args, change)
	}
	return args
}

// grid returns a search over 400 values of one parameter, with the others fixed.
func (w workloads) grid(policy, fixed, searched string, changes ...string) []string {
	const search = "search={optimizer: grid, selector: none, bounds: {%s, %s: {min: 1300, max: 1699, step: 1}}}"
	changes = append([]string{"policy=" + policy, fmt.Sprintf(search, fixed, searched)}, changes...)
	return w.restock("optimize", changes...)
}

// levels returns the grid of order-up-to levels, with which the other workloads are compared.
func (w workloads) levels(changes ...string) []string {
	return w.grid("order-up-to", "review_period: 1", "order_up_to", changes...)
}

// A row is the ratio of two measures.
type row struct {
	work, ratio  string
	above, below measure
}

func (w workloads) rows() []row {
	perPeriod := func(grid []string) measure { return cpuPer(gridPeriods, grid...) }
	levels := perPeriod(w.levels())
	minMax := perPeriod(w.grid("min-max", "review_period: 1, reorder_point: 1280", "order_up_to"))
	reorderPoint := perPeriod(w.grid("reorder-point", "order_quantity: 280", "reorder_point"))
	thirdParty := perPeriod(w.thirdPartyGrid())
	withTerm := perPeriod(w.levels(nonlinearTerm))

	continuous := w.simulate(1000,
		"demand={arrivals: {distribution: exponential, mean: 0.6666666667}, size: 1}", "lead_time=2", "initial_stock=8",
		"costs={order: 100, holding: 20, backorder: 150}",
		"policy={name: reorder-point, params: {reorder_point: 3, order_quantity: 5}}")
	inPython := w.simulate(100, "--plugin-dir=examples/python",
		"policy={name: python-min-max, params: {reorder_point: 1498, order_up_to: 1498}}")
	tiny := cpuPer(periods, w.restock("simulate", "run={periods: 10, replications: 2}")...)

	simpy := reported(w.python, w.dailyModel, "daily")
	simpyContinuous := reported(w.python, simpyModels, "continuous")

	long := w.levels(tenfoldPeriods)
	withoutVectors := append([]string{"env", "GODEBUG=cpu.avx2=off"}, w.levels()...)
	longLevels := cpuPer(10*gridPeriods, long...)
	longOnTwoCores := wall(w.levels(tenfoldPeriods, "--workers=2"))
	longTwice := func() float64 { return 2 * wall(long)() }
	return []row{
		{"grid of 400 order-up-to levels", "restock / C", levels, reported(w.loop)},
		{"the grid with ten times the periods", "restock / C", longLevels, reported(w.loop)},
		{"the grid, against C with vectors", "restock / C", levels, reported(w.vectorLoop)},
		{"the grid with ten times the periods, against vectors", "restock / C", longLevels, reported(w.vectorLoop)},
		{"the grid without vectors", "it / the first", perPeriod(withoutVectors), levels},
		{"the grid, against SimPy", "SimPy / restock", simpy, levels},
		{"the grid for min-max", "it / the first", minMax, levels},
		{"the grid for reorder-point", "it / the first", reorderPoint, levels},
		{"the grid for a third-party Go policy", "it / the first", thirdParty, levels},
		{"the grid with a nonlinear per-period term", "it / the first", withTerm, levels},
		{"simulate, 3,000 replications", "SimPy / restock", simpy, w.simulate(3000)},
		{"continuous demand, 1,000 replications", "SimPy / restock", simpyContinuous, continuous},
		{"the Python policy, 100 replications", "SimPy / restock", simpy, inPython},
		{"the grid's wall time", "one core / two", wall(w.levels()), wall(w.levels("--workers=2"))},
		{"its wall time with ten times the periods", "one core / two", wall(long), longOnTwoCores},
		{"two such commands on a core each: the machine's limit", "in turn / at once", longTwice, wall(long, long)},
		{"simulate on a tiny scenario", "it / a SimPy replication", tiny, simpy},
	}
}
