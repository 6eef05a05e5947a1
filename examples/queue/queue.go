package main

import (
	"github.com/restock-sim/restock/core/des"
	"github.com/restock-sim/restock/core/random"
)

// A queue has Poisson arrivals, and servers whose service times are exponential: M/M/c.
type queue struct {
	arrivalRate, serviceRate float64
	servers                  int
}

type event int

const (
	arrival event = iota
	departure
)

// meanWaiting returns the time average of the number of customers who wait. Queues that are given the same
// replication see the same random numbers, which makes their difference far less noisy than either.
func (q queue) meanWaiting(horizon float64, replication int64) float64 {
	const seed = 1
	arrivals := random.NewStream(seed, "arrivals", replication)
	services := random.NewStream(seed, "services", replication)

	var kernel des.Kernel[event]
	kernel.Schedule(arrivals.ExpFloat64()/q.arrivalRate, 0, arrival)
	customers := 0
	area := 0.0
	for kernel.Now() < horizon {
		before := kernel.Now()
		next, _ := kernel.Next()
		area += float64(max(0, customers-q.servers)) * (kernel.Now() - before)

		var serviceStarts bool
		switch next {
		case arrival:
			customers++
			serviceStarts = customers <= q.servers
			kernel.Schedule(kernel.Now()+arrivals.ExpFloat64()/q.arrivalRate, 0, arrival)
		case departure:
			customers--
			serviceStarts = customers >= q.servers
		}
		if serviceStarts {
			kernel.Schedule(kernel.Now()+services.ExpFloat64()/q.serviceRate, 0, departure)
		}
	}
	return area / kernel.Now()
}
