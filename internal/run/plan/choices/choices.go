// Package choices is the stage of a plan that decides across items: a supplier's order, an item's supplier, and a
// catalogue's target or limit. With none of these, each item takes its own best.
package choices

import (
	"cmp"
	"container/heap"
	"math"

	"github.com/restock-sim/restock/internal/result"
	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/options"
)

// A Line is one item's part in the choice of an order.
type Line struct {
	Item *catalogue.Item
	// Costing has the time until the next order that could be placed as its review period, and Usual the time that the
	// levels are for. Only a choice across items needs them.
	Costing, Usual options.Costing
	Floor, UpTo    float64
	Position       float64 // the stock that counts until that next order arrives
	Most           float64 // that could be sold in good time
	WholeUnits     bool
	Wanted         float64 // by its policy

	Quantity float64      // the choice
	TopUp    float64      // the part of it that only fills the order
	Cut      float64      // what it falls short of the wanted quantity by, in the supplier's packs
	Limit    result.Limit // the cause of that
}

// Accept gives a line what its policy wants, as its supplier's minimum and packs allow.
func (l *Line) Accept() {
	l.Quantity, l.TopUp, l.Cut, l.Limit = 0, 0, 0, ""
	if l.Wanted <= 0 {
		return
	}
	wanted := l.Wanted
	if l.WholeUnits {
		wanted = math.Ceil(result.Round(wanted))
	}
	l.Quantity = result.Round(l.Item.Model.Rules.Accepted(wanted))
	for _, b := range l.Item.Breaks {
		larger := result.Round(l.Item.Model.Rules.Accepted(b.From))
		if larger > l.Quantity && larger*b.Price <= l.Quantity*l.Item.PriceOf(l.Quantity) {
			l.Quantity = larger // which costs no more in all
		}
	}
}

// CutTo lowers a line's quantity for a cause, its top-up first.
func (l *Line) CutTo(quantity float64, cause result.Limit) {
	less := l.Quantity - quantity
	if less <= 0 {
		return
	}
	l.Quantity = quantity
	if less > l.TopUp {
		l.Cut += less - l.TopUp
		l.Limit = cause
	}
	l.TopUp = max(0, l.TopUp-less)
}

// step returns the most, up to some quantity, that the supplier's minimum and packs let a line rise by, and the least
// that they do.
func (l *Line) step(quantity float64) (step, least float64) {
	rules := l.Item.Model.Rules
	grain := rules.PackSize
	if grain == 0 && l.WholeUnits {
		grain = 1
	}
	if grain == 0 {
		const finest = 1e-3 // of a unit that can be split
		grain = finest
	}
	least = grain
	if l.Quantity == 0 {
		least = grain * max(1, math.Ceil(rules.MinOrder/grain-result.RoundingError))
	}
	return max(least, grain*math.Floor(quantity/grain+result.RoundingError)), least
}

// A handout shares something out among some lines, in steps, each to the line that gains most by it.
type handout struct {
	gain    func(l *Line, more float64) float64 // of each unit of a step
	stride  func(*Line) float64                 // about how much a step should be
	allowed func(*Line) float64                 // how much more the line can still get
	given   func(l *Line, more float64)
}

// run raises the lines' quantities until none is allowed its least step. Ties go to the earlier line.
func (h handout) run(lines []*Line) {
	queue := &claims{}
	enter := func(place int) {
		step, _ := lines[place].step(h.stride(lines[place]))
		heap.Push(queue, claim{place, h.gain(lines[place], step)})
	}
	for place := range lines {
		enter(place)
	}
	for queue.Len() > 0 {
		place := heap.Pop(queue).(claim).place
		line := lines[place]
		allowed := h.allowed(line)
		if step, least := line.step(min(h.stride(line), allowed)); least <= allowed*(1+result.RoundingError) {
			line.Quantity += step
			h.given(line, step)
			enter(place)
		}
	}
	for _, line := range lines {
		line.Quantity = result.Round(line.Quantity)
	}
}

// ration hands out the lines' own quantities again, as far as there is room, and cuts the rest for a cause.
func (h handout) ration(lines []*Line, cause result.Limit) {
	const strides = 100
	wanted := map[*Line]float64{}
	for _, line := range lines {
		wanted[line] = line.Quantity
		line.Quantity = 0
	}
	room := h.allowed
	h.allowed = func(l *Line) float64 { return min(room(l), wanted[l]-l.Quantity) }
	h.stride = func(l *Line) float64 { return wanted[l] / strides }
	h.run(lines)
	for _, line := range lines {
		granted := line.Quantity
		line.Quantity = wanted[line]
		if granted < wanted[line]*(1-result.RoundingError) {
			line.CutTo(granted, cause)
		}
	}
}

type claim struct {
	place int
	gain  float64
}

// claims are a heap with the greatest gain on top.
type claims []claim

func (c claims) Len() int      { return len(c) }
func (c claims) Swap(i, j int) { c[i], c[j] = c[j], c[i] }
func (c *claims) Push(x any)   { *c = append(*c, x.(claim)) }

func (c claims) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(c[j].gain, c[i].gain), cmp.Compare(c[i].place, c[j].place)) < 0
}

func (c *claims) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}
