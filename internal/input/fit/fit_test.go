package fit

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/restock-sim/restock/core/random"
	"github.com/restock-sim/restock/internal/input/calendar"
	"github.com/restock-sim/restock/internal/input/history"
	"github.com/restock-sim/restock/internal/input/purchases"
	"github.com/restock-sim/restock/internal/result/fitted"
)

func fitOf(period calendar.Period, values ...float64) fitted.Item {
	return Series(history.Series{Values: values}, calendar.Calendar{Period: period})
}

func generated(n int, value func(t int) float64) []float64 {
	values := make([]float64, n)
	for t := range values {
		values[t] = value(t)
	}
	return values
}

func TestStatisticsLeaveBlanksOut(t *testing.T) {
	item := fitOf(calendar.Month, 0, 2, math.NaN(), 0, 6)
	near(t, "periods", float64(item.Periods), 4, 0)
	near(t, "total", item.Total, 8, 0)
	near(t, "mean", item.Mean, 2, 0)
	near(t, "sd", item.SD, math.Sqrt(24.0/3), 1e-12)
	near(t, "interval", item.Interval, 2, 0)
	near(t, "size cv2", item.SizeCV2, 8.0/16, 1e-12)
	near(t, "slope", item.Trend.Slope, 10.0/10, 1e-12) // times 0, 1, 3, 4 about their mean of 2
}

func TestClasses(t *testing.T) {
	for want, values := range map[fitted.Class][]float64{
		fitted.Smooth: {4, 5, 6}, fitted.Erratic: {1, 1, 20}, fitted.Intermittent: {0, 5, 6},
		fitted.Lumpy: {0, 1, 20}, fitted.NoDemand: {0, 0},
	} {
		if got := fitOf(calendar.Unknown, values...).Class; got != want {
			t.Errorf("%v is %s, want %s", values, got, want)
		}
	}
}

func TestIndependentPeriodsGetTheirFamily(t *testing.T) {
	source := rand.NewPCG(1, 2)
	for want, draw := range map[random.Family]func() float64{
		random.Constant: func() float64 { return 3 },
		random.Poisson:  distuv.Poisson{Lambda: 3, Src: source}.Rand,
		random.Normal:   distuv.Normal{Mu: 200, Sigma: 30, Src: source}.Rand,
		random.Gamma:    distuv.Gamma{Alpha: 2, Beta: 1, Src: source}.Rand,
		random.Discrete: distuv.Binomial{N: 3, P: 0.7, Src: source}.Rand,
		random.NegativeBinomial: func() float64 {
			return math.Floor(distuv.Exponential{Rate: 0.2, Src: source}.Rand())
		},
	} {
		source.Seed(1, 2)
		right := 0
		for range 200 {
			d := fitOf(calendar.Day, generated(200, func(int) float64 { return draw() })...).Model.Distribution
			if d != nil && d.Family == want && d.Validate() == nil {
				right++
			}
		}
		if right < 160 { // three tests at 1% and, for the Poisson, one at 11% may each reject
			t.Errorf("%s is chosen for %d of 200 of its samples", want, right)
		}
	}
}

func TestPatternsAreResampledInBlocks(t *testing.T) {
	noise := rand.New(rand.NewPCG(3, 4))
	rising := fitOf(calendar.Month, generated(48,
		func(t int) float64 { return 50 + 2*float64(t) + 5*noise.NormFloat64() })...)
	near(t, "slope", rising.Trend.Slope, 2, 0.2)
	if !rising.Trend.Significant || rising.Season != nil || rising.Model.Block != 12 ||
		rising.Model.Distribution != nil {
		t.Errorf("a trend gives %+v", rising)
	}
	weekly := generated(140, func(t int) float64 { return []float64{20, 20, 20, 20, 20, 40, 5}[t%7] + noise.Float64() })
	weekly[10] = math.NaN()
	item := fitOf(calendar.Day, weekly...)
	if item.Season == nil || item.Season.Length != 7 || item.Season.Strength < 0.99 || item.Model.Block != 7 ||
		item.Trend.Significant {
		t.Errorf("a weekly cycle gives %+v", item)
	}
	level := 0.0
	wandering := fitOf(calendar.Unknown, generated(2000, func(int) float64 {
		level = 0.8*level + noise.NormFloat64()
		return 100 + level
	})...)
	near(t, "autocorrelation", wandering.Autocorrelation, 0.8, 0.05)
	if wandering.Model.Block < 13 || wandering.Trend.Significant {
		t.Errorf("a wandering level gives %+v", wandering)
	}
}

func order(item, supplier string, ordered, received int) purchases.Order {
	start := time.Date(2024, 1, 1, 0, 0, 0, 0, time.UTC)
	return purchases.Order{Item: item, Supplier: supplier, Ordered: start.AddDate(0, 0, ordered),
		Received: start.AddDate(0, 0, received)}
}

func TestOvertakingIsStrictAndWithinAnItem(t *testing.T) {
	lines := []purchases.Order{order("A", "S", 0, 10), order("A", "S", 1, 9), order("A", "S", 1, 5),
		order("A", "S", 2, 9), order("B", "S", 3, 4)}
	if got := overtaken(lines); !slices.Equal(got, []bool{true, false, false, false, false}) {
		t.Error(got)
	}
	l := Orders(&purchases.Orders{Lines: lines}).LeadTime // 10, 8, 4, 7 and 1 days
	near(t, "mean", l.Mean, 6, 1e-12)
	near(t, "sd", l.SD, math.Sqrt(50.0/4), 1e-12)
	near(t, "median", l.Median, 7, 0)
	near(t, "95th percentile", l.P95, 10, 0)
}

func TestFewOrdersArePooled(t *testing.T) {
	lines := append(slices.Repeat([]purchases.Order{order("A", "Acme", 0, 7)}, fitted.FewestOrders),
		order("B", "Acme", 0, 14),
		order("C", "Rare", 0, 70))
	supply := Orders(&purchases.Orders{Lines: lines})
	for _, c := range []struct {
		item, supplier string
		basis          fitted.Basis
		count          int
	}{{"a", "", fitted.OwnOrders, 8}, {"B", "", fitted.SupplierOrders, 9}, {"C", "", fitted.AllOrders, 10},
		{"new", "ACME.", fitted.SupplierOrders, 9}, {"new", "", fitted.AllOrders, 10}} {
		if got := supply.For(c.item, c.supplier); got.Basis != c.basis || got.Count != c.count {
			t.Errorf("%v gives %+v", c, got)
		}
	}
	got, err := supply.For("B", "").Distribution(calendar.Calendar{Period: calendar.Week})
	want := random.Distribution{Family: random.Discrete, Values: []float64{1, 2}, Weights: []float64{8, 1}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("in weeks: %+v, %v", got, err)
	}
	if _, err := supply.LeadTime.Distribution(calendar.Calendar{}); err == nil {
		t.Error("days are converted to periods of unknown length")
	}
}
