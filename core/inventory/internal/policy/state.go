package policy

import (
	"github.com/restock-sim/restock/core/inventory/internal/amount"
)

// State is what a policy sees at a review: the present and the past, never the future.
// Outside a run, a Snapshot makes one.
type State struct {
	net, position float64
	level         float64 // counts only if levelIsOwn is set
	levelIsOwn    bool    // the level is not the position
	clock         *Clock

	orders OrderLister // where the open orders are looked up, if the state is part of a run
	open   []OpenOrder // the last answer of OpenOrders
}

// A Clock holds what the states of one replication have in common. The engine keeps it.
type Clock struct {
	Time, Demand float64
	Forecast     func(period int) *Forecast // what can be said at the start of a period; nil expects no demand
	StockByAge   *[]Batch                   // nil without a shelf life, and so never shared
	Supplier     *State                     // nil unless the point is in a group that buys from a stock point
	Others       map[string]*State          // the points that the model has watched
}

// An OrderLister is where the engine keeps a state's open orders.
type OrderLister interface {
	AppendOpen(list []OpenOrder, now float64) []OpenOrder
}

// An OpenOrder is an order that has been placed and has not arrived.
type OpenOrder struct {
	Quantity float64
	Age      float64 // the time since it was placed
}

// A Batch is the stock that has arrived in one period.
type Batch struct {
	Quantity float64
	// Age is the periods since its arrival. It is thrown away after the demand of the period in which its age is the
	// shelf life less 1.
	Age int
}

// A Snapshot holds a state's values by name, to make one outside a run, as a test does.
type Snapshot struct {
	Time, NetStock, TotalDemand float64
	OpenOrders                  []OpenOrder
	Position                    *float64  // nil is the net stock plus the open orders
	Level                       *float64  // nil is the position
	Forecast                    *Forecast // nil expects no demand
	StockByAge                  []Batch
	Supplier                    *State
	Others                      map[string]*State
}

// State returns the state with these values.
func (s Snapshot) State() *State {
	state := &State{net: s.NetStock, position: s.NetStock, open: s.OpenOrders}
	state.clock = &Clock{Time: s.Time, Demand: s.TotalDemand, StockByAge: &s.StockByAge}
	state.clock.Supplier = s.Supplier
	state.clock.Others = s.Others
	if s.Forecast != nil {
		state.clock.Forecast = func(int) *Forecast { return s.Forecast }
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
func (s *State) Time() float64 { return s.clock.Time }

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
	return s.Level() <= threshold+amount.RoundingError
}

// NetStock returns the stock on hand minus the backlog.
func (s *State) NetStock() float64 { return s.net }

// Position returns the net stock plus everything on order.
func (s *State) Position() float64 { return s.position }

// OnHand returns the stock on the shelf.
func (s *State) OnHand() float64 { return amount.Significant(s.net, s.position) }

// Backlog returns the demand that waits to be served.
func (s *State) Backlog() float64 { return amount.Significant(-s.net, s.position) }

// OnOrder returns the total of the open orders.
func (s *State) OnOrder() float64 { return amount.Significant(s.position-s.net, s.position) }

// TotalDemand returns all demand since the start of the run, served or not.
func (s *State) TotalDemand() float64 { return s.clock.Demand }

// Forecast returns what could be said of the coming demand at the start of this period. In a plan it is made
// from the whole catalogue's earlier periods; in a scenario it is the model's own. While it stays the
// same, so does the pointer, so a policy can keep what it has worked out from it.
func (s *State) Forecast() *Forecast {
	if s.clock.Forecast == nil {
		return &Forecast{}
	}
	return s.clock.Forecast(int(s.clock.Time))
}

// OpenOrders returns the open orders, oldest first. The slice is valid until the review ends.
func (s *State) OpenOrders() []OpenOrder {
	if s.orders != nil {
		s.open = s.orders.AppendOpen(s.open[:0], s.clock.Time)
	}
	return s.open
}

// StockByAge returns the stock on the shelf, oldest first, if it has a shelf life. The slice is valid until the
// review ends; leave it as it is.
func (s *State) StockByAge() []Batch {
	if s.clock.StockByAge == nil {
		return nil
	}
	return *s.clock.StockByAge
}

// Supplier returns, to a JointPolicy, the state of the stock point that its group buys from, or nil if it buys
// outside. That point has had this period's receipts, and its OnHand is what it does not owe yet.
func (s *State) Supplier() *State { return s.clock.Supplier }

// Other returns the state of another stock point that the policy has asked to read, or else nil. Every point has had
// this period's receipts, and those that review earlier have ordered.
func (s *State) Other(name string) *State { return s.clock.Others[name] }

// A LiveState is a State that the engine can change. A policy is shown only the State.
type LiveState struct{ State }

// Attach says where the state finds its time and its open orders.
func (s *LiveState) Attach(clock *Clock, orders OrderLister) { s.clock, s.orders = clock, orders }

// SetNetStock changes the net stock alone, as a receipt does.
func (s *LiveState) SetNetStock(net float64) { s.net = net }

// SetStock changes the net stock and the position.
func (s *LiveState) SetStock(net, position float64) { s.net, s.position = net, position }

// AddOnOrder raises the position alone, as an order does.
func (s *LiveState) AddOnOrder(quantity float64) { s.position += quantity }

// SetLevel sets the level that the policy is to see, which from then on no longer follows the position.
func (s *LiveState) SetLevel(level float64) { s.level, s.levelIsOwn = level, true }
