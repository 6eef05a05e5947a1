package network

import (
	"cmp"
	"math"
	"slices"

	"github.com/restock-sim/restock/core/inventory/internal/amount"
)

// A product can start only with all of its components, so in a network that has one, no site ships by itself. It sets
// stock aside, and those that it supplies take what they can use.

// A claim is a site's link to one of its sources, in the units of that source.
type claim struct {
	link
	site, source *site
	takes        float64 // for a unit of the site
}

func (c *claim) update() {
	own := c.site.link
	c.awaited = c.takes * own.awaited
	c.ordered = c.takes * own.ordered
	c.echelonPosition = c.takes * own.echelonPosition
	c.echelonDemand = c.takes * own.echelonDemand
}

func (n *Plan) findDownstream() {
	if !slices.ContainsFunc(n.Sites, func(s SitePlan) bool { return s.Assembled }) {
		return
	}
	for lane := range n.Sites {
		n.downstream = append(n.downstream, lane)
	}
	slices.SortFunc(n.downstream, func(a, b int) int {
		return cmp.Or(n.Sites[b].Height-n.Sites[a].Height, n.Sites[a].Place-n.Sites[b].Place)
	})
}

// connectClaims puts a claim in the place of each of the site's links.
func (s *site) connectClaims() {
	for i, below := range s.supplied {
		c := &claim{site: below, source: s, takes: s.plan.Takes[i]}
		s.links[i] = &c.link
		s.claimsOnIt = append(s.claimsOnIt, c)
		below.claims = append(below.claims, c)
	}
}

// assemble moves a period's goods. A source that is short first shares its stock by its rule. What a product leaves of
// its share, for want of another component, then goes to whoever can use it.
func (r *Run) assemble() {
	for _, lane := range r.plan.downstream {
		s := &r.sites[lane]
		s.draw(r.period, func(c *claim) float64 { return c.allotted })
		s.setAside()
	}
	for _, lane := range r.plan.downstream {
		r.sites[lane].draw(r.period, func(c *claim) float64 { return c.source.point.NetStock() })
	}
	for i := range r.sites {
		s := &r.sites[i]
		for _, c := range s.claimsOnIt {
			c.update()
			c.allotted = 0
		}
		s.countDebts()
	}
}

func (s *site) setAside() {
	if stock := s.point.NetStock(); stock < s.owed && stock > s.point.Tolerance {
		s.shareOut(stock)
	} else if stock > s.point.Tolerance {
		for _, c := range s.claimsOnIt {
			c.allotted = c.awaited
		}
	}
}

// draw takes as much of what the site awaits as each of its sources has available, and receives what has come.
func (s *site) draw(period int, available func(*claim) float64) {
	quantity := s.awaited
	for _, c := range s.claims {
		quantity = min(quantity, available(c)/c.takes)
	}
	if s.plan.Assembled {
		quantity = math.Floor(quantity + s.point.Tolerance)
	}
	if quantity > s.point.Tolerance {
		for _, c := range s.claims {
			source := c.source
			taken := min(quantity*c.takes, max(0, source.point.NetStock()))
			source.release(taken, amount.Significant(source.owed-taken, source.owed))
		}
		s.allotted = quantity
	}
	s.takeGoods(period)
}
