package choices

import (
	"cmp"
	"container/heap"

	"github.com/restock-sim/restock/internal/result"
)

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

// ration hands out the lines' own quantities again, as far as there is room, and cuts the rest for a cause. A line
// starts from what it is assured of.
func (h handout) ration(lines []*Line, assured map[*Line]float64, cause result.Limit) {
	const strides = 100
	wanted := map[*Line]float64{}
	for _, line := range lines {
		wanted[line] = line.Quantity
		line.Quantity = assured[line]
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
