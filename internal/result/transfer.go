package result

// A Transfer is what a depot sends to one location today.
type Transfer struct {
	Item      string  `json:"item"` // the row of the location that gets it
	Product   string  `json:"product"`
	From      string  `json:"from"`
	To        string  `json:"to"`
	Quantity  float64 `json:"quantity"`
	Short     float64 `json:"short,omitempty"` // what the location goes without
	ArrivesOn string  `json:"arrives_on,omitempty"`

	Planned *PlannedItem `json:"-"`
}

// A Move is surplus that one location could give to another, which would spare as much of a purchase. No order counts
// on it.
type Move struct {
	Product  string  `json:"product,omitempty"`
	From     string  `json:"from,omitempty"`
	To       string  `json:"to,omitempty"`
	ToItem   string  `json:"to_item"` // the row of the location that would get it
	Quantity float64 `json:"quantity"`
}

// TransfersOf returns the transfers of some items, with those that a depot cannot make at all.
func TransfersOf(items []PlannedItem) (transfers []Transfer) {
	for i := range items {
		item := &items[i]
		if item.SuppliedBy == "" || item.Today == nil {
			continue
		}
		t := Transfer{
			Item: item.Item, Product: item.Product, From: item.SuppliedBy, To: item.Location, Quantity: item.OrderNow,
			Short: item.Short, ArrivesOn: item.ArrivesOn, Planned: item,
		}
		if t.Quantity+t.Short > 0 {
			transfers = append(transfers, t)
		}
	}
	return transfers
}

// MovesOf returns the moves that some items propose.
func MovesOf(items []PlannedItem) (moves []Move) {
	locations := map[string]string{}
	for _, item := range items {
		if item.Location != "" {
			locations[item.Item] = item.Location
		}
	}
	for _, item := range items {
		if item.Today == nil {
			continue
		}
		for _, move := range item.Moves {
			move.Product, move.From, move.To = item.Product, item.Location, locations[move.ToItem]
			moves = append(moves, move)
		}
	}
	return moves
}
