// Command queue simulates an M/M/1 queue, to show the event kernel on a model that is not about stock.
package main

import (
	"fmt"

	"github.com/restock-sim/restock/core/des"
	"github.com/restock-sim/restock/core/random"
)

type event int

const (
	arrival event = iota
	departure
)

// meanInSystem returns the time average of the number of customers waiting or in service.
func meanInSystem(arrivalRate, serviceRate, horizon float64, replication int64) float64 {
	arrivals := random.NewStream(1, "arrivals", replication)
	services := random.NewStream(1, "services", replication)

	var kernel des.Kernel[event]
	kernel.Schedule(arrivals.ExpFloat64()/arrivalRate, 0, arrival)
	customers, area := 0, 0.0
	for kernel.Now() < horizon {
		before := kernel.Now()
		next, _ := kernel.Next()
		area += float64(customers) * (kernel.Now() - before)

		var serviceStarts bool
		switch next {
		case arrival:
			customers++
			serviceStarts = customers == 1
			kernel.Schedule(kernel.Now()+arrivals.ExpFloat64()/arrivalRate, 0, arrival)
		case departure:
			customers--
			serviceStarts = customers > 0
		}
		if serviceStarts {
			kernel.Schedule(kernel.Now()+services.ExpFloat64()/serviceRate, 0, departure)
		}
	}
	return area / kernel.Now()
}

func main() {
	for _, load := range []float64{0.3, 0.5, 0.8} {
		fmt.Printf("load %.1f: %.2f customers in the system; the formula gives %.2f\n",
			load, meanInSystem(load, 1, 1e6, 0), load/(1-load))
	}
}
