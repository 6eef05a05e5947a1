package serve

import (
	"cmp"
	"net/http"
	"slices"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/output/format"
	"github.com/restock-sim/restock/internal/output/planview"
	"github.com/restock-sim/restock/internal/result"
)

// A card is a supplier's order, with the number that it has got if it has been placed from this plan.
type card struct {
	*planview.Card
	Placed string `json:"placed"`
}

func (v view) cards() []card {
	cards := []card{}
	run, err := v.RunIn(v.ledger)
	for _, own := range planview.Cards(v.output.Plan) {
		c := card{Card: own}
		if err == nil {
			c.Placed = cmp.Or(v.ledger.PlacedSince(run, own.Supplier), &result.PlacedOrder{}).Number
		}
		cards = append(cards, c)
	}
	return cards
}

type ownQuantity struct {
	Item     string
	Quantity *float64
}

// override replaces an item's order, and returns its card with that line alone. Without a quantity, it brings back the
// plan's own.
func (s *session) override(r *http.Request, asked ownQuantity) (any, error) {
	before, err := s.view(r)
	if err != nil {
		return nil, err
	}
	if err := s.current().Override(r.Context(), before.Planned, asked.Item, asked.Quantity); err != nil {
		return nil, err
	}
	after, err := before.viewIn(r.Context(), s.current().Project)
	if err != nil {
		return nil, err
	}
	answer := map[string]any{"version": after.version(after.ledger)}
	isAsked := func(line planview.CardLine) bool { return line.Item == asked.Item }
	for _, c := range after.cards() {
		if at := slices.IndexFunc(c.Lines, isAsked); at >= 0 {
			c.Lines = c.Lines[at : at+1]
			answer["card"] = c
		}
	}
	return answer, nil
}

func (s *session) placeOrder(r *http.Request, asked struct{ Supplier string }) (any, error) {
	shown, err := s.view(r)
	if err != nil {
		return nil, err
	}
	desk := s.current()
	if err := shown.checkFresh(desk.Project, shown.ledger); err != nil {
		return nil, err
	}
	_, _, err = desk.Place(r.Context(), shown.Planned, asked.Supplier)
	return nil, err
}

// listOrders returns the placed orders, the latest first.
func (s *session) listOrders(r *http.Request) (any, error) {
	ledger, err := s.current().Ledger(r.Context())
	if err != nil {
		return nil, err
	}
	orders := []map[string]any{}
	for _, order := range slices.Backward(ledger.Orders) {
		orders = append(orders, map[string]any{
			"number": order.Number, "supplier": order.Supplier, "placed": order.PlacedOn, "due": order.Due(),
			"items": len(order.Lines), "value": format.MoneyOrBlank(order.Value()), "standing": order.Standing(),
		})
	}
	return orders, nil
}

type orderChange struct {
	Number, Due string
	Closed      result.Standing
}

// changeOrder closes a placed order, or gives it a new day.
func (s *session) changeOrder(r *http.Request, asked orderChange) (any, error) {
	switch asked.Closed {
	case "":
		return nil, s.current().Expect(r.Context(), asked.Number, asked.Due)
	case result.Cancelled, result.Received:
		return nil, s.current().CloseOrders(r.Context(), asked.Closed, asked.Number)
	}
	return nil, fault.Field("", "an order cannot be marked as %q", asked.Closed)
}
