package sweepview

import (
	"math"
	"strconv"

	"example.com/compc/compiler"
)

// The numbers that can be drawn. Smaller ones are drawn as 0, and larger ones not at all.
const (
	smallest = 1e-290
	largest  = 1e290
)

// A scale spans the values of a quantity in round steps.
type scale struct {
	low, step float64
	steps     int
}

// value returns a quantity at a point, or false if it cannot be drawn.
func (q quantity) value(p *compiler.SweepPoint) (float64, bool) {
	v, err := strconv.ParseFloat(q.number(p), 64)
	if v < smallest {
		v = 0
	}
	return v, err == nil && v <= largest
}

func newScale(q quantity, points []compiler.SweepPoint) scale {
	low, high := math.Inf(1), 0.0
	for i := range points {
		if v, ok := q.value(&points[i]); ok {
			low, high = min(low, v), max(high, v)
		}
	}
	// Values that differ by no more than their error must not look like a slope.
	if high-low <= 1e-8*high {
		if low = 0; high == 0 {
			high = 1
		}
	}
	const slack = 1e-6 // Keeps rounding from adding a step.
	step := roundUp((high - low) / 5 * (1 - slack))
	first := math.Floor(low/step + slack)
	return scale{first * step, step, int(math.Ceil(high/step-slack) - first)}
}

// share places a value on the scale, from 0 to 1.
func (s scale) share(v float64) float64 {
	return min(1, max(0, (v-s.low)/(s.step*float64(s.steps))))
}

func (s scale) label(step int) string {
	return strconv.FormatFloat(s.low+float64(step)*s.step, 'g', 10, 64)
}
