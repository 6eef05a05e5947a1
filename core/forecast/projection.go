package forecast

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/inventory"
)

// moments describe an uncertain quantity, which is taken to be normal.
type moments struct{ mean, variance float64 }

// less returns what is left of a stock after a demand, and the demand that it cannot serve. The moments of max(0, X)
// are those of Clark (1961).
func (m moments) less(demand moments) (left moments, unserved float64) {
	m.mean -= demand.mean
	m.variance += demand.variance
	left.mean = max(0, m.mean)
	if m.variance > 0 {
		sd := math.Sqrt(m.variance)
		positive := distuv.UnitNormal.CDF(m.mean / sd)
		edge := sd * distuv.UnitNormal.Prob(m.mean/sd)
		left.mean = m.mean*positive + edge
		left.variance = max(0, (m.mean*m.mean+m.variance)*positive+m.mean*edge-left.mean*left.mean)
	}
	return left, left.mean - m.mean
}

// A Projection follows the stock that is expected through deliveries, demand and expiry, under an item's rules. With
// demand that has no variance it is plain arithmetic. It is for one goroutine, and is ready once it is Reset.
type Projection struct {
	Lost, Wasted float64 // since the start

	rules   inventory.Rules
	batches []batch // the goods that expire, the oldest first
	keeping moments // those that do not, which are sold last
	waiting moments
}

type batch struct {
	moments
	expires float64
}

// Reset starts again from an empty shelf and a backlog.
func (p *Projection) Reset(rules inventory.Rules, backlog float64) {
	*p = Projection{rules: rules, batches: p.batches[:0], waiting: moments{mean: backlog}}
}

// Receive adds goods that can be sold until a time, which is infinite if they keep.
func (p *Projection) Receive(quantity, expires float64) {
	if math.IsInf(expires, 1) {
		p.keeping.mean += quantity
		return
	}
	p.batches = append(p.batches, batch{moments{mean: quantity}, expires})
}

// Sell serves the backlog and a demand. What it cannot serve waits, or is lost.
func (p *Projection) Sell(mean, variance float64) {
	demand := p.sellBatches(moments{p.waiting.mean + mean, p.waiting.variance + variance})
	if p.rules.ShelfLife == 0 || p.keeping.mean > 0 {
		left, unserved := p.keeping.less(demand)
		// A normal distribution is a poor guide to a slow mover, of which it would lose more than there is.
		unserved = min(unserved, demand.mean)
		left.mean = p.keeping.mean - demand.mean + unserved
		p.keeping = left
		demand = moments{mean: unserved}
	}
	p.waiting = demand
	if p.rules.LostSales {
		p.Lost += demand.mean
		p.waiting = moments{}
	}
}

// sellBatches takes a demand from the batches in the order of issue, and returns what they cannot serve.
func (p *Projection) sellBatches(demand moments) (unserved moments) {
	const leastShare = 1e-3 // of an uncertain demand; less is not worth passing on
	least := 0.0
	if demand.variance > 0 {
		least = leastShare * demand.mean
	}
	for n := 0; n < len(p.batches) && demand.mean > least; n++ {
		b := &p.batches[n]
		if p.rules.FreshestFirst {
			b = &p.batches[len(p.batches)-1-n]
		}
		passedOn, _ := demand.less(b.moments)
		left, _ := b.less(demand)
		passedOn.mean = min(passedOn.mean, demand.mean)
		left.mean = min(left.mean, b.mean)
		b.moments = left
		demand = passedOn
	}
	return demand
}

// Expire throws away the goods whose time has come.
func (p *Projection) Expire(now float64) {
	kept := p.batches[:0]
	for _, b := range p.batches {
		if b.expires <= now {
			p.Wasted += b.mean
		} else {
			kept = append(kept, b)
		}
	}
	p.batches = kept
}

// NetStock returns the stock on the shelf, less the backlog.
func (p *Projection) NetStock() float64 {
	net := p.keeping.mean - p.waiting.mean
	for _, b := range p.batches {
		net += b.mean
	}
	return net
}

// A seller takes a projection through a forecast's demand.
type seller struct {
	forecast *inventory.Forecast
	now      float64
	sold     moments // the demand so far
}

func (s *seller) sellUntil(time float64, stock *Projection) {
	if time <= s.now {
		return
	}
	sd := s.forecast.SD(time)
	total := moments{s.forecast.Mean(time), sd * sd}
	stock.Sell(total.mean-s.sold.mean, total.variance-s.sold.variance)
	s.now = time
	s.sold = total
}

// LostBeforeDelivery returns the demand that is expected to be lost before an order placed now can arrive. An order
// need not make that up.
func LostBeforeDelivery(state *inventory.State, leadTime float64) (lost float64) {
	return lostUnder(state.Forecast(), state, leadTime)
}

func lostUnder(forecast *inventory.Forecast, state *inventory.State, leadTime float64) float64 {
	stock := Projection{rules: inventory.Rules{LostSales: true}, keeping: moments{mean: state.OnHand()}}
	demand := seller{forecast: forecast}
	for _, order := range state.OpenOrders() {
		demand.sellUntil(min(leadTime-order.Age, leadTime), &stock)
		stock.keeping.mean += order.Quantity
	}
	demand.sellUntil(leadTime, &stock)
	return stock.Lost
}

// An Expiry projects a stock with a shelf life. The zero value is ready to use, by one goroutine.
type Expiry struct{ stock Projection }

// BeforeDelivery returns the demand that is expected to be lost, and the stock that is expected to be thrown away,
// before an order placed now can arrive.
func (e *Expiry) BeforeDelivery(state *inventory.State, item inventory.Item) (lost, wasted float64) {
	life := item.Rules.ShelfLife
	lead := int(math.Round(item.LeadMean))
	stock := &e.stock
	stock.Reset(item.Rules, state.Backlog())
	for _, held := range state.StockByAge() {
		stock.Receive(held.Quantity, float64(life-held.Age))
	}
	if len(stock.batches) == 0 && state.OnHand() > 0 { // its age is not known
		stock.Receive(state.OnHand(), float64(life))
	}
	demand := seller{forecast: state.Forecast()}
	orders := state.OpenOrders()
	for period := range lead {
		for len(orders) > 0 && lead-int(orders[0].Age) <= period {
			stock.Receive(orders[0].Quantity, float64(period+life))
			orders = orders[1:]
		}
		demand.sellUntil(float64(period+1), stock)
		stock.Expire(float64(period + 1))
	}
	return stock.Lost, stock.Wasted
}
