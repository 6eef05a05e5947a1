package forecasts

import "testing"

// BenchmarkAPlansForecasts learns a pool of daily items and forecasts each.
func BenchmarkAPlansForecasts(b *testing.B) {
	all := catalogue(20, 1000, func(item, t int) float64 { return float64(1 + item + t%7) })
	calendar := Calendar{PeriodsInWeek: 7, PeriodsInYear: 365.25}
	for b.Loop() {
		pool, err := Learn(b.Context(), calendar, all, 1, func(int) {})
		if err != nil {
			b.Fatal(err)
		}
		for _, series := range all {
			today(pool, series)
		}
	}
}
