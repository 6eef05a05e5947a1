package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"sync"

	"gonum.org/v1/gonum/stat/distuv"
)

// The catalogue whose plan is timed.
const (
	catalogueItems = 60_000
	historyMonths  = 48
	firstYear      = 2021
)

func (w workloads) plan(demand string, flags ...string) []string {
	return append([]string{w.program, "plan", "--workers=1", "--holding=1", "--demand", demand}, flags...)
}

func (w workloads) planRows() []row {
	catalogue := sync.OnceValue(func() string { return w.write("catalogue.csv", monthlySales(catalogueItems)) })
	// A plan of the catalogue takes a minute, so each program makes one, for both rows and all their rounds.
	plans := map[string]usage{}
	planned := func(w workloads) usage {
		if _, done := plans[w.program]; !done {
			plans[w.program] = watch(w.plan(catalogue(), "--lead-time=2", "--backorder=9")...)
		}
		return plans[w.program]
	}
	rows := []row{
		w.against("an item in a plan of 60,000", func(w workloads) measure {
			return func() float64 { return planned(w).cpu / catalogueItems }
		}),
		w.against("the peak memory of a plan of 60,000", func(w workloads) measure {
			return func() float64 { return planned(w).memory }
		}),
	}
	oneItem := w.write("one-item.csv", monthlySales(1))
	for _, leadTime := range []int{365, 999, 9999} {
		work := fmt.Sprint("a plan of one item with lost sales and a lead time of ", leadTime)
		rows = append(rows, w.against(work, func(w workloads) measure {
			return cpuPer(1, w.plan(oneItem, "--lost-sales", "--shortage=9", fmt.Sprint("--lead-time=", leadTime))...)
		}))
	}
	if w.carParts == "" {
		return rows
	}
	return append(rows, w.against("a plan of the car parts", func(w workloads) measure {
		return cpuPer(1, w.plan(w.carParts, "--lead-time=2", "--backorder=9")...)
	}))
}

// monthlySales returns a table with a row for each item, the same each time. The first item sells about five a month.
// The others' means are lognormal, so that many sell only now and then, and each has a season of its own strength.
func monthlySales(items int) string {
	const firstMean, logSD, strongestSeason = 5, 1.5, 0.5
	random := rand.New(rand.NewPCG(1, 1))
	var table strings.Builder
	table.WriteString("item")
	for month := range historyMonths {
		fmt.Fprintf(&table, ",%d-%02d", firstYear+month/12, 1+month%12)
	}
	mean := float64(firstMean)
	for item := range items {
		fmt.Fprintf(&table, "\npart-%d", item+1)
		season := strongestSeason * random.Float64()
		for month := range historyMonths {
			expected := mean * (1 + season*math.Sin(2*math.Pi*float64(month)/12))
			fmt.Fprint(&table, ",", distuv.Poisson{Lambda: expected, Src: random}.Rand())
		}
		mean = math.Exp(logSD * random.NormFloat64())
	}
	return table.String() + "\n"
}
