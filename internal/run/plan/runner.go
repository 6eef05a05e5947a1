package plan

import (
	"context"

	"github.com/restock-sim/restock/internal/run/plan/catalogue"
	"github.com/restock-sim/restock/internal/run/plan/forecasts"
)

// A Runner gets the work of a plan done.
type Runner interface {
	// Remember returns the pool of a sample: the one that learn gave for the same before, if it can.
	Remember(ctx context.Context, planner *Planner, sample Sample, learn Learn) (*forecasts.Pool, error)
	// Plan returns what the planner's Plan would.
	Plan(ctx context.Context, planner *Planner, groups []catalogue.Group, advance func(int)) ([]Answer, error)
}

// Learn works out a pool.
type Learn func() (*forecasts.Pool, error)

// Local is the Runner that does all the work in this process, and keeps nothing.
type Local struct{}

// Remember learns anew.
func (Local) Remember(_ context.Context, _ *Planner, _ Sample, learn Learn) (*forecasts.Pool, error) {
	return learn()
}

// Plan plans the groups here.
func (Local) Plan(ctx context.Context, p *Planner, groups []catalogue.Group, advance func(int)) ([]Answer, error) {
	return p.Plan(ctx, groups, advance)
}
