package plan

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/restock-sim/restock/internal/input/fit"
)

const (
	poolItems   = 3000 // the most items that the pools are learnt from
	fewestItems = 20   // of a class that has a pool of its own

	// The periods with demand at which an item's own results count as much as its pool's. The cost is
	// flat around its least, so luck moves that far; the service that a level gives is much plainer.
	costEvidence    = 200
	serviceEvidence = 20
)

// A Pool sums the curves of similar items. An item weighs as much as it costs, as it does in the total.
type Pool struct {
	Class fit.Class // "" for all classes
	Lots  bool      // its items have an order cost
	Sums  [][]float64
	Size  float64
	Items int
}

// poolOf returns the position of a trial's pool for a class, or −1.
func poolOf(pools []Pool, t *trial, class fit.Class) int {
	return slices.IndexFunc(pools, func(p Pool) bool {
		return p.Class == class && p.Lots == (t.item.Costs.Order > 0) && len(p.Sums) == len(t.curves)
	})
}

// sample returns the items that the pools are learnt from, spread evenly over the catalogue.
func sample(items []*Item) []*Item {
	chosen := make([]*Item, min(len(items), poolItems))
	for i := range chosen {
		chosen[i] = items[i*len(items)/len(chosen)]
	}
	return chosen
}

// learn tries the items, and sums up the results. One that fails is skipped when its own turn comes.
func (p *Planner) learn(ctx context.Context, items []*Item, advance func(int)) (pools []Pool, _ error) {
	trials := make([]*trial, len(items))
	_, err := p.each(ctx, items, advance, func(ctx context.Context, i int) (err error) {
		if trials[i], err = p.try(ctx, items[i]); err == nil {
			trials[i].means = nil
		}
		return err
	})
	p.tried = map[*Item]*trial{}
	for i, t := range trials {
		if p.tried[items[i]] = t; t == nil || t.size == 0 {
			continue
		}
		for _, class := range []fit.Class{t.class, ""} {
			if poolOf(pools, t, class) < 0 {
				pools = append(pools, Pool{Class: class, Lots: t.item.Costs.Order > 0, Sums: make([][]float64, len(t.curves))})
			}
			pool := &pools[poolOf(pools, t, class)]
			pool.Size, pool.Items = pool.Size+t.size, pool.Items+1
			for c, curve := range t.curves {
				if pool.Sums[c] == nil {
					pool.Sums[c] = make([]float64, len(curve))
				}
				floats.AddScaled(pool.Sums[c], t.size, curve)
			}
		}
	}
	return pools, err
}

// blended returns an item's curves, moved towards its class's, or towards all items' if its class is small.
func blended(pools []Pool, t *trial, periodsWithDemand float64) (curves [][]float64) {
	at := poolOf(pools, t, t.class)
	if at < 0 || pools[at].Items < fewestItems {
		if at = poolOf(pools, t, ""); at < 0 {
			return t.curves
		}
	}
	for c, curve := range t.curves {
		own := periodsWithDemand / (periodsWithDemand + costEvidence)
		if c > 0 {
			own = periodsWithDemand / (periodsWithDemand + serviceEvidence)
		}
		curves = append(curves, floats.ScaleTo(make([]float64, len(curve)), own, curve))
		floats.AddScaled(curves[c], (1-own)/pools[at].Size, pools[at].Sums[c])
	}
	return curves
}
