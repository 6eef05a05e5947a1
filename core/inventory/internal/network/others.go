package network

import (
	"maps"
	"slices"

	"github.com/restock-sim/restock/core/inventory/internal/policy"
)

// A joint policy sees its supplier, and any policy may ask to read other sites.

func (n *Plan) findSeen() {
	n.seen = slices.Collect(maps.Values(n.Watched))
	n.seesOthers = len(n.seen) > 0
	for i := range n.Sites {
		group := n.Sites[i].Group
		n.seesOthers = n.seesOthers || group != nil
		if group != nil && group.Supplier != Outside {
			n.seen = append(n.seen, group.Supplier)
		}
	}
	slices.Sort(n.seen)
	n.seen = slices.Compact(n.seen)
}

// connectViews lets the policies find the states of other sites.
func (r *Run) connectViews() {
	if !r.plan.seesOthers {
		return
	}
	others := map[string]*policy.State{}
	for name, lane := range r.plan.Watched {
		others[name] = &r.sites[lane].view.State
	}
	for i := range r.sites {
		s := &r.sites[i]
		s.shown.Others = others
		if s.group != nil && s.group.Supplier != Outside {
			s.shown.Supplier = &r.sites[s.group.Supplier].view.State
		}
	}
}

// showOthers brings all that a tier's policies can see up to date. For that, all sites start the period at once.
func (r *Run) showOthers(t tier) {
	for i := t.from; i < len(r.sites); i++ {
		if r.nextTier == 0 {
			r.sites[i].startPeriod(r.period)
		} else {
			r.sites[i].takeStock()
		}
	}
	for _, lane := range r.plan.seen {
		r.sites[lane].show()
	}
}
