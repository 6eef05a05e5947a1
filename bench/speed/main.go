// Command speed times restock beside specialised C loops, SimPy and a release, and prints the ratios as a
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
	"sync"
)

func main() {
	source := flag.String("c", "bench/speed/baselines/loop.c", "the C baseline; it prints ns/day")
	vectors := flag.String("vectors", "bench/speed/baselines/vectors.c", "the same with vectors")
	daily := flag.String("simpy", simpyModels, "the SimPy baseline of the paper's item; it prints ns/day")
	python := flag.String("python", "/usr/bin/python3", "the Python that has SimPy")
	only := flag.String("only", "", "a regular expression for the rows")
	rounds := flag.Int("rounds", 5, "the pairs of runs behind each ratio")
	release := flag.String("release", "c93a464", "the commit of the release to compare with")
	carParts := flag.String("carparts", "", "a file of the monthly sales of car parts, to time a plan")
	flag.Parse()
	wanted, err := regexp.Compile(*only)
	if err != nil {
		log.Fatal(err)
	}
	folder, err := os.MkdirTemp("", "restock-bench")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	w := workloads{
		program:    "bin/restock",
		loop:       filepath.Join(folder, "loop"),
		vectorLoop: filepath.Join(folder, "vectors"),
		thirdParty: filepath.Join(folder, "plugin"),
		python:     *python,
		dailyModel: *daily,
		folder:     folder,
		carParts:   *carParts,
	}
	w.scenario = w.write("item.yaml", item)
	run("cc", "-O2", "-o", w.loop, *source, "-lm")
	run("cc", "-O3", "-march=native", "-o", w.vectorLoop, *vectors, "-lm")
	w.buildThirdParty()

	w.release = sync.OnceValue(func() workloads { return w.atCommit(*release) })

	fmt.Println("| work | ratio | measured | above and below, in ns or MB |\n|---|---|---|---|")
	for _, row := range slices.Concat(w.rows(), w.networkRows(), w.releaseRows()) {
		if wanted.MatchString(row.work) {
			above, below := medianPair(row, *rounds)
			fmt.Printf("| %s | %s | %.3g | %.4g, %.4g |\n", row.work, row.ratio, above/below, above, below)
		}
	}
	if wanted.MatchString("memory") {
		fmt.Printf("\nPeak memory of all processes: %.0f MB for the grid, %.0f MB with ten times the periods, "+
			"%.0f MB with ten times the candidates.\n",
			watch(w.levels()...).memory,
			watch(w.levels(tenfoldPeriods)...).memory,
			watch(w.levels("search.bounds.order_up_to.step=0.1")...).memory)
	}
}

// medianPair measures both sides of a ratio several times, and returns the pair with the median ratio. A shared machine
// changes speed from one second to the next, so the two runs of a pair follow each other.
func medianPair(r row, rounds int) (above, below float64) {
	pairs := make([][2]float64, rounds)
	for i := range pairs {
		pairs[i] = [2]float64{r.above(), r.below()}
	}
	slices.SortFunc(pairs, func(a, b [2]float64) int { return cmp.Compare(a[0]/a[1], b[0]/b[1]) })
	median := pairs[len(pairs)/2]
	return median[0], median[1]
}
