// Package hull finds the corners of the best trade between two quantities, X and Y, given a way to
// minimise X + weight × Y exactly.
//
// The method is the dichotomic search of Aneja and Nair. At the weight where two neighbouring corners
// tie, either something beats both, and is a corner between them, or nothing does, and they are joined
// by an edge. The segment with the most room under it goes first, so that a search that is cut short
// has the corners that matter most.
package hull

import (
	"math/big"
	"slices"
)

// A Point is an optimum, with whatever else the caller knows of it.
type Point[T any] struct {
	X, Y *big.Rat
	Data T
}

// A Corner is a point that is the only optimum at each weight between Low and High.
type Corner[T any] struct {
	Point[T]
	// High is nil if no weight is too great.
	Low, High *big.Rat
	// Joined tells that there is no corner between this one and the next, whose Low is thus its High.
	Joined bool

	// found is a weight that gave it.
	found *big.Rat
}

// A Hull holds corners in rising order of X, and so in falling order of Y.
type Hull[T any] struct{ Corners []*Corner[T] }

// Add takes the optimum for a weight, with ties broken by X or by Y. A nil weight stands for all that
// are great enough.
func (h *Hull[T]) Add(weight *big.Rat, p Point[T]) {
	at, known := slices.BinarySearchFunc(h.Corners, p.X, func(c *Corner[T], x *big.Rat) int { return c.X.Cmp(x) })
	if !known {
		h.Corners = slices.Insert(h.Corners, at, &Corner[T]{Point: p, Low: weight, High: weight, found: weight})
		return
	}
	c := h.Corners[at]
	if less(weight, c.Low) {
		c.Low = weight
	}
	if less(c.High, weight) {
		c.High = weight
	}
}

// less takes nil for infinity.
func less(a, b *big.Rat) bool { return a != nil && (b == nil || a.Cmp(b) < 0) }

// Refine finds the corners between those that it has, until it has all, or solve fails. With a
// tolerance above 0, it passes over a segment if nothing could lie under it by more than that share
// of the span of Y.
func (h *Hull[T]) Refine(tolerance float64, solve func(weight *big.Rat) (Point[T], error)) error {
	for {
		at, room := h.roomiest()
		if at < 0 || tolerance > 0 && room <= tolerance {
			return nil
		}
		left, right := h.Corners[at], h.Corners[at+1]
		tie := tieOf(left, right)
		weight := tie
		// A short weight near a long one most often finds the same corner, with less work.
		const longBits = 128
		if near := nearby(tie); tie.Num().BitLen()+tie.Denom().BitLen() > longBits && less(left.High, near) && less(near, right.Low) {
			weight = near
		}
		// If one of the two is known to be optimal where they tie, so is the other.
		if less(left.High, tie) && less(tie, right.Low) {
			p, err := solve(weight)
			if err != nil {
				return err
			}
			h.Add(weight, p)
			if weight != tie || h.Corners[at+1] != right {
				continue
			}
		}
		left.High, right.Low, left.Joined = tie, tie, true
	}
}

// Complete reports whether all neighbours are joined.
func (h *Hull[T]) Complete() bool {
	at, _ := h.roomiest()
	return at < 0
}

func tieOf[T any](left, right *Corner[T]) *big.Rat {
	dx, dy := new(big.Rat).Sub(right.X, left.X), new(big.Rat).Sub(left.Y, right.Y)
	return dx.Quo(dx, dy)
}

// roomiest returns the corner that begins the open segment with the most room under it, or -1. That
// room is the height of the triangle that the two corners' known weights leave, as a share of all Y.
func (h *Hull[T]) roomiest() (at int, room float64) {
	at = -1
	for i := 0; i+1 < len(h.Corners); i++ {
		left, right := h.Corners[i], h.Corners[i+1]
		if left.Joined {
			continue
		}
		drop := new(big.Rat).Sub(left.Y, right.Y)
		share, _ := drop.Quo(drop, new(big.Rat).Sub(h.Corners[0].Y, h.Corners[len(h.Corners)-1].Y)).Float64()
		// Both lie between 0 and 1. With the segment's slope as 1, the bounding lines have 1/steep and flat.
		tie := tieOf(left, right)
		steep, _ := new(big.Rat).Quo(left.High, tie).Float64()
		flat := 0.0
		if right.Low != nil {
			flat, _ = new(big.Rat).Quo(tie, right.Low).Float64()
		}
		height := 0.0
		if steep*flat < 1 {
			height = share * (1 - steep) * (1 - flat) / (1 - steep*flat)
		}
		if at < 0 || height > room {
			at, room = i, height
		}
	}
	return at, room
}

// Weight returns a weight that gives the corner, and is as round as can be. It is nil if only one
// that is great enough is known to.
func (c *Corner[T]) Weight() *big.Rat {
	switch {
	case c.found != nil && c.found.Sign() == 0, !less(c.Low, c.High):
		return c.found
	case c.High == nil:
		return roundest(c.Low, new(big.Rat).Mul(c.Low, big.NewRat(2, 1)))
	}
	return roundest(c.Low, c.High)
}

func nearby(x *big.Rat) *big.Rat {
	const million = 1_000_000
	return roundest(new(big.Rat).Mul(x, big.NewRat(million-1, million)), new(big.Rat).Mul(x, big.NewRat(million+1, million)))
}

// roundest returns a decimal of the fewest digits strictly between two numbers, near their middle.
func roundest(low, high *big.Rat) *big.Rat {
	ten, half := big.NewRat(10, 1), big.NewRat(1, 2)
	middle := new(big.Rat).Add(low, high)
	middle.Mul(middle, half)
	unit := big.NewRat(1, 1)
	for unit.Cmp(high) < 0 {
		unit.Mul(unit, ten)
	}
	for ; ; unit.Quo(unit, ten) {
		units := new(big.Rat).Quo(middle, unit)
		units.Add(units, half)
		rounded := new(big.Rat).SetInt(new(big.Int).Quo(units.Num(), units.Denom()))
		rounded.Mul(rounded, unit)
		if low.Cmp(rounded) < 0 && rounded.Cmp(high) < 0 {
			return rounded
		}
	}
}
