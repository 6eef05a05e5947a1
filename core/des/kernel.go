// Package des is a generic discrete-event kernel: a clock and a list of future events.
//
// The model owns the loop. It takes the next event, handles it and schedules more, so it can stop
// after any event and resume later, with no goroutine or callback.
//
// Events come out by time. At equal times the lower priority comes first, and at equal priorities
// the one that was scheduled first.
package des

import "fmt"

// A Priority orders the events of one instant: lower comes first.
type Priority uint8

// A Kernel holds the future events of one run. The zero value is an empty kernel at time 0.
//
// Events are stored by value, so the kernel allocates only when more are pending than ever before.
type Kernel[Event any] struct {
	now       float64
	scheduled uint64
	heap      []entry[Event]
}

// priorityShift puts a priority into the top byte of a rank, so that one comparison settles a tie.
const priorityShift = 56

type entry[Event any] struct {
	time  float64
	rank  uint64 // the priority in the top byte, the count of earlier events below it
	event Event
}

func (e *entry[Event]) before(other *entry[Event]) bool {
	return e.time < other.time || e.time == other.time && e.rank < other.rank
}

// Now returns the time of the event that Next last returned.
func (k *Kernel[Event]) Now() float64 { return k.now }

// Schedule adds an event. A time in the past, or NaN, is a bug in the model and panics.
func (k *Kernel[Event]) Schedule(time float64, priority Priority, event Event) {
	if !(time >= k.now) {
		panic(fmt.Sprintf("des: an event is scheduled at %v, but the clock stands at %v", time, k.now))
	}
	added := entry[Event]{time, uint64(priority)<<priorityShift | k.scheduled, event}
	k.scheduled++
	k.heap = append(k.heap, added)
	heap := k.heap
	hole := len(heap) - 1
	for hole > 0 {
		parent := (hole - 1) / 2
		if !added.before(&heap[parent]) {
			break
		}
		heap[hole] = heap[parent]
		hole = parent
	}
	heap[hole] = added
}

// Peek returns the next event and its time, and leaves both the event and the clock where they are.
func (k *Kernel[Event]) Peek() (event Event, time float64, ok bool) {
	if len(k.heap) == 0 {
		return event, 0, false
	}
	return k.heap[0].event, k.heap[0].time, true
}

// Next removes the next event and moves the clock to it. It reports false when none is left.
func (k *Kernel[Event]) Next() (event Event, ok bool) {
	heap := k.heap
	size := len(heap) - 1
	if size < 0 {
		return event, false
	}
	event = heap[0].event
	k.now = heap[0].time
	last := &heap[size]
	hole := 0
	for child := 1; child < size; child = 2*hole + 1 {
		if child+1 < size && heap[child+1].before(&heap[child]) {
			child++
		}
		if !heap[child].before(last) {
			break
		}
		heap[hole] = heap[child]
		hole = child
	}
	heap[hole] = *last
	*last = entry[Event]{} // lets go of whatever the event points to
	k.heap = heap[:size]
	return event, true
}
