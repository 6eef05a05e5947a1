package inventory

import (
	"cmp"
	"fmt"
	"math"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/core/inventory/internal/amount"
	"github.com/restock-sim/restock/core/inventory/internal/stock"
	"github.com/restock-sim/restock/core/random"
)

// MaxSteps is the most periods, customers and reviews of one replication, far above real use.
const MaxSteps = 1_000_000_000

// Validate returns an input error that names the first field that is wrong, by its scenario path.
func (m *Model) Validate() error {
	if err := m.ValidateItem(); err != nil {
		return err
	}
	switch {
	case m.Periods < 1 || m.Periods > MaxSteps:
		return fault.Field("run.periods", "is %d; it must be from 1 to %d", m.Periods, MaxSteps)
	case m.Warmup < 0 || m.Warmup > MaxSteps:
		return fault.Field("run.warmup", "is %d; it must be from 0 to %d", m.Warmup, MaxSteps)
	case m.Steps(0) > MaxSteps:
		return fault.Field("run.periods",
			"makes %.3g periods and customers in one replication; the limit is %d, so shorten the run",
			m.Steps(0), MaxSteps)
	}
	for _, point := range m.StockPoints() {
		if err := fault.Under(point.Field(), point.Model.validateOverRun()); err != nil {
			return err
		}
	}
	return m.validateNetworkTerms()
}

// validateOverRun checks what a stock point has besides its item, and what depends on the run's length.
func (m *Model) validateOverRun() error {
	for i := range m.Forecasts {
		if err := validateForecast(&m.Forecasts[i]); err != nil {
			return err
		}
	}
	if m.Demand.Motion.Trends() {
		moving := m.Demand.moving()
		if end := moving.Mean * moving.TrendFactor(float64(m.Warmup+m.Periods)); end > random.MaxMagnitude {
			return fault.Field("demand.trend", "takes the mean to %g; the limit is %g", end, random.MaxMagnitude)
		}
	}
	for _, term := range m.Terms {
		if len(term.Parameters()) > MaxTermParameters {
			return fault.Field("terms."+term.Name, "names more than %d parameters", MaxTermParameters)
		}
		if err := m.validateEvery(term); err != nil {
			return err
		}
	}
	return nil
}

func (m *Model) validateEvery(term Term) error {
	if term.Every < 0 || term.Every > m.Periods {
		return fault.Field("terms."+term.Name+".every",
			"is %d; it must be from 1 to run.periods, %d", term.Every, m.Periods)
	}
	return nil
}

// ValidateItem is Validate without the run's length, which may then be chosen from the Item.
func (m *Model) ValidateItem() error {
	if m.Points != nil {
		return m.validateNetwork()
	}
	if len(m.Suppliers)+len(m.Groups)+len(m.Watched) > 0 {
		return fault.Field("suppliers", "are shared by the points of a network; list the items under `stock_points`")
	}
	return cmp.Or(fault.Under("demand", m.Demand.validate()), m.validateSupply(), m.validateBeyondPlain())
}

// validateSupply checks a stock point's lead time, rules and costs.
func (m *Model) validateSupply() error {
	if err := cmp.Or(
		fault.Under("lead_time", m.LeadTime.Validate()),
		m.validateInitialOrders(),
		random.CheckAmount("rules.order_delay", m.Rules.OrderDelay),
		random.CheckAmount("rules.min_order", m.Rules.MinOrder),
		random.CheckAmount("rules.pack_size", m.Rules.PackSize),
		random.CheckAmount("rules.max_order", m.Rules.MaxOrder),
		random.CheckAmount("costs.order", m.Costs.Order),
		random.CheckAmount("costs.unit", m.Costs.Unit),
		random.CheckAmount("costs.review", m.Costs.Review),
		random.CheckAmount("costs.holding", m.Costs.Holding),
		random.CheckAmount("costs.backorder", m.Costs.Backorder),
		random.CheckAmount("costs.shortage", m.Costs.Shortage),
		random.CheckAmount("costs.waste", m.Costs.Waste),
		random.CheckAmount("costs.transit", m.Costs.Transit),
	); err != nil {
		return err
	}
	if pack := m.Rules.PackSize; pack > 0 && pack < 1e-9 {
		return fault.Field("rules.pack_size", "is %v; it must be 1e-9 or more, or 0 for no packs", pack)
	}
	if least := max(m.Rules.MinOrder, m.Rules.PackSize); m.Rules.Largest() < least*(1-amount.RoundingError) {
		return fault.Field("rules.max_order",
			"is %v, which leaves no order that min_order and pack_size allow; raise it", m.Rules.MaxOrder)
	}
	if m.Demand.Continuous() {
		return nil
	}
	if delay := m.Rules.OrderDelay; delay != math.Floor(delay) {
		return fault.Field("rules.order_delay",
			"is %v; under per-period demand it must be a whole number of periods", delay)
	}
	if mean, _ := m.LeadTime.Moments(); mean+m.Rules.OrderDelay > stock.MaxLeadTime {
		return stock.LeadTimeTooLong(mean + m.Rules.OrderDelay)
	}
	return nil
}

// validateBeyondPlain checks a stock point's shelf life, outages, cost of transit and second supplier.
func (m *Model) validateBeyondPlain() error {
	outage := m.Rules.Outage
	switch {
	case m.Rules.ShelfLife < 0 || m.Rules.ShelfLife > MaxSteps:
		return fault.Field("rules.shelf_life", "is %d; it must be from 1 to %d", m.Rules.ShelfLife, MaxSteps)
	case !(outage.Start >= 0 && outage.Start <= 1):
		return fault.Field("rules.outage.start", "is %v; it is a chance, from 0 to 1", outage.Start)
	case !(outage.End >= 0 && outage.End <= 1):
		return fault.Field("rules.outage.end", "is %v; it is a chance, from 0 to 1", outage.End)
	case m.Plain():
		return nil
	case m.Demand.Continuous():
		return fault.Field(m.firstBeyondPlain(), "%s", needsPeriods)
	case m.Expedite == nil:
		return m.validateReach()
	case m.ExactLeadTimes:
		return fault.Field("expedite", "needs lead times of whole periods")
	}
	second := m.expediteModel()
	if err := second.validateSupply(); err != nil {
		return fault.Under("expedite", err)
	}
	return cmp.Or(m.validateReach(), fault.Under("expedite", second.validateReach()))
}

const needsPeriods = "works only under per-period demand; in place of arrivals and size, " +
	"give the demand of a period, such as {distribution: poisson, mean: 3}"

// validateReach checks that a model that is not plain looks no further ahead than each of its runs has memory for.
func (m *Model) validateReach() error {
	if mean, _ := m.LeadTime.Moments(); mean+m.Rules.OrderDelay > stock.LongLead {
		return stock.LeadTimeBeyondReach(mean + m.Rules.OrderDelay)
	}
	if m.ExactLeadTimes && m.InitialOrders != nil {
		return fault.Field("initial_orders", "need lead times of whole periods in a model that is not plain")
	}
	for i, order := range m.InitialOrders {
		if order.Due > stock.LongLead {
			return fault.Field(fmt.Sprintf("initial_orders.%d.due", i+1),
				"is %v; the limit is %d", order.Due, stock.LongLead)
		}
	}
	return nil
}

// Check returns an input error if the candidate cannot run in the model.
func (m *Model) Check(c *Candidate) error {
	points := m.StockPoints()
	buyers := buyersOf(points)
	if len(c.Others) != len(buyers)-1 {
		return fmt.Errorf("inventory: the model has %d buyers, but the candidate has %d Others", len(buyers),
			len(c.Others))
	}
	for i, buyer := range buyers {
		if err := points[buyer.Point].Model.checkBuyer(c.Of(i)); err != nil {
			return fault.Under(buyer.Field, err)
		}
	}
	return nil
}

func (m *Model) checkBuyer(c *Candidate) error {
	if err := cmp.Or(
		random.CheckNumber("initial_stock", c.InitialStock),
		random.CheckAmount("policy.params.review_period", c.ReviewPeriod),
	); err != nil {
		return err
	}
	if c.InitialStock < 0 && m.Rules.LostSales {
		return fault.Field("initial_stock",
			"is %v; under lost sales there is no backlog, so it must be 0 or more", c.InitialStock)
	}
	if steps := m.Steps(c.ReviewPeriod); steps > MaxSteps {
		return fault.Field("policy.params.review_period",
			"is %v, which makes %.3g steps in one replication; the limit is %d", c.ReviewPeriod, steps, MaxSteps)
	}
	return nil
}

func (m *Model) validateInitialOrders() error {
	if len(m.InitialOrders) > stock.MaxOpenOrders {
		return fault.Field("initial_orders", "has %d entries; the limit is %d",
			len(m.InitialOrders), stock.MaxOpenOrders)
	}
	for i, order := range m.InitialOrders {
		field := fmt.Sprintf("initial_orders.%d.", i+1)
		err := cmp.Or(random.CheckAmount(field+"quantity", order.Quantity), random.CheckAmount(field+"due", order.Due))
		if err != nil {
			return err
		}
		if !m.Demand.Continuous() && order.Due != math.Floor(order.Due) {
			return fault.Field(field+"due", "is %v; under per-period demand it must be a whole number", order.Due)
		}
	}
	return nil
}
