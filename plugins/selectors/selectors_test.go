package selectors_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/restock-sim/restock/core/search"
	"github.com/restock-sim/restock/core/stats"
	"github.com/restock-sim/restock/plugins/sdk"
	"github.com/restock-sim/restock/plugins/selectors/boeselnelsonkim"
	"github.com/restock-sim/restock/plugins/selectors/kimnelson"
	"github.com/restock-sim/restock/plugins/selectors/knockout"
	"github.com/restock-sim/restock/plugins/selectors/ocba"
	"github.com/restock-sim/restock/plugins/selectors/rinott"
)

// normals is a lab of normal systems. Shared draws have the given correlation.
type normals struct {
	rng         *rand.Rand
	means, sds  []float64
	correlation float64
	shared      []float64
	remaining   int
	drawn       map[int]int
}

func (n *normals) Remaining() int { return n.remaining }

func (n *normals) Ask(draws ...search.Draw) (samples [][]float64, _ error) {
	for _, d := range draws {
		n.remaining -= d.Count
		if n.remaining < 0 {
			return nil, search.ErrBudget
		}
		sample := make([]float64, d.Count)
		for i := range sample {
			for len(n.shared) <= d.First+i {
				n.shared = append(n.shared, n.rng.NormFloat64())
			}
			noise := n.rng.NormFloat64()
			if !d.Independent {
				noise = math.Sqrt(n.correlation)*n.shared[d.First+i] + math.Sqrt(1-n.correlation)*noise
			}
			sample[i] = n.means[d.Candidate] + n.sds[d.Candidate]*noise
		}
		samples = append(samples, sample)
		n.drawn[d.Candidate] = n.drawn[d.Candidate] + d.Count
	}
	return samples, nil
}

// contest gives the candidates earlier samples of unequal sizes.
func (n normals) contest(t *testing.T, selector search.Selector) (search.Selection, map[int]int) {
	t.Helper()
	n.drawn = map[int]int{}
	contest := search.Contest{Earlier: make([]stats.Summary, len(n.means))}
	for i := range contest.Earlier {
		for range 4 + 7*i {
			contest.Earlier[i].Add(n.means[i] + n.sds[i]*n.rng.NormFloat64())
		}
	}
	selection, err := selector(contest, &n)
	if err != nil {
		t.Fatal(err)
	}
	return selection, n.drawn
}

// In the least favourable configuration, the best leads all others by exactly the indifference zone.
func TestGuaranteesHoldInTheLeastFavourableConfiguration(t *testing.T) {
	const trials = 500
	const probability = 0.9
	for _, selector := range []sdk.Selector{rinott.Selector(), kimnelson.Selector(), boeselnelsonkim.Selector()} {
		for name, c := range map[string]struct {
			sds         []float64
			correlation float64
		}{
			"equal": {[]float64{3, 3, 3, 3, 3}, 0}, "best is noisiest": {[]float64{1, 2, 3, 4, 6}, 0},
			"best is calmest, shared numbers": {[]float64{6, 4, 3, 2, 1}, 0.6}, "two": {[]float64{4, 4}, 0},
		} {
			t.Run(selector.Name+"/"+name, func(t *testing.T) {
				t.Parallel()
				best := len(c.sds) - 1
				lab := normals{
					rng: rand.New(rand.NewPCG(1, 2)), means: slices.Repeat([]float64{101}, best+1), sds: c.sds,
					correlation: c.correlation, remaining: 1e9,
				}
				lab.means[best] = 100
				choose := selector.With(sdk.Options{"probability": "0.9", "indifference": "1", "first_stage": "10"})
				correct := 0.0
				for range trials {
					selection, _ := lab.contest(t, choose)
					if selection.Exhausted || selection.Probability != probability || selection.Indifference != 1 {
						t.Fatalf("got %+v", selection)
					} else if selection.Winner == best {
						correct++
					}
				}
				t.Logf("%.1f%% correct", 100*correct/trials)
				if correct/trials < probability-2*math.Sqrt(probability*(1-probability)/trials) {
					t.Fail()
				}
			})
		}
	}
}

func TestAPercentageIsOfTheBestAndExhaustionIsReported(t *testing.T) {
	for _, selector := range []sdk.Selector{rinott.Selector(), kimnelson.Selector(), boeselnelsonkim.Selector()} {
		lab := normals{
			rng: rand.New(rand.NewPCG(1, 2)), means: []float64{-200, -200}, sds: []float64{5, 5}, remaining: 100,
		}
		selection, drawn := lab.contest(t, selector.With(sdk.Options{"indifference": "0.01%"}))
		if !selection.Exhausted || math.Abs(selection.Indifference-0.02) > 0.001 || drawn[0]+drawn[1] < 95 {
			t.Errorf("%s: %+v after %v", selector.Name, selection, drawn)
		}
		lab.sds = []float64{0, 0}
		if selection, _ := lab.contest(t, selector.With(nil)); selection.Exhausted || selection.Winner != 0 {
			t.Errorf("%s on an exact tie: %+v", selector.Name, selection)
		}
	}
}

func TestOCBASpendsOnTheCloseCandidates(t *testing.T) {
	lab := normals{
		rng: rand.New(rand.NewPCG(1, 2)), means: []float64{130, 101, 100, 120}, sds: []float64{8, 8, 8, 8},
		remaining: 3000,
	}
	selection, drawn := lab.contest(t, ocba.Selector().With(sdk.Options{"stop_at": "1"}))
	if selection.Winner != 2 || selection.Probability != 0 || min(drawn[1], drawn[2]) < 1300 {
		t.Errorf("%+v after %v", selection, drawn)
	}
}

func TestKnockoutGoesFromTwentyToOne(t *testing.T) {
	lab := normals{rng: rand.New(rand.NewPCG(1, 2)), sds: make([]float64, 20), remaining: 1e6}
	for i := range 20 {
		lab.means = append(lab.means, float64(20-i))
	}
	selection, drawn := lab.contest(t, knockout.Selector().With(nil))
	got := []int{drawn[14], drawn[15], drawn[17], drawn[18], drawn[19]}
	if selection.Winner != 19 || !slices.Equal(got, []int{30, 90, 150, 210, 210}) {
		t.Errorf("%+v after %v", selection, drawn)
	}
}
