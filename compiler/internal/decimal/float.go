package decimal

import (
	"math"
	"strconv"
	"strings"
)

// RoundFloat rounds to the nearest number of at most Digits digits, far sooner than Round does. It
// reports false for 0, and for a float that has overflowed or lost digits to underflow.
func RoundFloat(x float64, digits int) (Number, bool) {
	const leastNormal = 0x1p-1022
	if size := math.Abs(x); !(leastNormal <= size && size <= math.MaxFloat64) {
		return Number{}, false
	}
	// FormatFloat writes these two as whole numbers.
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', digits-1, 64), "e")
	var n Number
	n.mantissa, _ = strconv.ParseInt(strings.Replace(mantissa, ".", "", 1), 10, 64)
	n.exponent, _ = strconv.Atoi(exponent)
	for n.exponent -= digits - 1; n.mantissa%10 == 0; n.exponent++ {
		n.mantissa /= 10
	}
	return n, true
}
