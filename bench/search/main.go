// Command search measures how far above the known optimum each optimizer ends, by budget.
// It prints a Markdown table; `make bench-search` runs it.
package main

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/experiment"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/plugins/sdk"
)

type benchmark struct {
	host    *host.Host
	seeds   int
	set     string
	verbose bool
	costs   map[string]float64 // of the settings already judged
}

func main() {
	b := &benchmark{costs: map[string]float64{}}
	folder := flag.String("plugins", "bin", "the folder of the plugins")
	optimizers := flag.String("optimizers", "", "the optimizers, with commas; by default all")
	budgets := flag.String("budgets", "1000,5000,default", "the budgets, with commas")
	only := flag.String("only", "", "a regular expression for the problems' names")
	flag.IntVar(&b.seeds, "seeds", 2, "the runs on each problem; SSCONT-1 gets ten times as many")
	flag.StringVar(&b.set, "set", "", "a change to every search, as path=value")
	flag.BoolVar(&b.verbose, "v", false, "print every run")
	flag.Parse()
	names := strings.FieldsFunc(*optimizers, func(r rune) bool { return r == ',' })
	if err := b.run(*folder, names, strings.Split(*budgets, ","), *only); err != nil {
		log.Fatal(err)
	}
}

func (b *benchmark) run(folder string, optimizers, budgets []string, only string) error {
	files, _, err := host.Find([]string{folder})
	if err != nil {
		return err
	}
	b.host = host.Open(host.Config{Files: files})
	defer b.host.Close()
	if len(optimizers) == 0 {
		for _, component := range b.host.Components(sdk.OptimizerKind) {
			optimizers = append(optimizers, component.Name)
		}
	}
	wanted, err := regexp.Compile(only)
	if err != nil {
		return err
	}
	chosen := slices.DeleteFunc(problems(), func(p problem) bool { return !wanted.MatchString(p.name) })
	var families []string
	for _, p := range chosen {
		families = append(families, p.family)
	}
	families = slices.Compact(families)

	fmt.Print("Percent above the optimum: the mean, and the worst run in brackets.\n\n")
	fmt.Printf("| budget | optimizer | %s |\n|---|---|%s\n",
		strings.Join(families, " | "), strings.Repeat("---|", len(families)))
	for _, budget := range budgets {
		for _, optimizer := range optimizers {
			gaps := map[string][]float64{}
			for _, p := range chosen {
				found, err := b.gaps(p, optimizer, budget)
				if err != nil {
					return fmt.Errorf("%s on %s: %w", optimizer, p.name, err)
				}
				gaps[p.family] = append(gaps[p.family], found...)
			}
			line := fmt.Sprintf("| %s | %s |", budget, optimizer)
			for _, family := range families {
				line += fmt.Sprintf(" %.2f (%.2f) |", stat.Mean(gaps[family], nil), slices.Max(gaps[family]))
			}
			fmt.Println(line)
		}
	}
	return nil
}

func (b *benchmark) gaps(p problem, optimizer, budget string) (gaps []float64, err error) {
	optimum := p.cost
	seeds := b.seeds
	if p.params != "" {
		if optimum, err = b.cost(p, p.params); err != nil {
			return nil, err
		}
	}
	if p.family == "SSCONT-1" {
		seeds *= 10
	}
	for seed := 1; seed <= seeds; seed++ {
		runner, err := b.runner(p, "search.optimizer="+optimizer,
			"search.budget="+strings.Replace(budget, "default", "null", 1), fmt.Sprint("run.seed=", seed), b.set)
		if err != nil {
			return nil, err
		}
		found, err := runner.Optimize(context.Background())
		if err != nil {
			return nil, err
		}
		params, err := json.Marshal(found.Best.Policy.Params)
		if err != nil {
			return nil, err
		}
		cost, err := b.cost(p, string(params))
		if err != nil {
			return nil, err
		}
		gaps = append(gaps, 100*(cost/optimum-1))
		if b.verbose {
			log.Printf("%-26s %6.2f%% %6d %s", p.name, gaps[len(gaps)-1], found.ReplicationsUsed, params)
		}
	}
	return gaps, nil
}

// cost judges a setting on ten million periods that no search has seen.
func (b *benchmark) cost(p problem, params string) (float64, error) {
	if cost, known := b.costs[p.name+params]; known {
		return cost, nil
	}
	runner, err := b.runner(p, "policy.params="+params, "run.seed=0")
	if err != nil {
		return 0, err
	}
	runner.Scenario.Replications = int(1e7 / runner.Scenario.Model.Steps(0))
	simulation, err := runner.Simulate(context.Background())
	if err != nil {
		return 0, err
	}
	if simulation.Has(result.Violated) {
		log.Printf("%s: %s misses its constraint", p.name, params)
	}
	b.costs[p.name+params] = simulation.Cost.Mean
	return simulation.Cost.Mean, nil
}

func (b *benchmark) runner(p problem, sets ...string) (*experiment.Runner, error) {
	overrides := []scenario.Override{{Path: "policy.name", Value: p.policy}}
	for _, set := range sets {
		if path, value, ok := strings.Cut(set, "="); ok {
			overrides = append(overrides, scenario.Override{Path: path, Value: value})
		}
	}
	s, err := scenario.Parse(context.Background(), p.name, p.scenario, overrides...)
	return &experiment.Runner{Host: b.host, Scenario: s, SettingsOnly: true}, err
}
