package planview

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/restock-sim/restock/internal/output/format"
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
