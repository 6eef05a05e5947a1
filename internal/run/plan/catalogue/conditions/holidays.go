package conditions

import (
	"maps"
	"slices"

	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/drivers"
)

// holidayClosures returns the coming holidays on which a daily history is to be taken as closed: each that was closed
// when it last fell on an open weekday. One that never has is closed if all the others were.
func (f *finder) holidayClosures(holidays *drivers.Events) *drivers.Events {
	closures := &drivers.Events{Drivers: []drivers.Driver{{Name: "closed on holidays", Kind: drivers.Open}}}
	if f.Clock.Period != calendar.Day || f.Seasons.Shutdowns == nil {
		return closures
	}
	wasClosed := map[float64]bool{} // by the holiday's number
	for _, holiday := range holidays.Rows {
		isPast := !holiday.From.Before(f.Clock.Start(0)) && holiday.From.Before(f.Demand.End)
		if isPast && f.Clock.OpenDaysIn(holiday.From, holiday.Until) > 0 {
			wasClosed[holiday.Values[0]] = slices.Contains(f.Seasons.Shutdowns, f.Clock.Index(holiday.From))
		}
	}
	allWere := len(wasClosed) > 0 && !slices.Contains(slices.Collect(maps.Values(wasClosed)), false)
	for _, holiday := range holidays.Rows {
		if (allWere || wasClosed[holiday.Values[0]]) && !holiday.From.Before(f.Demand.End) {
			holiday.Values = []float64{0}
			closures.Rows = append(closures.Rows, holiday)
		}
	}
	return closures
}

// hasOpenDriver reports whether the user has said which days are open.
func (f *finder) hasOpenDriver() bool {
	isOpen := func(d drivers.Driver) bool { return d.Kind == drivers.Open }
	return slices.ContainsFunc(f.Demand.Drivers, isOpen) ||
		f.Events != nil && slices.ContainsFunc(f.Events.Drivers, isOpen)
}
