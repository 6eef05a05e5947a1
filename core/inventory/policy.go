package inventory

import "math"

// A Policy decides how much to order. One value serves one replication, so it may keep state.
type Policy interface {
	// Order returns the quantity to order at a review: finite, and 0 or more.
	// The state is valid only during the call.
	Order(state *State) float64
}

// PolicyFunc makes a Policy of a function.
type PolicyFunc func(state *State) float64

// Order calls the function.
func (f PolicyFunc) Order(state *State) float64 { return f(state) }

// An Explainer is a Policy that can say why the order it just gave for a state is not valid.
type Explainer interface {
	Explain(state *State) error
}

// A Leveler is a Policy that can state the levels at which it orders, which spares a plan from finding
// them by trying one position after another.
type Leveler interface {
	// Levels returns the highest level at which the policy orders now, and the level that it orders up to.
	Levels(state *State) (reorderLevel, orderUpTo float64)
}

// A Candidate is a policy with its settings.
type Candidate struct {
	// NewPolicy returns the policy for one replication. Several goroutines call it at once.
	NewPolicy func() Policy
	// ReviewPeriod is the time between reviews. With 0, the stock is watched continuously, at no
	// review cost: in every period, or after every customer.
	ReviewPeriod float64
	// InitialStock is the net stock at time 0.
	InitialStock float64
	// Parameters are the values that the model's terms may read, by name.
	Parameters map[string]float64
	// Others are the candidates of the model's further Buyers, in their order. This one is the first buyer's.
	Others []*Candidate
}

// of returns the candidate of the buyer at a position.
func (c *Candidate) of(buyer int) *Candidate {
	if buyer == 0 {
		return c
	}
	return c.Others[buyer-1]
}

// State is what a policy sees at a review: the present and the past, never the future.
// Outside a run, a Snapshot makes one.
type State struct {
	net, position float64
	level         float64 // counts only if levelIsOwn is set
	levelIsOwn    bool    // the level is not the position
	clock         *clock

	orders orderLister // where the open orders are looked up, if the state is part of a run
	open   []OpenOrder // the last answer of OpenOrders
}

// A clock holds what the runs of one replication have in common.
type clock struct {
	time, demand float64
	forecasts    func() forecastTable // in a run
	path         movingForecast       // in their place, if the demand moves
	shown        *Forecast            // outside a run
	shelf        *shelf               // nil without a shelf life, and so never shared
}

// A movingForecast gives what can be said at the start of a period, from the demand of the replication so far.
type movingForecast interface {
	forecast(period int) *Forecast
}

type orderLister interface {
	appendOpen(list []OpenOrder, now float64) []OpenOrder
}

// An OpenOrder is an order that has been placed and has not arrived.
type OpenOrder struct {
	Quantity float64
	Age      float64 // the time since it was placed
}

// A Snapshot holds a state's values by name, to make one outside a run, as a test does.
type Snapshot struct {
	Time, NetStock, TotalDemand float64
	OpenOrders                  []OpenOrder
	Position                    *float64  // nil is the net stock plus the open orders
	Level                       *float64  // nil is the position
	Forecast                    *Forecast // nil expects no demand
	StockByAge                  []Batch
}

// State returns the state with these values.
func (s Snapshot) State() *State {
	state := &State{net: s.NetStock, position: s.NetStock, open: s.OpenOrders}
	state.clock = &clock{time: s.Time, demand: s.TotalDemand, shown: s.Forecast}
	if s.StockByAge != nil {
		state.clock.shelf = &shelf{batches: s.StockByAge}
	}
	for _, order := range s.OpenOrders {
		state.position += order.Quantity
	}
	if s.Position != nil {
		state.position = *s.Position
	}
	if s.Level != nil {
		state.level = *s.Level
		state.levelIsOwn = true
	}
	return state
}

// Time returns the time since the start of the run, warm-up included.
func (s *State) Time() float64 { return s.clock.time }

// Level returns the measure of stock that the rules decide on, by default the position.
func (s *State) Level() float64 {
	if s.levelIsOwn {
		return s.level
	}
	return s.position
}

// AtOrBelow reports whether the level is at most a threshold. It forgives the rounding of decimal
// fractions, by which 1 − 0.1 − 0.1 − 0.1 is a little more than 0.7.
func (s *State) AtOrBelow(threshold float64) bool {
	return s.Level() <= threshold+roundingError
}

// NetStock returns the stock on hand minus the backlog.
func (s *State) NetStock() float64 { return s.net }

// Position returns the net stock plus everything on order.
func (s *State) Position() float64 { return s.position }

// OnHand returns the stock on the shelf.
func (s *State) OnHand() float64 { return significant(s.net, s.position) }

// Backlog returns the demand that waits to be served.
func (s *State) Backlog() float64 { return significant(-s.net, s.position) }

// OnOrder returns the total of the open orders.
func (s *State) OnOrder() float64 { return significant(s.position-s.net, s.position) }

// TotalDemand returns all demand since the start of the run, served or not.
func (s *State) TotalDemand() float64 { return s.clock.demand }

// Forecast returns what could be said of the coming demand at the start of this period. In a plan it is made
// from the whole catalogue's earlier periods; in a scenario it is the model's own. While it stays the
// same, so does the pointer, so a policy can keep what it has worked out from it.
func (s *State) Forecast() *Forecast {
	switch {
	case s.clock.path != nil:
		return s.clock.path.forecast(int(s.clock.time))
	case s.clock.forecasts != nil:
		return s.clock.forecasts().at(s.clock.time)
	case s.clock.shown != nil:
		return s.clock.shown
	}
	return &Forecast{}
}

// OpenOrders returns the open orders, oldest first. The slice is valid until the review ends.
func (s *State) OpenOrders() []OpenOrder {
	if s.orders != nil {
		s.open = s.orders.appendOpen(s.open[:0], s.clock.time)
	}
	return s.open
}

// StockByAge returns the stock on the shelf, oldest first, if it has a shelf life. The slice is valid until the
// review ends; leave it as it is.
func (s *State) StockByAge() []Batch {
	if s.clock.shelf == nil {
		return nil
	}
	return s.clock.shelf.batches
}

// roundingError is the relative size below which a quantity is the residue of rounding and counts as none.
const roundingError = 1e-9

// significant returns a quantity, or 0 if it is negative or only a residue of rounding at that scale.
func significant(quantity, scale float64) float64 {
	if quantity <= roundingError*(1+math.Abs(scale)) {
		return 0
	}
	return quantity
}
