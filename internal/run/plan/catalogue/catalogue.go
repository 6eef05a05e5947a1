// Package catalogue is the stage of a plan that puts its tables together into items, suppliers and a calendar. No file
// or column is known past it.
package catalogue

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/drivers"
	"github.com/restock-sim/restock/internal/input/itemkey"
	"github.com/restock-sim/restock/internal/input/question"
	"github.com/restock-sim/restock/internal/input/scenario"
	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/catalogue/conditions"
	"github.com/restock-sim/restock/internal/run/plan/tables"
)

// Terms are what holds for every item that has no figure of its own.
type Terms struct {
	Defaults           scenario.Defaults
	HoldingRate        *float64           // a share of the price, a year, for the items without a holding cost
	LeadTime, Review   *calendar.Duration // the defaults, with their units
	Today              time.Time          // zero unless it is given
	MissingStockIsZero bool
	Holidays           drivers.Country
	Goals              Goals
	Holdout            int // the last periods, which only the backtest sees
}

// A Catalogue is all that is to be planned.
type Catalogue struct {
	Terms
	Source   string // the name of the history, for messages
	Calendar Calendar
	Items    []*Item          // in the order of the history, with those that are unfit to plan
	Unsold   []result.Skipped // the items of the list that the history lacks
	HasStock bool             // some table gives some item's stock, so the plan says what to order

	Warnings []string // what looks wrong in the tables as a whole
	Notes    []string // what the plan takes for granted
}

// Goals are what is asked of a catalogue as a whole. Each is 0 unless it is given.
type Goals struct {
	FillRate               float64
	ByValue                bool // service counts money in place of units
	StockLimit, SpendLimit float64
}

// SetLevels reports whether the goals have a say in the items' levels.
func (g Goals) SetLevels() bool { return g.FillRate > 0 || g.StockLimit > 0 }

// A Group is the items that must be decided together. It is the unit of work that is shared out and stored.
type Group struct{ Items []*Item }

// A builder makes a catalogue of some tables.
type builder struct {
	*tables.Tables
	Terms
	joined
	passing
	network
	calendar   Calendar
	suppliers  map[string]*Supplier
	models     models
	conditions conditions.Found
}

// New puts the tables together, and may change them. If no item can be planned, it returns an input error that says
// what is lacking.
func New(given *tables.Tables, terms Terms) (*Catalogue, error) {
	if periods := len(given.Demand.Labels); terms.Holdout < 0 || terms.Holdout >= periods {
		return nil, fault.At("--holdout", "is %d, but the history has %d periods; leave some to plan from",
			terms.Holdout, periods)
	}
	days, err := calendarOf(given.Demand, terms.Today)
	if err != nil {
		return nil, err
	}
	b := &builder{Tables: given, Terms: terms, calendar: days, suppliers: map[string]*Supplier{}, models: models{}}
	b.readSuppliers()
	if err := b.readLocations(); err != nil {
		return nil, err
	}
	if err := b.join(); err != nil {
		return nil, err
	}
	b.passOn()
	b.conditions, err = conditions.Find(conditions.Given{
		Demand: b.Demand, Events: b.Events, Holidays: b.Holidays, Clock: days.Clock, Seasons: days.Seasons(),
		Category: func(place int) string { return b.attributes(place).Category }, Sources: b.sourcesOf,
	})
	if err != nil {
		return nil, err
	}
	b.calendar.drivers = b.conditions.Drivers
	b.sumUp()
	c := &Catalogue{Terms: terms, Source: given.Demand.Account.Path, Calendar: b.calendar, HasStock: b.hasStock}
	for place, series := range given.Demand.Items {
		item, err := b.withOffers(place)
		if err != nil {
			item = unfit(series.Name, err)
		}
		c.Items = append(c.Items, item)
	}
	b.linkDepots(c.Items)
	if len(c.Items) > 0 && len(c.Fit()) == 0 {
		return nil, b.withDoubts(c.nothingFit())
	}
	for _, item := range c.Items {
		item.shareTerms()
	}
	if err := c.checkGoals(); err != nil {
		return nil, err
	}
	c.Unsold = b.unsold()
	c.Warnings = append(b.warnings(c.Fit()), b.conditions.Warnings...)
	c.Notes = c.notes()
	return c, nil
}

// checkGoals refuses a goal in money where no item has a price.
func (c *Catalogue) checkGoals() error {
	goals := c.Goals
	isInMoney := goals.ByValue || goals.StockLimit > 0 || goals.SpendLimit > 0
	if isInMoney && !slices.ContainsFunc(c.Items, func(item *Item) bool { return item.UnitValue() > 0 }) {
		return question.About("", "a limit, or service by value, needs the items' prices").
			Offer(question.Supply("items").Worded(`give a column "price" in %s`))
	}
	if goals.SpendLimit > 0 && !c.HasStock {
		return question.About("--spend-limit", "limits today's orders, and there are none without today's stock").
			Offer(question.Supply("stock"))
	}
	return nil
}

func (c *Catalogue) nothingFit() error {
	for _, item := range c.Items {
		if needs, ok := errors.AsType[missingInputs](item.Unfit); ok {
			return unplannable{item.Name, needs}
		}
	}
	return NothingPlanned(result.Skipped{Item: c.Items[0].Name, Reason: c.Items[0].Unfit.Error()})
}

// NothingPlanned returns the error of a plan that has skipped every item.
func NothingPlanned(first result.Skipped) error {
	return fault.At("no item can be planned", "for the first, %q: %s", first.Item, first.Reason)
}

// Fit returns the items that are fit to plan.
func (c *Catalogue) Fit() (fit []*Item) {
	for _, item := range c.Items {
		if item.Unfit == nil {
			fit = append(fit, item)
		}
	}
	return fit
}

// Groups returns the items that are fit to plan, each in the group that it is decided with: that of its supplier,
// if that has terms for an order as a whole, and that of its depot. A depot comes before those that it supplies.
func (c *Catalogue) Groups() (groups []Group) {
	places := map[*Supplier]int{}
	below := c.byDepot()
	for _, item := range below[""] {
		place, isKnown := places[item.Supplier]
		if !isKnown {
			place = len(groups)
			groups = append(groups, Group{})
		}
		if item.Supplier != nil && item.Terms != (result.Terms{}) {
			places[item.Supplier] = place
		}
		groups[place].Items = append(groups[place].Items, withAllBelow(item, below)...)
	}
	return groups
}

// Rows returns the most rows that the plan can have.
func (c *Catalogue) Rows() int { return len(c.Items) + len(c.Unsold) }

// Item returns the item of a name that a user has typed, or an input error if it cannot be planned. A product's name
// stands for the depot that buys it.
func (c *Catalogue) Item(name string) (*Item, error) {
	names := make([]string, len(c.Items))
	for i, item := range c.Items {
		names[i] = item.Name
	}
	isItsDepot := func(item *Item) bool { return item.IsDepot && item.Depot == "" && item.Product == name }
	if at := slices.IndexFunc(c.Items, isItsDepot); at >= 0 {
		return c.Items[at], nil
	}
	at, err := itemkey.LookUp(c.Source, name, names)
	if err != nil {
		return nil, err
	}
	if item := c.Items[at]; item.Unfit != nil {
		return nil, fault.Field("", "%q cannot be planned: %v", item.Name, item.Unfit)
	}
	return c.Items[at], nil
}

// unsold returns the items of the list that the history lacks. A code may have lost its leading zeros
// in one of the files, so they are reported rather than taken to have no demand.
func (b *builder) unsold() (skipped []result.Skipped) {
	if len(b.listed.Unused) == 0 {
		return nil
	}
	codes := map[string]string{}
	for _, series := range b.Demand.Items {
		codes[withoutZeros(series.Name)] = series.Name
	}
	for _, name := range b.listed.Unused {
		mend := "if it does not sell, order nothing"
		if like, ok := codes[withoutZeros(name)]; ok {
			mend = fmt.Sprintf("that has %q, so make the codes the same", like)
		}
		reason := "it is in the item list, but not in the demand history; " + mend
		skipped = append(skipped, result.Skipped{Item: name, Reason: reason})
	}
	return skipped
}
