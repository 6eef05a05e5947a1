// Package grid tries every combination of the steps that the user gave. On the other axes it lays a
// coarse grid, and then finer ones around the best point.
package grid

import (
	"fmt"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/plugins/optimizers/internal/rank"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Optimizer describes grid.
func Optimizer() sdk.Optimizer {
	return sdk.Optimizer{
		Name: "grid",
		Summary: "every combination of the given steps, at run.replications each; coarse to fine where no step is " +
			"given",
		Search: run,
	}
}

const (
	// batchReplications bounds the memory of one request to the lab.
	batchReplications = 20_000
	// tolerance forgives the rounding error of a division that should give a whole number of steps.
	tolerance = 1e-9
	// mostValues and mostPoints keep the counts of an axis and of a round within an int.
	mostValues = 1e9
	mostPoints = 1e15
	// leastDensity is the fewest values on an axis with which each round still halves the window.
	leastDensity = 5
)

// A window is the part of an axis that a round covers, and how many values it tries there.
type window struct {
	search.Axis
	from, to float64
	values   int
}

func run(problem search.Problem, lab search.OptimizerLab, _ sdk.Options) (search.Proposal, error) {
	windows, count, remark := layOut(problem, lab.Remaining())
	var best []rank.Rated
	rate := func(points []search.Point) error {
		rated, err := rank.Sort(lab, append(rank.Points(best, len(best)), points...), 0, count)
		if err == nil {
			best = rated[:min(len(rated), rank.Finalists)]
		}
		return err
	}
	err := rate(problem.Starts[:1])
	for err == nil {
		total := int(size(windows))
		for from := 0; from < total && err == nil; {
			batch := make([]search.Point, min(total-from, max(1, min(batchReplications, lab.Remaining())/count)))
			for i := range batch {
				batch[i] = point(windows, from+i)
			}
			err = rate(batch)
			from += len(batch)
		}
		if err != nil || !narrow(windows, best[0].Point) {
			break
		}
	}
	return search.Proposal{Finalists: rank.Points(best, rank.Finalists), Remark: remark}, err
}

// layOut chooses the densest grid whose rounds fit the budget. If none does, it gives up replications
// first, and the user's steps last.
func layOut(problem search.Problem, budget int) (windows []window, count int, remark string) {
	lay := func(density int, obeySteps bool) (points float64) {
		windows = nil
		rounds := 1.0
		for _, axis := range problem.Axes {
			all := int(min(mostValues, math.Floor((axis.Max-axis.Min)/axis.Grain()+tolerance))) + 1
			axis.UserStep = axis.UserStep && obeySteps
			w := window{axis, axis.Min, axis.Max, all}
			if !axis.UserStep && all > density {
				w.values = density
				narrowing := float64(density-1) / 2 // each round divides the window by this
				rounds = max(rounds, 1+math.Ceil(math.Log(float64(all)/float64(density))/math.Log(narrowing)))
			}
			windows = append(windows, w)
		}
		return size(windows) * rounds
	}
	var points float64
	// A density is the number of values on an axis. It is odd, so that the best point so far is the middle one.
	for _, density := range []int{17, 9, 7, leastDensity} {
		points = lay(density, true)
		if points*float64(problem.Replications) <= float64(budget) {
			return windows, problem.Replications, ""
		}
	}
	stepped := slices.ContainsFunc(problem.Axes, func(a search.Axis) bool { return a.UserStep })
	if points > float64(budget) && stepped {
		remark = fmt.Sprintf(
			"The budget does not cover the grid's %.0f points, so it was searched from coarse to fine.", points)
		points = lay(leastDensity, false)
	}
	count = min(problem.Replications, max(1, int(float64(budget)/points)))
	if remark == "" && stepped {
		remark = fmt.Sprintf("The budget gave each point of the grid %d replications instead of %d.", count,
			problem.Replications)
	}
	return windows, count, remark
}

func size(windows []window) float64 {
	points := 1.0
	for _, w := range windows {
		points *= float64(w.values)
	}
	return min(points, mostPoints)
}

func (w window) spacing() float64 {
	if w.UserStep {
		return w.Step
	}
	return (w.to - w.from) / float64(max(1, w.values-1))
}

// point returns the point of a round with the given number.
func point(windows []window, number int) search.Point {
	p := make(search.Point, len(windows))
	for i, w := range windows {
		p[i] = w.Snap(w.from + float64(number%w.values)*w.spacing())
		number /= w.values
	}
	return p
}

// narrow centres the windows on the best point, and reports whether there is anything new to try.
// A window keeps its width if the best point lies on its rim, since the optimum may lie beyond.
func narrow(windows []window, best search.Point) (changed bool) {
	for i := range windows {
		w := &windows[i]
		onRim := best[i] <= w.from+w.Grain()/2 && w.from > w.Min || best[i] >= w.to-w.Grain()/2 && w.to < w.Max
		if w.UserStep || w.spacing() <= w.Grain()*(1+tolerance) && !onRim {
			continue
		}
		reach := max(w.spacing(), w.Grain()*float64(w.values-1)/2)
		if onRim {
			reach = (w.to - w.from) / 2
		}
		from, to := max(w.Min, best[i]-reach), min(w.Max, best[i]+reach)
		changed = changed || math.Abs(from-w.from)+math.Abs(to-w.to) > w.Grain()/2
		w.from, w.to = from, to
	}
	return changed
}
