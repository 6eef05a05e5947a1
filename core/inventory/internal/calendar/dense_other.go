//go:build !amd64 || purego

package calendar

func vectorMask() int { return 0 }

func (d *denseLanes) finishVectors(step *denseStep, from, to int) (valid bool) {
	return d.finish(step, from, to)
}

func (u *upToLanes) orderVectors(levels, orders []float64) { u.order(levels, orders, 0) }
