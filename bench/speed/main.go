// Command speed times restock beside a hand-specialised C loop and SimPy, and prints the ratios as a
// Markdown table; `make bench` runs it. It needs a C compiler, and Python with SimPy, grpcio and protobuf.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"slices"
)

const item = `demand: {distribution: normal, mean: 220, sd: 28}
lead_time: {distribution: normal, mean: 5, sd: 1}
costs: {order: 3, review: 0.1, holding: 0.062, backorder: 0.29}
initial_stock: 1100
policy: {name: order-up-to, params: {order_up_to: 1498}}
run: {periods: 10000, warmup: 0, replications: 30}
`

func main() {
	source := flag.String("c", "bench/speed/baselines/loop.c", "the C baseline; it prints ns/day")
	daily := flag.String("simpy", "bench/speed/baselines/models.py", "the SimPy baseline of the paper's item; it prints ns/day")
	python := flag.String("python", "/usr/bin/python3", "the Python that has SimPy")
	only := flag.String("only", "", "a regular expression for the rows")
	rounds := flag.Int("rounds", 5, "the pairs of runs behind each ratio")
	flag.Parse()
	folder, err := os.MkdirTemp("", "restock-bench")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	scenario, loop, thirdParty := filepath.Join(folder, "item.yaml"), filepath.Join(folder, "loop"), filepath.Join(folder, "plugin")
	if err := os.WriteFile(scenario, []byte(item), 0o644); err != nil {
		log.Fatal(err)
	}
	run("cc", "-O2", "-o", loop, *source, "-lm")
	run("bin/restock", "plugin", "new", "policy", "mine", "--dir", thirdParty)
	run("go", "-C", thirdParty, "build")

	restock := func(command string, sets ...string) []string {
		args := []string{"bin/restock", command, scenario, "--workers=1"}
		for _, set := range sets {
			if set[0] != '-' {
				set = "--set=" + set
			}
			args = append(args, set)
		}
		return args
	}
	grid := func(policy, fixed, searched string, sets ...string) []string {
		search := fmt.Sprintf("search={optimizer: grid, selector: none, bounds: {%s, %s: {min: 1300, max: 1699, step: 1}}}", fixed, searched)
		return restock("optimize", append([]string{"policy=" + policy, search}, sets...)...)
	}
	levels := func(sets ...string) []string { return grid("order-up-to", "review_period: 1", "order_up_to", sets...) }
	const gridDays = 400 * 30 * 10_000
	first, simpy := cpuPer(gridDays, levels()...), reported(*python, *daily, "daily")
	long := levels("run.periods=100000")

	fmt.Println("| work | ratio | measured | target | ns, above and below |\n|---|---|---|---|---|")
	for _, row := range []struct {
		work, ratio, target string
		above, below        measure
	}{
		{"grid of 400 order-up-to levels", "restock / C", "≤ 5", first, reported(loop)},
		{"the same grid", "SimPy / restock", "≥ 600", simpy, first},
		{"the grid for min-max", "it / the first", "≤ 1.5", cpuPer(gridDays, grid("min-max", "review_period: 1, reorder_point: 1280", "order_up_to")...), first},
		{"the grid for reorder-point", "it / the first", "≤ 1.5", cpuPer(gridDays, grid("reorder-point", "order_quantity: 280", "reorder_point")...), first},
		{"the grid for a third-party Go policy", "it / the first", "≤ 1.5", cpuPer(gridDays, grid("mine", "review_period: 1", "target", "--plugin-dir="+thirdParty)...), first},
		{"the grid with a nonlinear per-period term", "it / the first", "≤ 3", cpuPer(gridDays, levels("terms.rent.per_period=0.001 * max(0, on_hand - 400)^2")...), first},
		{"simulate, 3,000 replications", "SimPy / restock", "≥ 150", simpy, cpuPer(3e7, restock("simulate", "run.replications=3000")...)},
		{"continuous demand, 1,000 replications", "SimPy / restock", "≥ 50", reported(*python, "bench/speed/baselines/models.py", "continuous"), cpuPer(1e7, restock("simulate",
			"run.replications=1000", "demand={arrivals: {distribution: exponential, mean: 0.6666666667}, size: 1}", "lead_time=2", "initial_stock=8",
			"costs={order: 100, holding: 20, backorder: 150}", "policy={name: reorder-point, params: {reorder_point: 3, order_quantity: 5}}")...)},
		{"the Python policy, 100 replications", "SimPy / restock", "≥ 1", simpy, cpuPer(1e6, restock("simulate",
			"run.replications=100", "--plugin-dir=examples/python", "policy={name: python-min-max, params: {reorder_point: 1498, order_up_to: 1498}}")...)},
		{"the grid's wall time", "one core / two", "≥ 1.8", wall(levels()), wall(levels("--workers=2"))},
		{"the same with ten times the periods", "one core / two", "≥ 1.8", wall(long), wall(levels("run.periods=100000", "--workers=2"))},
		{"two such commands on a core each: the machine's limit", "in turn / at once", "", func() float64 { return 2 * wall(long)() }, wall(long, long)},
		{"simulate on a tiny scenario", "it / a SimPy replication", "≤ 3", cpuPer(10_000, restock("simulate", "run={periods: 10, replications: 2}")...), simpy},
	} {
		if matched, _ := regexp.MatchString(*only, row.work); !matched {
			continue
		}
		// A shared machine changes speed from one second to the next, so each ratio is of two runs side by side.
		pairs := make([][2]float64, *rounds)
		for i := range pairs {
			pairs[i] = [2]float64{row.above(), row.below()}
		}
		slices.SortFunc(pairs, func(a, b [2]float64) int { return cmp.Compare(a[0]/a[1], b[0]/b[1]) })
		median := pairs[len(pairs)/2]
		fmt.Printf("| %s | %s | %.3g | %s | %.4g, %.4g |\n", row.work, row.ratio, median[0]/median[1], row.target, median[0], median[1])
	}
	if matched, _ := regexp.MatchString(*only, "memory"); matched {
		fmt.Printf("\nPeak memory of all processes: %.0f MB for the grid, %.0f MB with ten times the periods, %.0f MB with ten times the candidates.\n",
			peakMemory(levels()...), peakMemory(long...), peakMemory(levels("search.bounds.order_up_to.step=0.1")...))
	}
}
