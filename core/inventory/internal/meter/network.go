package meter

import (
	"slices"

	"github.com/restock-sim/restock/core/inventory/internal/policy"
	"github.com/restock-sim/restock/core/inventory/internal/rules"
	"github.com/restock-sim/restock/core/inventory/internal/stock"
)

// A NetworkPlan has the terms of a whole network, and what their paths stand for.
type NetworkPlan struct {
	Setup  *stock.Setup // with the terms
	Points []*stock.Setup
	Paths  map[string]Path
}

// A Path is a point's variable, or a buyer's parameter.
type Path struct {
	Name         string
	Point, Buyer int
	Variable     int // its position among the PeriodVariables, or −1 for a parameter
}

// NetworkTerms adds up the terms of a whole network in one run. They see the network as one stock point, whose
// customers are all the points' and whose debts among themselves cancel. A path shows a point as its terms see it.
type NetworkTerms struct {
	*Terms
	closings     []stock.Point // of each point in this period: only its stock, flow and tolerance
	total        stock.Point
	onHand, owed float64 // of all the points; they do not follow from the total
}

// pointQueues go in step with a queue of a network's terms.
type pointQueues struct {
	read         []*termQueue // of each point, or nil if no path reads it
	onHand, owed rules.Block
	variables    []rules.Block
}

// NewNetworkTerms returns nil for a plan that is nil.
func NewNetworkTerms(plan *NetworkPlan, c *policy.Candidate) *NetworkTerms {
	if plan == nil {
		return nil
	}
	n := &NetworkTerms{Terms: NewTerms(plan.Setup, c), closings: make([]stock.Point, len(plan.Points))}
	n.network = plan
	n.total.Tolerance = plan.Setup.Tolerance
	for _, q := range n.Periods {
		q.points = &pointQueues{read: make([]*termQueue, len(plan.Points))}
		for _, path := range plan.Paths {
			if path.Variable < 0 {
				continue
			}
			own := &q.points.read[path.Point]
			if *own == nil {
				meter := &Terms{setup: plan.Points[path.Point]}
				*own = &termQueue{meter: meter, Every: q.Every, spans: make([]stock.Flow, 1)}
			}
			(*own).uses[path.Variable] = true
		}
	}
	return n
}

// Note takes the close of a point's period, and the part of its flow that is its own customers'.
func (n *NetworkTerms) Note(point int, p *stock.Point, demand, unmet float64) {
	closing := &n.closings[point]
	closing.SetStock(p.NetStock(), p.Position())
	closing.Flow = p.Flow
	closing.Tolerance = p.Tolerance

	total := &n.total
	total.SetStock(total.NetStock()+p.NetStock(), total.Position()+p.Position()-p.Flow.Owed)
	total.CountDemand(demand, unmet)
	total.Flow.Received += p.Flow.Received
	total.Flow.Ordered += p.Flow.Ordered
	total.Flow.PreviousOrdered += p.Flow.PreviousOrdered
	if p.NetStock() > p.Tolerance {
		n.onHand += p.NetStock()
	}
	n.owed += p.Flow.Owed
}

// Charge queues a period of which every point has been noted.
func (n *NetworkTerms) Charge(period float64) error {
	for _, q := range n.Periods {
		q.charge(&n.total, period, nil) // which first evaluates a full block, and so empties the points' queues too
		for point, own := range q.points.read {
			if own != nil {
				own.charge(&n.closings[point], period, nil)
			}
		}
		if q.Closes(int(period)) {
			q.points.onHand[q.length-1] = n.onHand
			q.points.owed[q.length-1] = n.owed
		}
	}
	n.total.SetStock(0, 0)
	n.total.Flow = stock.Flow{}
	n.onHand = 0
	n.owed = 0
	return n.Err
}

// derive empties the points' queues into their variables, and completes those of the whole.
func (p *pointQueues) derive(whole *termQueue) {
	for _, own := range p.read {
		if own != nil {
			own.derive()
			own.length = 0
		}
	}
	v := &whole.variables
	v[periodOnHand] = p.onHand
	v[periodOwed] = p.owed
	for i, onHand := range &p.onHand {
		v[periodBacklog][i] = 0
		if backlog := onHand - v[periodNetStock][i]; backlog > whole.meter.setup.Tolerance {
			v[periodBacklog][i] = backlog
		}
	}
}

// withPaths returns the variables of the whole, and after them what some paths stand for.
func (p *pointQueues) withPaths(whole *termQueue, paths []string) []rules.Block {
	p.variables = append(p.variables[:0], whole.variables[:periodVariableCount]...)
	for _, text := range paths {
		path := whole.meter.network.Paths[text]
		if path.Variable >= 0 {
			p.variables = append(p.variables, p.read[path.Point].variables[path.Variable])
			continue
		}
		value := whole.meter.candidates[0].Of(path.Buyer).Parameters[path.Name]
		p.variables = append(p.variables, rules.Block(slices.Repeat([]float64{value}, blockSize)))
	}
	return p.variables
}
