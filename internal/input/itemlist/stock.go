package itemlist

import (
	"cmp"
	"time"
)

// A Batch is stock on hand that can be sold until the end of a day.
type Batch struct {
	Quantity float64
	Expires  time.Time
}

// stock is what is on hand, on order, owed and reserved.
type stock [4]*float64

func (a *Attributes) stock() stock { return stock{a.OnHand, a.OnOrder, a.Backlog, a.Reserved} }

func (a *Attributes) setStock(s stock) {
	a.OnHand = s[0]
	a.OnOrder = s[1]
	a.Backlog = s[2]
	a.Reserved = s[3]
}

// sum adds two figures, of which either may be absent.
func sum(a, b *float64) *float64 {
	if a == nil || b == nil {
		return cmp.Or(a, b)
	}
	return new(*a + *b)
}

// settleStock turns a row's available stock into what is on hand and reserved, and its date of expiry into a batch.
func (item *Item) settleStock() {
	none := new(0.0)
	owed := *cmp.Or(item.Backlog, none)
	reserved := *cmp.Or(item.Reserved, none)
	switch {
	case item.available == nil:
	case item.OnHand == nil:
		item.OnHand = new(*item.available + reserved)
	default:
		item.Reserved = new(max(reserved, *item.OnHand-*item.available-owed))
	}
	if !item.expires.IsZero() && item.OnHand != nil && *item.OnHand > 0 {
		item.Batches = []Batch{{*item.OnHand, item.expires}}
	}
	item.available = nil
	item.expires = time.Time{}
}
