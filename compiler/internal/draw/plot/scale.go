package plot

import (
	"math"
	"strconv"
)

// The sizes that can be drawn. Smaller numbers are drawn as 0, and larger ones not at all.
const (
	smallest = 1e-290
	largest  = 1e290
)

// A scale spans some values in round steps.
type scale struct {
	// first counts the steps from 0 to the scale's low end.
	first, step float64
	steps       int
}

// drawable returns the value of decimal text, or false if it cannot be drawn.
func drawable(text string) (float64, bool) {
	v, err := strconv.ParseFloat(text, 64)
	if math.Abs(v) < smallest {
		v = 0
	}
	return v, err == nil && math.Abs(v) <= largest
}

func newScale(values []string) scale {
	low, high := math.Inf(1), math.Inf(-1)
	for _, text := range values {
		if v, ok := drawable(text); ok {
			low, high = min(low, v), max(high, v)
		}
	}
	switch {
	case low > high || low == 0 && high == 0:
		low, high = 0, 1
	case high-low <= 1e-8*math.Abs(high):
		// Values that differ by no more than their error must not look like a slope.
		low, high = min(low, 0), max(high, 0)
	}
	const slack = 1e-6 // Keeps rounding from adding a step.
	step := roundUp((high - low) / 5 * (1 - slack))
	first := math.Floor(low/step + slack)
	return scale{first, step, int(math.Ceil(high/step-slack) - first)}
}

// share places a value on the scale, from 0 to 1.
func (s scale) share(v float64) float64 {
	return min(1, max(0, (v/s.step-s.first)/float64(s.steps)))
}

func (s scale) label(step int) string {
	return strconv.FormatFloat((s.first+float64(step))*s.step, 'g', 10, 64)
}
