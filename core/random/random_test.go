package random_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/restock-sim/restock/core/random"
)

type dist = random.Distribution

func draw(sampler random.Sampler, count int) []float64 {
	block := make([]float64, count)
	sampler(random.NewStream(1, "test", 0), block)
	return block
}

// The moments and probabilities are textbook values, worked by hand.
func TestDrawsFollowTheirDistribution(t *testing.T) {
	for _, c := range []struct {
		dist
		mean, sd, x, below float64
	}{
		{dist{Family: random.Constant, Value: 3}, 3, 0, 3, 1},
		{dist{Family: random.Normal, Mean: 220, SD: 28}, 220, 28, 248, 0.841345},
		{dist{Family: random.Normal, Mean: 0.5, SD: 0.5}, 0.541658, 0.433327, 0, 0.158655},
		{dist{Family: random.Gamma, Mean: 4, SD: math.Sqrt(8)}, 4, math.Sqrt(8), 2, 1 - 2/math.E},
		{dist{Family: random.Gamma, Mean: 1, SD: math.Sqrt2}, 1, math.Sqrt2, 1, 0.682689},
		{dist{Family: random.Gamma, Mean: 4}, 4, 0, 3.9, 0},
		{dist{Family: random.Lognormal, Mean: 4, SD: 3}, 4, 3, 3.2, 0.5},
		{dist{Family: random.NegativeBinomial, Mean: 2, SD: 2}, 2, 2, 1, 0.5},
		{
			dist{Family: random.NegativeBinomial, Mean: 999, SD: math.Sqrt(999_000)}, 999, math.Sqrt(999_000), 999,
			0.632305,
		},
		{dist{Family: random.NegativeBinomial, Mean: 4, SD: 2}, 4, 2, 0, math.Exp(-4)},
		{dist{Family: random.Poisson, Mean: 2}, 2, math.Sqrt2, 1, 3 * math.Exp(-2)},
		{dist{Family: random.Poisson, Mean: 10_000}, 10_000, 100, 10_000, 0.502660},
		{dist{Family: random.Exponential, Mean: 5}, 5, 5, 5, 1 - 1/math.E},
		{dist{Family: random.Uniform, Min: 2, Max: 8}, 5, math.Sqrt(3), 3.5, 0.25},
		{dist{Family: random.Uniform, Min: -1, Max: 1}, 0.25, math.Sqrt(5.0 / 48), 0, 0.5},
		{dist{Family: random.Triangular, Min: 1, Mode: 2, Max: 6}, 3, math.Sqrt(21.0 / 18), 2, 0.2},
		{
			dist{Family: random.Discrete, Values: []float64{0, 9, 1, 2}, Weights: []float64{2, 0, 1, 1}}, 0.75,
			math.Sqrt(0.6875), 1, 0.75,
		},
		{dist{Family: random.Discrete, Values: []float64{-5, 4}}, 2, 2, 0, 0.5},
	} {
		if err := c.Validate(); err != nil {
			t.Fatal(err)
		}
		if mean, sd := c.Moments(); math.Abs(mean-c.mean) > 1e-6 || math.Abs(sd-c.sd) > 1e-6 {
			t.Errorf("%+v has moments %v and %v", c, mean, sd)
		}
		if got := c.CDF(c.x); math.Abs(got-c.below) > 1e-6 {
			t.Errorf("%+v has CDF %v", c, got)
		}
		const count = 100_000
		draws := draw(c.Sampler(), count)
		slices.Sort(draws)
		mean, sd := stat.MeanStdDev(draws, nil)
		below := stat.CDF(c.x, stat.Empirical, draws, nil)
		if math.Abs(mean-c.mean) > 4*c.sd/math.Sqrt(count) || math.Abs(sd-c.sd) > 0.03*c.sd ||
			math.Abs(below-c.below) > 0.006 {
			t.Errorf("%+v draws mean %v, sd %v, share %v", c, mean, sd, below)
		}
	}
}

func TestRoundedDrawsAreWholeAndCentred(t *testing.T) {
	// Rounding adds 1/12 to the variance (Sheppard's correction).
	for _, d := range []dist{{Family: random.Normal, Mean: 5, SD: 1}, {Family: random.Normal, Mean: 50_000, SD: 1}} {
		draws := draw(d.RoundedSampler(), 200_000)
		mean, variance := stat.MeanVariance(draws, nil)
		if math.Abs(mean-d.Mean) > 0.01 || math.Abs(variance-13.0/12) > 0.015 ||
			!(dist{Family: random.Discrete, Values: draws}).Whole() {
			t.Errorf("%+v: mean %v, variance %v", d, mean, variance)
		}
	}
	if got := draw(dist{Family: random.Constant, Value: 2.5}.RoundedSampler(), 1)[0]; got != 3 {
		t.Errorf("2.5 rounds to %v", got)
	}
}

func TestBlocksDoNotChangeTheDraws(t *testing.T) {
	for _, family := range []random.Family{random.Normal, random.Gamma, random.Poisson, random.NegativeBinomial} {
		sampler := dist{Family: family, Mean: 5, SD: 4}.Sampler()
		pieces := make([]float64, 100)
		stream := random.NewStream(1, "test", 0)
		for piece := range slices.Chunk(pieces, 7) {
			sampler(stream, piece)
		}
		if !slices.Equal(pieces, draw(sampler, 100)) {
			t.Errorf("%s depends on the blocks", family)
		}
	}
}

func TestEachPartOfTheKeyGivesAnotherStream(t *testing.T) {
	seen := map[uint64]bool{}
	for _, stream := range []*random.Stream{
		random.NewStream(1, "demand", 0), random.NewStream(1, "demand", 0), random.NewStream(0, "demand", 1),
		random.NewStream(2, "demand", 0), random.NewStream(1, "lead_time", 0), random.NewStream(1, "demand", 1),
	} {
		seen[stream.Uint64()] = true
	}
	if len(seen) != 5 {
		t.Errorf("%d distinct streams from five distinct keys", len(seen))
	}
}

func TestValidateNamesTheField(t *testing.T) {
	for want, d := range map[string]dist{
		"sd is -1":           {Family: random.Normal, Mean: 5, SD: -1},
		"mean is NaN":        {Family: random.Poisson, Mean: math.NaN()},
		"mean is 0":          {Family: random.Gamma, SD: 1},
		"sd is 1":            {Family: random.NegativeBinomial, Mean: 4, SD: 1},
		"max is 1":           {Family: random.Uniform, Min: 2, Max: 1},
		"mode is 9":          {Family: random.Triangular, Mode: 9, Max: 1},
		"weights has 1":      {Family: random.Discrete, Values: []float64{1, 2}, Weights: []float64{1}},
		"weights are all 0":  {Family: random.Discrete, Values: []float64{1}, Weights: []float64{0}},
		`did you mean "norm`: {Family: "nromal"},
	} {
		if err := d.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAParameterOfAnotherFamilyIsRefused(t *testing.T) {
	for _, d := range []dist{
		{Family: random.Constant, Mean: 4}, {Family: random.Poisson, Mean: 4, SD: 1}, {Family: random.Uniform, Mean: 4},
	} {
		if err := d.Validate(); err == nil || !strings.Contains(err.Error(), "is not a parameter of") {
			t.Errorf("%+v: %v", d, err)
		}
	}
}
