package options

import (
	"testing"

	"github.com/restock-sim/restock/internal/input/scenario"
)

func TestAShelfLifeBetweenTwoPeriodsIsSimulatedInSteps(t *testing.T) {
	tuner := Tuner{goals: goalsOf(scenario.Defaults{Scenario: &scenario.Scenario{}})}
	for life, want := range map[float64]Steps{0: 1, 2: 1, 52.14: 1, 1.5: 2, 3.0 / 7: 5, 30 / 30.44: 1} {
		if got := tuner.stepsFor(1, life); got != want {
			t.Errorf("a life of %v periods has %d steps, not %d", life, got, want)
		}
	}
}
