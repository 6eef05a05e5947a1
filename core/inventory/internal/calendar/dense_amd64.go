//go:build !purego

package calendar

import (
	"golang.org/x/sys/cpu"

	"github.com/restock-sim/restock/core/inventory/internal/amount"
)

// vectorMask rounds a number of lanes down to those that the processor's vectors can take.
func vectorMask() int {
	const lanesInVector = 4
	if cpu.X86.HasAVX2 {
		return -lanesInVector
	}
	return 0
}

// finishVectors is finish for lanes that fill whole vectors.
func (d *denseLanes) finishVectors(step *denseStep, from, to int) (valid bool) {
	return finishWithAVX2(d, step, from, to, amount.MaxOrder)
}

//go:noescape
func finishWithAVX2(d *denseLanes, step *denseStep, from, to int, largest float64) (valid bool)

// orderVectors is order for lanes that fill whole vectors.
func (u *upToLanes) orderVectors(levels, orders []float64) {
	orderWithAVX2(u, &levels[0], &orders[0], len(levels))
}

//go:noescape
func orderWithAVX2(u *upToLanes, levels, orders *float64, count int)
