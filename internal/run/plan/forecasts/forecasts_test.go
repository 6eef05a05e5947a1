package forecasts

import (
	"bytes"
	"encoding/json"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

func weekly() Calendar  { return Calendar{PeriodsInYear: 365.25 / 7} }
func monthly() Calendar { return Calendar{PeriodsInYear: 12} }

// catalogue draws Poisson demand around a mean for each item and period.
func catalogue(items, periods int, mean func(item, t int) float64) (all []Series) {
	rng := rand.New(rand.NewPCG(7, 0))
	for item := range items {
		series := Series{Cover: 2}
		for t := range periods {
			series.Demand = append(series.Demand, distuv.Poisson{Lambda: mean(item, t), Src: rng}.Rand())
		}
		all = append(all, series)
	}
	return all
}

func learn(t *testing.T, calendar Calendar, all []Series) *Pool {
	t.Helper()
	pool, err := Learn(t.Context(), calendar, all, 2, func(int) {})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := json.Marshal(pool); err != nil { // which also shows that it holds no NaN
		t.Fatal(err)
	}
	return pool
}

func areEqual(a, b *Pool) bool {
	first, _ := json.Marshal(a)
	second, _ := json.Marshal(b)
	return bytes.Equal(first, second)
}

func today(pool *Pool, series Series) Result { return pool.Forecast(series, len(series.Demand), 2) }

// check compares the first item's forecast for the periods after the history with the mean that made it.
func check(t *testing.T, calendar Calendar, all []Series, mean func(item, t int) float64, tolerance float64) {
	t.Helper()
	year := today(learn(t, calendar, all), all[0]).Findings.Year
	for ahead, got := range year[:min(7, len(year))] {
		if want := mean(0, len(all[0].Demand)+ahead); math.Abs(got/want-1) > tolerance {
			t.Errorf("%d periods ahead the forecast is %.1f, want %.1f", ahead, got, want)
		}
	}
}

func december(t int) float64 {
	if t%12 == 11 {
		return 4
	}
	return 1
}

func TestSeasons(t *testing.T) {
	t.Run("an item's own, which the others lack", func(t *testing.T) {
		mean := func(item, t int) float64 { return 400 * december(t+item) }
		check(t, monthly(), catalogue(12, 56, mean), mean, 0.12)
	})
	t.Run("the catalogue's, for an item too new to have seen it", func(t *testing.T) {
		mean := func(_, t int) float64 { return 400 * december(t) }
		all := catalogue(20, 45, mean)
		clear(all[0].Demand[:37])
		check(t, monthly(), all, mean, 0.15)
	})
	t.Run("its group's, for such an item", func(t *testing.T) {
		mean := func(item, t int) float64 { return 400 * december(t+6*(item%2)) }
		all := catalogue(40, 45, mean)
		for i := range all {
			all[i].Group = []string{"winter", "summer"}[i%2]
		}
		clear(all[0].Demand[:37])
		check(t, monthly(), all, mean, 0.15)
	})
	t.Run("by weekday", func(t *testing.T) {
		mean := func(_, t int) float64 { return []float64{100, 100, 100, 100, 200, 400, 50}[t%7] }
		check(t, Calendar{PeriodsInWeek: 7, PeriodsInYear: 365.25}, catalogue(1, 150, mean), mean, 0.12)
	})
	t.Run("none in noise", func(t *testing.T) {
		mean := func(_, _ int) float64 { return 20 }
		check(t, weekly(), catalogue(1, 120, mean), mean, 0.15)
	})
}

func TestOneItemsStopIsNoSeasonOfTheOthers(t *testing.T) {
	all := []Series{
		{Demand: slices.Repeat([]float64{30}, 12), Cover: 2},
		{Demand: append([]float64{40, 44, 38}, make([]float64, 9)...), Cover: 2},
	}
	if got := today(learn(t, monthly(), all), all[0]).Forecasts[0].Mean(2); math.Abs(got-60) > 3 {
		t.Errorf("an item that has always sold 30 a month is forecast %v in two", got)
	}
}

func TestOneItemsStopDoesNotChooseTheMethodsOfAnother(t *testing.T) {
	lumpy := Series{Demand: []float64{0, 0, 90, 0, 0, 0, 90, 0, 0, 0, 0, 90}, Cover: 2}
	stopped := Series{Demand: append([]float64{400, 380, 420, 390}, make([]float64, 8)...), Cover: 2}
	alone := today(learn(t, Calendar{}, []Series{lumpy}), lumpy).Forecasts[0].Mean(2)
	beside := today(learn(t, Calendar{}, []Series{lumpy, stopped}), lumpy).Forecasts[0].Mean(2)
	if math.Abs(beside/alone-1) > 0.15 {
		t.Errorf("alone it is forecast %.0f, and %.0f beside one that has stopped", alone, beside)
	}
}

func TestATrendIsFollowedAndDamped(t *testing.T) {
	mean := func(_, t int) float64 { return 1000 + 50*float64(t) }
	all := catalogue(5, 40, mean)
	year := today(learn(t, weekly(), all), all[0]).Findings.Year
	if math.Abs(year[0]/3000-1) > 0.03 || year[3] < year[0]+50 || year[51] > 3000+10*50 {
		t.Errorf("the forecast goes from %.0f through %.0f to %.0f", year[0], year[3], year[51])
	}
}

func TestALaunchAndAStop(t *testing.T) {
	zeros := func(count int) []float64 { return make([]float64, count) }
	steady := slices.Repeat([]float64{4}, 30)
	sparse := slices.Repeat([]float64{0, 0, 0, 0, 1}, 6)
	for name, c := range map[string]struct {
		demand    []float64
		launched  bool
		silence   int
		low, high float64
	}{
		"it sells":              {demand: steady, low: 3.9, high: 4.1},
		"a launch":              {demand: slices.Concat(zeros(40), steady[:6]), launched: true, low: 3.9, high: 4.3},
		"a slow item is late":   {demand: slices.Concat(zeros(6), sparse), low: 0.1, high: 0.3},
		"a holiday":             {demand: slices.Concat(steady, zeros(2)), low: 1.5, high: 4},
		"a steady item stops":   {demand: slices.Concat(steady, zeros(4)), silence: 4, high: 3},
		"it stopped long ago":   {demand: slices.Concat(steady, zeros(40)), silence: 40},
		"it stopped lately":     {demand: slices.Concat(steady[:10], zeros(20)), silence: 20},
		"two early sales":       {demand: slices.Concat([]float64{7, 10}, zeros(14)), high: 3},
		"a slow item pauses":    {demand: slices.Concat(sparse, zeros(12)), low: 0.02, high: 0.2}, // 0.78¹² is 5%
		"it is between seasons": {demand: slices.Concat(steady, zeros(20), steady, zeros(20)), high: 1},
		"it has never sold":     {demand: zeros(40)},
		"one huge spike":        {demand: slices.Concat(steady, []float64{500}), low: 3.9, high: 6},
		"a jump that lasts":     {demand: slices.Concat(steady, slices.Repeat([]float64{100}, 8)), low: 80, high: 130},
		"it was out of stock": {
			demand: slices.Concat(steady, []float64{math.NaN(), math.NaN()}), low: 3.9, high: 4.1,
		},
	} {
		series := Series{Demand: c.demand, Cover: 2}
		found := today(learn(t, Calendar{}, []Series{series}), series).Findings
		if found.Launched != c.launched || found.Silence != c.silence || found.Year[0] < c.low ||
			found.Year[0] > c.high {
			t.Errorf("%s: launched %v, silence %d, forecast %v", name, found.Launched, found.Silence, found.Year[0])
		}
	}
}

// Every item sells 20 in one period of seven, but for one whose only sale happened to be small.
func TestOneSmallSaleDoesNotOutweighSimilarItems(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	all := make([]Series, 300)
	for i := range all {
		all[i] = Series{Demand: make([]float64, 24), Cover: 3}
		for period := range all[i].Demand {
			if i > 0 && rng.IntN(7) == 0 {
				all[i].Demand[period] = math.Ceil(20 * rng.ExpFloat64())
			}
		}
	}
	all[0].Demand[8] = 2
	if mean := today(learn(t, weekly(), all), all[0]).Forecasts[0].Mean(1); mean < 1.5 || mean > 4 {
		t.Errorf("the forecast is %v, want about 20/7", mean)
	}
}

func TestAVastItemLendsNoErrorToASmallOne(t *testing.T) {
	all := catalogue(2, 30, func(item, _ int) float64 { return math.Pow(1e6, float64(item)) * 10 })
	for t := range all[1].Demand {
		all[1].Demand[t] *= float64(1 + t%3)
	}
	if sd := today(learn(t, weekly(), all), all[0]).Forecasts[0].SD(1); sd < 2.5 || sd > 5 {
		t.Errorf("the error is %v, want about √10", sd)
	}
}

func TestAnItemOutOfSeasonExpectsNoLargeSale(t *testing.T) {
	all := catalogue(1, 52, func(_, t int) float64 { return 1000 * float64(t%12/10) })
	if f := today(learn(t, monthly(), all), all[0]).Forecasts[0]; f.Mean(2) > 50 || f.SD(2) > 150 {
		t.Errorf("in spring the forecast is %.0f ± %.0f", f.Mean(2), f.SD(2))
	}
}

func TestAnItemThatNeverErredCanBeginTo(t *testing.T) {
	demand := slices.Concat(slices.Repeat([]float64{10.1}, 30), slices.Repeat([]float64{6, 14}, 20))
	series := Series{Demand: demand, Cover: 1}
	if sd := today(learn(t, Calendar{}, []Series{series}), series).Forecasts[0].SD(1); sd < 3 || sd > 6 {
		t.Errorf("the error is %v, want about 4", sd)
	}
}

// lumpy returns items that sell in 15% of the periods, 20 times their scale on average.
func lumpy(items, periods int, scale func(item int) float64) (all []Series) {
	rng := rand.New(rand.NewPCG(8, 0))
	for item := range items {
		series := Series{Demand: make([]float64, periods), Cover: 3}
		for t := range series.Demand {
			if rng.Float64() < 0.15 {
				series.Demand[t] = math.Ceil(19.5 * scale(item) * rng.ExpFloat64())
			}
		}
		all = append(all, series)
	}
	return all
}

func TestSparseItemsBorrowAsFarAsTheyAreAlike(t *testing.T) {
	alike := lumpy(400, 24, func(int) float64 { return 1 })
	pool := learn(t, weekly(), alike)
	near := 0
	for _, series := range alike {
		// The sd of three periods is √(3 × (0.15 × 780 − 9)), which is 18.
		if f := today(pool, series).Forecasts[0]; f.Mean(3) > 5 && f.Mean(3) < 13 && f.SD(3) > 13 && f.SD(3) < 23 {
			near++
		}
	}
	if near < 320 {
		t.Errorf("only %d of 400 items have a forecast of about 9 ± 18", near)
	}
	unlike := lumpy(400, 48, func(item int) float64 { return math.Pow(100, float64(item%2)) })
	pool = learn(t, weekly(), unlike)
	var means [2]float64
	for i, series := range unlike {
		means[i%2] += today(pool, series).Forecasts[0].Mean(1) / 200
	}
	if means[0] > 2*3 || means[1] < 300/1.5 {
		t.Errorf("items that sell 3 and 300 a period are forecast %.1f", means)
	}
}

// mixed returns a catalogue with every kind of history.
func mixed(periods int) []Series {
	all := slices.Concat(
		catalogue(40, periods, func(item, t int) float64 { return float64(1+item) * december(t) }),
		lumpy(40, periods, func(item int) float64 { return float64(1 + item) }),
	)
	clear(all[0].Demand[:15])
	clear(all[1].Demand[10:])
	clear(all[2].Demand)
	all[3].Demand[20] = math.NaN()
	all[4].Demand[22] = 2.5
	for i := range all {
		all[i].Group = []string{"a", "b", ""}[i%3]
	}
	return all
}

func TestAForecastKnowsOnlyThePast(t *testing.T) {
	const periods = 40
	all := mixed(periods)
	pool := learn(t, monthly(), all)
	for _, end := range []int{1, 11, 12, 13, 17, 21, 30} {
		past := slices.Clone(all)
		for i := range past {
			past[i].Demand = past[i].Demand[:end]
		}
		then := learn(t, monthly(), past)
		for i := range all {
			want := today(then, past[i])
			got := pool.Forecast(all[i], end, 2)
			if !reflect.DeepEqual(got.Forecasts[0], want.Forecasts[0]) ||
				!reflect.DeepEqual(got.Findings, want.Findings) {
				t.Fatalf("item %d after %d periods: %+v, but without the later ones %+v",
					i, end, got.Forecasts[0], want)
			}
		}
	}
}

func TestAnItemOfTheSampleIsForecastAsAnyOtherIs(t *testing.T) {
	all := catalogue(12, 30, func(item, t int) float64 { return float64(item) * december(t) / 4 })
	pool := learn(t, monthly(), all)
	for i, series := range all {
		longer := series
		longer.Cover = 5
		if item := pool.resume(longer, 30); item.now != 0 {
			t.Errorf("item %d goes on under another cover", i)
		}
		if resumed, anew := today(pool, series), today(pool, series); !reflect.DeepEqual(resumed, anew) {
			t.Errorf("item %d: %+v, and anew %+v", i, resumed, anew)
		}
	}
	if item := learn(t, monthly(), all).resume(all[0], 30); item.now != 30 {
		t.Errorf("an item of the sample starts again from period %d", item.now)
	}
}

func TestThePoolIsTheSameOnAnyNumberOfCores(t *testing.T) {
	alone, err := Learn(t.Context(), monthly(), mixed(30), 1, func(int) {})
	if err != nil || !areEqual(alone, learn(t, monthly(), mixed(30))) {
		t.Errorf("the pools differ (%v)", err)
	}
}

func TestAGivenForecastBringsItsOwnErrorIfItCoversThePast(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 0))
	series := Series{Cover: 1}
	for range 41 {
		planned := 100 + 80*rng.Float64()
		series.Given = append(series.Given, planned)
		series.Demand = append(series.Demand, planned+2*rng.NormFloat64())
	}
	series.Demand = series.Demand[:40]
	sd := func() float64 {
		f := today(learn(t, weekly(), []Series{series}), series).Forecasts[0]
		if f.Demand[0] != series.Given[40] {
			t.Errorf("the forecast is %v, want %v", f.Demand[0], series.Given[40])
		}
		return f.SD(1)
	}
	own := sd()
	copy(series.Given, slices.Repeat([]float64{math.NaN()}, 40))
	if builtIn := sd(); own < 1.5 || own > 3.5 || builtIn < 20 || builtIn > 35 {
		t.Errorf("its error is %.1f, want about 2; without its past it is %.1f, want about 23", own, builtIn)
	}
}

func TestAMovingAverageByHand(t *testing.T) {
	series := Series{
		Demand: slices.Concat([]float64{99}, slices.Repeat([]float64{4}, 12), []float64{17, 0}), Cover: 2.5,
	}
	simple := learn(t, weekly(), []Series{series}).Simple(series, 14)
	if len(simple) != 2 || simple[0].Outlooks[0].Mean(2.5) != 2.5*(12*4+17)/13 {
		t.Errorf("got %+v", simple)
	}
}

func TestNothingIsLearntFromAClosedDay(t *testing.T) {
	calendar := Calendar{
		PeriodsInWeek: 7, PeriodsInYear: 365.25,
		ClosedDays: []bool{false, false, false, false, false, true, true}, Shutdowns: []int{63, 64, 65, 66},
	}
	series := Series{Demand: slices.Repeat([]float64{10, 10, 10, 10, 10, 0, 0}, 10), Cover: 8}
	clear(series.Demand[63:67])
	for lag, want := range map[int][]float64{0: {10, 10, 10, 10, 10, 0, 0, 10}, 3: {10, 10, 0, 0, 10, 10, 10, 10}} {
		calendar.Lag = lag
		got := learn(t, calendar, []Series{series}).Forecast(series, 70, 8).Forecasts[0]
		if !floats.EqualApprox(got.Demand, want, 0.01) || got.SD(8) > 1 {
			t.Errorf("%d days after the history, it forecasts %v with an sd of %v", lag, got.Demand, got.SD(8))
		}
	}
}
