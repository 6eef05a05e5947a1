package planview

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/render"
	"github.com/restock-sim/restock/internal/result"
)

// A Card is one supplier's order of today, for the buyer to change and to place.
type Card struct {
	Supplier string     `json:"supplier"`
	Lines    []CardLine `json:"lines"`
	Ordered  int        `json:"ordered"` // the lines with a quantity
	Total    string     `json:"total"`
	Facts    []string   `json:"facts"`
	Doubt    string     `json:"doubt"`
	Filled   float64    `json:"filled"` // the share of the trucks or else of the minimum, or 0 without either
}

// A CardLine is an item that the plan or the buyer orders.
type CardLine struct {
	Item        string   `json:"item"`
	Description string   `json:"description"`
	Quantity    float64  `json:"quantity"`
	Proposed    *float64 `json:"proposed"` // if the quantity is the buyer's own
	Pack        float64  `json:"pack"`
	Value       string   `json:"value"`
	Free        string   `json:"free"`
	OnOrder     string   `json:"onOrder"`
	RunsOut     string   `json:"runsOut"`
	TooLate     bool     `json:"tooLate"`
	Remarks     string   `json:"remarks"`
	Doubt       string   `json:"doubt"`
}

// Cards returns today's orders, the most urgent first. A line that the buyer has set to 0 stays on its card.
func Cards(r *result.Plan) []*Card {
	cards := []*Card{}
	of := map[string]*Card{}
	shown := withStock(r, func(today *result.Today) bool { return today.OrderNow > 0 || today.Proposed != nil })
	shown = slices.DeleteFunc(shown, func(item result.PlannedItem) bool { return item.SuppliedBy != "" })
	for _, item := range shown {
		if of[item.Supplier] == nil {
			of[item.Supplier] = &Card{Supplier: item.Supplier}
			cards = append(cards, of[item.Supplier])
		}
		of[item.Supplier].Lines = append(of[item.Supplier].Lines, cardLine(item))
	}
	for _, order := range r.Purchases(shown) {
		of[order.Supplier].sumUp(order)
	}
	return cards
}

func cardLine(item result.PlannedItem) CardLine {
	line := CardLine{
		Item: item.Item, Description: item.Description, Quantity: item.OrderNow, Proposed: item.Proposed,
		Pack: item.PackSize, Value: format.MoneyOrBlank(item.OrderValue), Free: format.Number(item.Free()),
		OnOrder: format.Number(item.OnOrder),
		RunsOut: runsOut(item.Today), TooLate: item.TooLate, Doubt: DoubtOnOrder(item),
	}
	var remarks []string
	if item.Reason != nil && item.Reason.TopUp > 0 && item.Proposed == nil {
		remarks = append(remarks, format.Number(item.Reason.TopUp)+" of it fills the order")
	}
	if item.Hurry != nil {
		remarks = append(remarks, "or instead "+hurry(item.Today))
	}
	line.Remarks = strings.Join(append(remarks, item.Exceptions...), "; ")
	return line
}

// farFactor is how many times more or less than the plan's an order is, to be taken for a slip.
const farFactor = 2

// DoubtOnOrder says what looks wrong with the buyer's own quantity, if anything.
func DoubtOnOrder(item result.PlannedItem) string {
	if !isOverridden(item) || item.OrderNow == 0 {
		return ""
	}
	var doubts []string
	quantity, proposed := item.OrderNow, *item.Proposed
	if packs := result.Round(quantity / cmp.Or(item.PackSize, quantity)); packs != math.Round(packs) {
		doubts = append(doubts, fmt.Sprintf("This breaks a pack of %s; the next whole one is %s.",
			format.Number(item.PackSize), format.Number(math.Ceil(packs)*item.PackSize)))
	}
	if quantity < item.MinOrder {
		doubts = append(doubts, "The smallest order is "+format.Number(item.MinOrder)+".")
	}
	if proposed > 0 && max(quantity/proposed, proposed/quantity) > farFactor {
		doubts = append(doubts, "This is far from the plan's "+format.Number(proposed)+".")
	}
	return strings.Join(doubts, " ")
}

func (c *Card) sumUp(order result.PurchaseOrder) {
	c.Ordered = len(order.Lines)
	c.Total = format.MoneyOrBlank(order.Value)
	if minimum := order.Terms.MinimumValue; minimum > 0 {
		c.Facts = append(c.Facts, "minimum "+format.Money(minimum))
		c.Filled = min(1, orZero(order.Value)/minimum)
		if lacking := result.Round(minimum - orZero(order.Value)); lacking > 0 {
			c.Doubt = "This is " + format.Money(lacking) + " below the supplier's minimum."
		}
	}
	if order.Trucks > 0 {
		c.Filled = order.Trucks / order.Terms.WholeTrucks(order.Load)
	}
	if load := loadOf(order); load != "" {
		c.Facts = append(c.Facts, load)
	}
	if order.Freight > 0 {
		c.Facts = append(c.Facts, "freight "+format.Money(order.Freight))
	}
	if order.Unpriced > 0 && order.Value != nil {
		c.Facts = append(c.Facts, items(order.Unpriced)+" without a price")
	}
	if order.ArrivesOn != "" {
		c.Facts = append(c.Facts, "arrives by "+order.ArrivesOn)
	}
}

// Attention returns what a buyer should look at after today's orders.
func Attention(r *result.Plan, to Audience) render.Document {
	if r.Today == "" {
		return withoutEmpty(render.Document{exceptions(r, to)})
	}
	return withoutEmpty(append(transfers(r, to),
		heldBack(r, to), spendLimit(r, to), tooLate(r, to), exceptions(r, to), Review(r, to), surplus(r, to)))
}

// Evidence returns one sentence on how good a plan is, and the sections behind it.
func Evidence(r *result.Plan, to Audience) (string, render.Document) {
	document := withoutEmpty(render.Document{
		backtest(r, to), totals(r, to), overall(r, to), againstCurrent(r, to), driverEffects(r, to),
	})
	b := r.Backtest
	if b == nil || b.Items == 0 {
		return "The plan expects to serve " + format.Percent(r.Total.FillRate) + " at once, untested.", document
	}
	sentence := fmt.Sprintf("Tried on the last %s %ss, this way of ordering served %s of demand at once",
		format.Count(b.Periods), r.Period, format.Percent(b.Plan.FillRate))
	if at := slices.IndexFunc(b.Opponents, func(o result.Opponent) bool { return o.Name == b.Strongest }); at >= 0 {
		best := b.Opponents[at]
		sentence += ", and cost " + lessOrMore(b.Plan.Cost, cmp.Or(best.AtEqualService, &best.Outcome).Cost) +
			" than the best of the usual methods"
		if best.AtEqualService != nil {
			sentence += " would to serve as much"
		}
	}
	return sentence + ".", document
}

// OrderSum returns the terms that add up to an item's order, and last the order. It is nil if there is no reason.
func OrderSum(item result.PlannedItem) (terms [][2]string) {
	if item.Today == nil || item.Reason == nil {
		return nil
	}
	r := item.Reason
	until := cmp.Or(r.UntilDate, "the next delivery")
	for i, term := range []amount{
		{r.Forecast, "demand until " + until}, {r.Safety, "safety stock"}, {-r.Free, "free stock"},
		{-r.Arriving, "open orders that come by then"}, {r.CustomerOrders, "customers' orders"},
		{r.Expiring, "stock that expires"}, {-r.Lost, "sales that are lost before the delivery"},
		{max(0, r.Lost-r.Need()), "more than enough"}, {r.Policy, "to order less often"}, {-r.Cut, string(r.Limit)},
		{r.Rounding, "packs and minimum"}, {r.TopUp, "to fill the supplier's order"},
		{item.OrderNow - ownOrder(item), "your change"},
	} {
		const alwaysShown = 4
		figure := format.Number(result.Round(term.quantity))
		if figure != "0" || i < alwaysShown {
			terms = append(terms, [2]string{term.words, figure})
		}
	}
	return append(terms, [2]string{"order", format.Number(item.OrderNow)})
}
