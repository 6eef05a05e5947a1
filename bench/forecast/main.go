// Command forecast replays the last periods of each sales history in a folder, under a plan and under the opponents of
// its backtest. It prints a Markdown table; `make bench-forecast DATA=FOLDER` runs it.
package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/reading"
	"github.com/restock-sim/restock/internal/result"
)

type benchmark struct {
	program, against string
	drivers          string
	lead, holdout    int
	earlier          bool
}

func main() {
	b := &benchmark{}
	flag.StringVar(&b.program, "restock", "bin/restock", "the program to measure")
	flag.StringVar(&b.against, "against", "", "another build of it, to see what a change brings")
	flag.StringVar(&b.drivers, "drivers", "promo,price,feature,display,tpr,open,holiday,school",
		"the columns that are known in advance; a set that has any is replayed with and without them")
	flag.IntVar(&b.lead, "lead-time", 2, "in periods")
	flag.IntVar(&b.holdout, "holdout", 0, "in periods; by default a year, or a third of a shorter history")
	flag.BoolVar(&b.earlier, "earlier", false, "replay the periods before the holdout, and leave that unseen")
	only := flag.String("only", "", "a regular expression for the files' names")
	flag.Parse()
	if flag.NArg() != 1 {
		log.Fatal("name a folder of sales histories, as in: make bench-forecast DATA=FOLDER")
	}
	if err := b.run(flag.Arg(0), *only); err != nil {
		log.Fatal(err)
	}
}

func (b *benchmark) run(folder, only string) error {
	wanted, err := regexp.Compile(only)
	if err != nil {
		return err
	}
	files, err := os.ReadDir(folder)
	if err != nil {
		return err
	}
	fmt.Println("| set | items; holdout | strongest opponent | plan | over it | over the other build | CPU, s |")
	fmt.Println("|---|---|---|---|---|---|---|")
	for _, file := range files {
		isTable := slices.Contains([]string{".csv", ".tsv", ".xlsx", ".ods"}, filepath.Ext(file.Name()))
		if !isTable || !wanted.MatchString(file.Name()) {
			continue
		}
		if err := b.replay(filepath.Join(folder, file.Name())); err != nil {
			log.Printf("%s is left out: %v", file.Name(), err)
		}
	}
	return nil
}

// replay prints a set's row, and another with its drivers if it has any.
func (b *benchmark) replay(path string) error {
	demand, err := history.ReadDemand(context.Background(), path, reading.Options{ForPlan: true, Drivers: b.drivers})
	if err != nil {
		return err
	}
	periods := len(demand.Labels)
	args := []string{
		"plan", "--demand", path, "--lead-time", fmt.Sprint(b.lead), "--holding", "1", "--backorder", "9",
		"--format", "json",
	}
	if start, isDated := demand.Start(periods - b.holdoutOf(demand, periods)); b.earlier {
		if !isDated {
			return errors.New("it has no dates, so it cannot be cut short")
		}
		periods -= b.holdoutOf(demand, periods)
		args = append(args, "--today", start.Format(time.DateOnly))
	}
	args = append(args, "--holdout", fmt.Sprint(b.holdoutOf(demand, periods)))
	name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	if err := b.row(name, args); err != nil || demand.Drivers == nil {
		return err
	}
	var drivers []string
	for _, driver := range demand.Drivers {
		drivers = append(drivers, driver.Name)
	}
	return b.row(name+", with "+strings.Join(drivers, ", "), append(args, "--drivers", strings.Join(drivers, ",")))
}

func (b *benchmark) holdoutOf(demand *history.Demand, periods int) int {
	const parts = 3
	year, isKnown := demand.Periods(calendar.Duration{Amount: 1, Unit: calendar.Year})
	if !isKnown {
		year = math.MaxInt32
	}
	return cmp.Or(b.holdout, min(int(year), periods/parts))
}

func (b *benchmark) row(name string, args []string) error {
	own, spent, err := backtest(b.program, args)
	if err != nil {
		return err
	}
	strongest := slices.MinFunc(own.Opponents, func(a, b result.Opponent) int { return cmp.Compare(a.Cost, b.Cost) })
	overOther := ""
	if b.against != "" {
		overOther = "it refuses" // as a release without drivers does
		if other, _, err := backtest(b.against, args); err == nil {
			overOther = fmt.Sprintf("%.3f", own.Plan.Cost/other.Plan.Cost)
		}
	}
	fmt.Printf("| %s | %d; %d | %.1f, %s | %.1f | %.3f | %s | %.1f |\n", name, own.Items, own.Periods,
		strongest.Cost, strongest.Name, own.Plan.Cost, own.Plan.Cost/strongest.Cost, overOther, spent.Seconds())
	return nil
}

// backtest returns that of a plan, and the processor's time that the program and its plugins took.
func backtest(program string, args []string) (*result.Backtest, time.Duration, error) {
	var messages bytes.Buffer
	command := exec.Command(program, args...)
	command.Stderr = &messages
	printed, err := command.Output()
	if err != nil {
		return nil, 0, fmt.Errorf("%w\n%s", err, &messages)
	}
	var plan struct{ Backtest *result.Backtest }
	if err := json.Unmarshal(printed, &plan); err != nil {
		return nil, 0, err
	}
	if plan.Backtest == nil || plan.Backtest.Opponents == nil {
		return nil, 0, errors.New("it has no period to replay")
	}
	return plan.Backtest, command.ProcessState.UserTime() + command.ProcessState.SystemTime(), nil
}
