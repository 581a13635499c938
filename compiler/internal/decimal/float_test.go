package decimal

import (
	"math"
	"math/big"
	"testing"
)

func TestRoundFloatAgreesWithRound(t *testing.T) {
	for _, x := range []float64{1, -1, 0.1, 1200, 0.99999999999999, -123.456789, 3e-300, 7.77e300} {
		for _, digits := range []int{1, 3, 12} {
			got, ok := RoundFloat(x, digits)
			if want := Round(new(big.Rat).SetFloat64(x), digits, Nearest); !ok || got != want {
				t.Errorf("%g to %d digits is %v, want %v", x, digits, got, want)
			}
		}
	}
	for _, x := range []float64{0, 5e-324, math.Inf(1), math.NaN()} {
		if _, ok := RoundFloat(x, 3); ok {
			t.Errorf("%g is accepted", x)
		}
	}
}
