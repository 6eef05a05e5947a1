package backtest

import (
	"testing"

	"github.com/restock-sim/restock/internal/result"
)

func TestAnOutcomeBetweenTwoRungs(t *testing.T) {
	ladder := []result.Outcome{
		{Demand: 100, Unmet: 20, OnHand: 10, Cost: 1}, {Demand: 100, Unmet: 4, OnHand: 50, Cost: 5},
	}
	want := result.Outcome{Cost: 4, FillRate: 0.92, Demand: 100, Unmet: 8, OnHand: 40}
	if got := *atService(ladder, 8); got != want {
		t.Errorf("three quarters of the way is %+v", got)
	}
	if got := atService(ladder, 3); got != nil {
		t.Errorf("beyond the ladder is %+v", got)
	}
}
