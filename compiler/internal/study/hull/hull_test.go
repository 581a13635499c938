package hull

import (
	"math/big"
	"slices"
	"testing"
)

// best is the optimum among points of a parabola, all of which are corners, and some inside it.
func best(scale *big.Rat, weight *big.Rat) Point[int] {
	var points []Point[int]
	for i := range int64(21) {
		x := new(big.Rat).Mul(big.NewRat(i, 1), scale)
		points = append(points, Point[int]{x, big.NewRat((20-i)*(20-i), 1), int(i)}, Point[int]{x, big.NewRat(401-i, 1), -1})
	}
	if weight == nil {
		return points[len(points)-2]
	}
	value := func(p Point[int]) *big.Rat { return new(big.Rat).Add(p.X, new(big.Rat).Mul(weight, p.Y)) }
	return slices.MinFunc(points, func(a, b Point[int]) int { return value(a).Cmp(value(b)) })
}

func TestRefine(t *testing.T) {
	long, _ := new(big.Rat).SetString("123456789012345678901234567891/700000000000000000000000000003")
	for _, scale := range []*big.Rat{big.NewRat(1, 1), long} {
		for _, c := range []struct {
			tolerance   float64
			least, most int
		}{{0, 21, 21}, {0.02, 4, 12}} {
			var h Hull[int]
			h.Add(new(big.Rat), best(scale, new(big.Rat)))
			h.Add(nil, best(scale, nil))
			err := h.Refine(c.tolerance, func(weight *big.Rat) (Point[int], error) { return best(scale, weight), nil })
			if n := len(h.Corners); err != nil || n < c.least || n > c.most || h.Complete() != (c.tolerance == 0) {
				t.Fatalf("%+v gives %d corners and %v", c, n, err)
			}
			for _, corner := range h.Corners {
				if got := best(scale, corner.Weight()).Data; got != corner.Data {
					t.Errorf("the weight %v of corner %d gives corner %d", corner.Weight(), corner.Data, got)
				}
			}
		}
	}
}
