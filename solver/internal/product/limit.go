package product

import (
	"math/big"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/intern"
	"example.com/compc/solver/internal/problem"
)

const (
	digitBits = 30
	digitMask = 1<<digitBits - 1
)

// limits keeps in a key what is left of each limit. That is exact however large the numbers are,
// since it takes as many digits as it needs.
type limits []limit

type limit struct {
	// fields has the digits, the least significant first.
	fields []intern.Field
	bound  []int32
	// amounts has as many digits for each label. One that is past the bound is cut to just that.
	amounts []int32
}

func newLimits(b *budget.Budget, p *problem.Problem, layout *intern.Layout) limits {
	all := make(limits, len(p.Limits))
	for i, source := range p.Limits {
		past := new(big.Int).Add(source.Bound, big.NewInt(1))
		digits := (past.BitLen() + digitBits - 1) / digitBits
		l := &all[i]
		l.bound = appendDigits(nil, source.Bound, digits)
		for range digits - 1 {
			l.fields = append(l.fields, layout.Field(digitMask))
		}
		l.fields = append(l.fields, layout.Field(int(l.bound[digits-1])))
		l.amounts = budget.Make[int32](b, digits*len(source.Amounts))[:0]
		for _, amount := range source.Amounts {
			b.Tick(16 * digits)
			if amount.Cmp(past) > 0 {
				amount = past
			}
			l.amounts = appendDigits(l.amounts, amount, digits)
		}
	}
	return all
}

func appendDigits(digits []int32, x *big.Int, count int) []int32 {
	rest, mask, digit := new(big.Int).Set(x), big.NewInt(digitMask), new(big.Int)
	for range count {
		digits = append(digits, int32(digit.And(rest, mask).Int64()))
		rest.Rsh(rest, digitBits)
	}
	return digits
}

func (all limits) start(key []uint64) {
	for _, l := range all {
		for i, field := range l.fields {
			field.Set(key, l.bound[i])
		}
	}
}

func (all limits) clear(key []uint64) {
	for _, l := range all {
		for _, field := range l.fields {
			field.Set(key, 0)
		}
	}
}

// afford reports whether a label's amounts are within what is left.
func (all limits) afford(key []uint64, label int32) bool {
	for i := range all {
		l, borrow := &all[i], int32(0)
		for k, field := range l.fields {
			borrow = (field.Get(key) - l.amounts[int(label)*len(l.fields)+k] + borrow) >> digitBits
		}
		if borrow < 0 {
			return false
		}
	}
	return true
}

// charge takes off amounts that the key can afford.
func (all limits) charge(key []uint64, label int32) {
	for i := range all {
		l, borrow := &all[i], int32(0)
		for k, field := range l.fields {
			left := field.Get(key) - l.amounts[int(label)*len(l.fields)+k] + borrow
			field.Set(key, left&digitMask)
			borrow = left >> digitBits
		}
	}
}
