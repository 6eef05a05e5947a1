package kimnelson

import (
	"math"
	"testing"
)

func TestTheConstantAgainstAWorkedValue(t *testing.T) {
	if got := hSquared(10, 0.05, 20); math.Abs(got-11.51148) > 1e-5 {
		t.Errorf("h² is %v", got)
	}
}
