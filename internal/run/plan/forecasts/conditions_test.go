package forecasts

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/restock-sim/restock/internal/run/plan/forecasts/effects"
)

func daily() Calendar { return Calendar{PeriodsInWeek: 7, PeriodsInYear: 365.25} }

// soldOut cuts the sales at the size of a shelf, and marks the periods that reach it.
func soldOut(all []Series, shelf float64) []Series {
	for i, series := range all {
		for period, demand := range series.Demand {
			if demand >= shelf {
				series.Demand[period] = shelf
				all[i].Stockouts = append(all[i].Stockouts, effects.Stockout{Period: period})
			}
		}
	}
	return all
}

func TestASoldOutPeriodIsALowerBound(t *testing.T) {
	for _, shelf := range []float64{17, 11, 9} {
		all := soldOut(catalogue(30, 150, func(int, int) float64 { return 10 }), shelf)
		pool := learn(t, daily(), all)
		var means, sds moments
		for _, series := range all {
			forecast := today(pool, series).Forecasts[0]
			means.add(forecast.Mean(2) / 2)
			sds.add(forecast.SD(2) / math.Sqrt(20))
		}
		if math.Abs(means.mean()-10) > 0.5 || means.variance() > 1 || math.Abs(sds.mean()-1) > 0.3 {
			t.Errorf("with a shelf of %v it forecasts %.2f a day, with %.2f times Poisson's error",
				shelf, means.mean(), sds.mean())
		}
	}
}

func TestAnItemThatAlwaysSellsOutDoesNotRunAway(t *testing.T) {
	all := soldOut(catalogue(3, 700, func(int, int) float64 { return 100 }), 10)
	if mean := today(learn(t, daily(), all), all[0]).Forecasts[0].Mean(1); mean < 11 || mean > 30 {
		t.Errorf("it sells its 10 every day, and is forecast %v", mean)
	}
}

func TestAPeriodPartlyInStockIsScaledUp(t *testing.T) {
	all := catalogue(1, 36, func(_, t int) float64 { return []float64{3000, 1200}[t/24] })
	for period := 24; period < 36; period++ {
		all[0].Stockouts = append(all[0].Stockouts, effects.Stockout{Period: period, InStock: 0.4})
	}
	check(t, monthly(), all, func(int, int) float64 { return 3000 }, 0.04)
}

func promoting(calendar Calendar) Calendar {
	calendar.Drivers = []effects.Driver{{Name: "promo", Kind: effects.Flag}}
	return calendar
}

// flagged gives each item a flag, for some periods beyond its history too.
func flagged(all []Series, isOn func(item, t int) bool) []Series {
	for i := range all {
		var track effects.Track
		for t := range len(all[i].Demand) + 10 {
			if isOn(i, t) {
				track.Periods = append(track.Periods, t)
				track.Values = append(track.Values, 1)
			}
		}
		all[i].Tracks = []effects.Track{track}
	}
	return all
}

func lifted(base float64, lift func(item int) float64, isOn func(item, t int) bool) func(item, t int) float64 {
	return func(item, t int) float64 {
		if isOn(item, t) {
			return base * lift(item)
		}
		return base
	}
}

func TestAFirstPromotionBorrowsFromItsGroup(t *testing.T) {
	isOn := func(item, t int) bool { return item == 0 && t == 82 || item > 0 && (t+item)%11 == 0 }
	mean := lifted(200, func(item int) float64 { return []float64{4, 1.5}[item%2] }, isOn)
	all := flagged(catalogue(20, 80, mean), isOn)
	for i := range all {
		all[i].Group = []string{"crisps", "salt"}[i%2]
	}
	check(t, promoting(weekly()), all, mean, 0.1)
}

func TestAPromotionOnSaturdaysIsNotCreditedWithTheSaturday(t *testing.T) {
	isOn := func(_, t int) bool { return t%21 == 5 }
	mean := func(item, t int) float64 {
		return lifted(100, func(int) float64 { return 2 }, isOn)(item, t) * []float64{1, 1, 1, 1, 1, 3, 1}[t%7]
	}
	all := flagged(catalogue(4, 168, mean), isOn)
	check(t, promoting(daily()), all, mean, 0.1)
	effect := today(learn(t, promoting(daily()), all), all[0]).Findings.Effects[0]
	if math.Abs(effect.During-2) > 0.15 {
		t.Errorf("the effect is %+v", effect)
	}
}

func TestThePeriodsBeforeAndAfterAPromotion(t *testing.T) {
	isOn := func(item, t int) bool { return (t+item)%10 == 3 }
	mean := func(item, t int) float64 { return []float64{500, 500, 400, 1500, 250, 500}[min((t+item)%10, 5)] }
	check(t, promoting(weekly()), flagged(catalogue(10, 80, mean), isOn), mean, 0.08)
}

func TestAPriceHasItsElasticity(t *testing.T) {
	cut := func(item, t int) float64 { return -math.Log([]float64{1, 1, 0.9, 1, 1, 0.6, 1, 1.1}[(t+item)*3%8]) }
	mean := func(item, t int) float64 { return 300 * math.Exp(2*cut(item, t)) }
	all := catalogue(8, 60, mean)
	for i := range all {
		all[i].Tracks = make([]effects.Track, 1)
		for period := range 70 {
			all[i].Tracks[0].Periods = append(all[i].Tracks[0].Periods, period)
			all[i].Tracks[0].Values = append(all[i].Tracks[0].Values, cut(i, period))
		}
	}
	calendar := weekly()
	calendar.Drivers = []effects.Driver{{Name: "price", Kind: effects.Price}}
	check(t, calendar, all, mean, 0.08)
	if effect := today(learn(t, calendar, all), all[0]).Findings.Effects[0]; math.Abs(effect.During-1/0.81) > 0.02 {
		t.Errorf("a cut of a tenth gives %+v", effect)
	}
}

func TestADriverThatDoesNothingDoesNoHarm(t *testing.T) {
	for _, items := range []int{1, 30} {
		all := catalogue(items, 120, func(int, int) float64 { return 20 })
		squaredError := func(calendar Calendar) (sum float64) {
			pool := learn(t, calendar, all)
			for _, series := range all {
				for ahead, forecast := range pool.Forecast(series, 40, 2).Forecasts[:80] {
					sum += math.Pow(series.Demand[40+ahead]-forecast.Demand[0], 2)
				}
			}
			return sum
		}
		plain := squaredError(weekly())
		rng := rand.New(rand.NewPCG(2, 0))
		flagged(all, func(int, int) bool { return rng.IntN(6) == 0 })
		if with := squaredError(promoting(weekly())); with > plain*(1.005+0.04/float64(items)) {
			t.Errorf("on %d items the squared error rises from %.0f to %.0f", items, plain, with)
		}
	}
}

func TestTheErrorGrowsWithTheLift(t *testing.T) {
	isOn := func(item, t int) bool { return (t+item)%12 < 2 }
	all := flagged(catalogue(12, 84, lifted(100, func(int) float64 { return 4 }, isOn)), isOn)
	pool := learn(t, promoting(weekly()), all)
	promoted, plain := today(pool, all[0]).Forecasts[0].SD(2), today(pool, all[6]).Forecasts[0].SD(2)
	if promoted < 2*plain || promoted > 4*plain {
		t.Errorf("the error is %.1f with four times the demand, and %.1f without", promoted, plain)
	}
}

func TestAPeriodThatIsClosedHasNoDemandAndTeachesNothing(t *testing.T) {
	calendar := weekly()
	calendar.Drivers = []effects.Driver{{Name: "open", Kind: effects.Closure}}
	series := Series{Demand: slices.Repeat([]float64{70}, 30), Cover: 2}
	series.Tracks = []effects.Track{{Periods: []int{27, 28, 31, 32}, Values: []float64{1, 0.5, 1, 0.2}}}
	series.Demand[27], series.Demand[28] = 0, 35
	year := today(learn(t, calendar, []Series{series}), series).Findings.Year
	for ahead, want := range []float64{70, 0, 56, 70} {
		if math.Abs(year[ahead]-want) > 0.5 {
			t.Fatalf("the forecast is %.1f", year[:4])
		}
	}
}

func TestEffectsKnowOnlyThePastOnAnyNumberOfCores(t *testing.T) {
	all := soldOut(flagged(mixed(30), func(item, t int) bool { return t > 8 && (t+item)%7 == 0 }), 100)
	pool := learn(t, promoting(monthly()), all)
	alone, err := Learn(t.Context(), promoting(monthly()), all, 1, func(int) {})
	if err != nil || !areEqual(alone, pool) {
		t.Errorf("the pools differ (%v)", err)
	}
	for _, end := range []int{9, 10, 23} {
		past := slices.Clone(all)
		for i := range past {
			past[i].Demand = past[i].Demand[:end]
		}
		then := learn(t, promoting(monthly()), past)
		for i := range all {
			got, want := pool.Forecast(all[i], end, 2).Findings, today(then, past[i]).Findings
			if !reflect.DeepEqual(got, want) {
				t.Fatalf("item %d after %d periods: %+v, but without the later ones %+v", i, end, got, want)
			}
		}
	}
}
