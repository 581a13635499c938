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
	// nines tells that the values are probabilities, and that each step divides the chance of failure
	// by ten. The last step is then certainty.
	nines bool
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
	return scale{first: first, step: step, steps: int(math.Ceil(high/step-slack) - first)}
}

// chanceScale counts nines if several of the probabilities are so near 1 that they would run together.
func chanceScale(values []string) scale {
	const near, crowd = 0.99, 3
	count, steps := 0, 0.0
	for _, text := range values {
		if v, _ := drawable(text); v > near {
			count++
			if v < 1 {
				steps = max(steps, math.Ceil(nines(v)-1e-6))
			}
		}
	}
	if count < crowd {
		return newScale(values)
	}
	return scale{steps: int(steps) + 1, nines: true}
}

func nines(chance float64) float64 { return -math.Log10(1 - chance) }

// share places a value on the scale, from 0 to 1.
func (s scale) share(v float64) float64 {
	if s.nines {
		return min(1, nines(v)/float64(s.steps))
	}
	return min(1, max(0, (v/s.step-s.first)/float64(s.steps)))
}

func (s scale) label(step int) string {
	const mostNines = 7
	switch {
	case s.nines && step == s.steps:
		return "1"
	case s.nines && step > mostNines:
		return "1 − 1e-" + strconv.Itoa(step)
	case s.nines:
		return strconv.FormatFloat(1-math.Pow10(-step), 'f', step, 64)
	}
	return strconv.FormatFloat((s.first+float64(step))*s.step, 'g', 10, 64)
}
