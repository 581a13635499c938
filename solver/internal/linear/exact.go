package linear

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"example.com/compc/solver/budget"
)

// directLimit is the size up to which eliminating in fractions beats lifting.
const directLimit = 16

// Charge counts the time of an operation on x, which is quadratic in its length.
func Charge(b *budget.Budget, x *big.Rat) {
	words := len(x.Num().Bits()) + len(x.Denom().Bits())
	b.Tick(budget.Fraction + 16*words + words*words/4)
}

type fractions struct{ budget *budget.Budget }

func (f fractions) charged(x *big.Rat) *big.Rat {
	Charge(f.budget, x)
	return x
}

func (f fractions) add(x, y *big.Rat) *big.Rat { return f.charged(new(big.Rat).Add(x, y)) }
func (f fractions) mul(x, y *big.Rat) *big.Rat { return f.charged(new(big.Rat).Mul(x, y)) }

func (fractions) inverse(x *big.Rat) (*big.Rat, bool) {
	if x.Sign() == 0 {
		return nil, false
	}
	return new(big.Rat).Inv(x), true
}

// residues is arithmetic modulo a prime below 2^62.
type residues struct{ prime uint64 }

func (r residues) add(x, y uint64) uint64 { return min(x+y, x+y-r.prime) }

func (r residues) mul(x, y uint64) uint64 {
	high, low := bits.Mul64(x, y)
	_, remainder := bits.Div64(high, low, r.prime)
	return remainder
}

func (r residues) inverse(x uint64) (uint64, bool) {
	result := uint64(1)
	for power, e := x, r.prime-2; e > 0; power, e = r.mul(power, power), e>>1 {
		if e&1 == 1 {
			result = r.mul(result, power)
		}
	}
	return result, x != 0
}

// SolveExact returns the solution of an absorbing system with no negative number in rhs.
func SolveExact(b *budget.Budget, s *System[*big.Rat], rhs []*big.Rat) []*big.Rat {
	b = b.Scope()
	defer b.Close()
	if len(rhs) <= directLimit {
		x := slices.Clone(rhs)
		factor(b, fractions{b}, s, math.MaxInt).Solve(b, x)
		return x
	}
	return newLifting(b, s, rhs).solve()
}

// A lifting is Dixon's method. Eliminating in fractions spends its time on greatest common
// divisors of ever longer numbers. Instead the system is scaled to integers and factored once
// modulo a prime p, which then yields the digits of the solution in base p one by one. The
// fractions are recovered from those, and accepted only if they satisfy the equations.
type lifting struct {
	budget   *budget.Budget
	system   System[*big.Int]
	diagonal []*big.Int
	rhs      []*big.Int
	scale    *big.Int // the solution for rhs is scale times the one that is wanted
}

// LCM sets z to the least common multiple of z and x.
func LCM(z, x *big.Int) {
	if x.Cmp(z) != 0 {
		divisor := new(big.Int).GCD(nil, nil, z, x)
		z.Mul(z, divisor.Quo(x, divisor))
	}
}

// Scaled returns x times a multiple of its denominator.
func Scaled(x *big.Rat, multiple *big.Int) *big.Int {
	z := new(big.Int).Quo(multiple, x.Denom())
	return z.Mul(z, x.Num())
}

func newLifting(b *budget.Budget, s *System[*big.Rat], rhs []*big.Rat) *lifting {
	l := &lifting{budget: b, scale: big.NewInt(1)}
	for _, value := range rhs {
		Charge(b, value)
		LCM(l.scale, value.Denom())
	}
	for i, exit := range s.Exit {
		b.Reserve(64*(len(s.Row(i))+5) + l.scale.BitLen()/4)
		b.Tick(budget.Fraction * (len(s.Row(i)) + 2))
		multiple := new(big.Int).Set(exit.Denom())
		for _, e := range s.Row(i) {
			LCM(multiple, e.Weight.Denom())
		}
		diagonal := Scaled(exit, multiple)
		for _, e := range s.Row(i) {
			weight := Scaled(e.Weight, multiple)
			l.system.Add(b, e.Column, weight)
			diagonal.Add(diagonal, weight)
		}
		l.system.End(b, Scaled(exit, multiple))
		l.diagonal, l.rhs = append(l.diagonal, diagonal), append(l.rhs, Scaled(rhs[i], multiple.Mul(multiple, l.scale)))
	}
	return l
}

// factor tries primes until one divides no pivot.
func (l *lifting) factor() (*Factors[uint64], *big.Int) {
	prime, two, rest := big.NewInt(1<<62+1), big.NewInt(2), new(big.Int)
	for {
		prime.Sub(prime, two)
		if !prime.ProbablyPrime(0) {
			continue
		}
		reduced := System[uint64]{Ends: l.system.Ends}
		for _, e := range l.system.Entries {
			reduced.Add(l.budget, e.Column, rest.Mod(e.Weight, prime).Uint64())
		}
		for _, exit := range l.system.Exit {
			reduced.Exit = append(reduced.Exit, rest.Mod(exit, prime).Uint64())
		}
		if factors := factor(l.budget, residues{prime.Uint64()}, &reduced, math.MaxInt); factors != nil {
			return factors, prime
		}
	}
}

// subtract takes the left side of equation i at x from z.
func (l *lifting) subtract(z *big.Int, i int, x []big.Int, scratch *big.Int) {
	l.budget.Tick((16 + len(x[i].Bits())) * (len(l.system.Row(i)) + 4))
	z.Sub(z, scratch.Mul(l.diagonal[i], &x[i]))
	for _, e := range l.system.Row(i) {
		z.Add(z, scratch.Mul(e.Weight, &x[e.Column]))
	}
}

func (l *lifting) solve() []*big.Rat {
	factors, prime := l.factor()
	n := len(l.rhs)
	residual, digits, sums := make([]big.Int, n), make([]big.Int, n), make([]big.Int, n)
	for i := range residual {
		residual[i].Set(l.rhs[i])
	}
	modulus, scratch, words := big.NewInt(1), new(big.Int), make([]uint64, n)
	for step, attempt := 1, 2; ; step++ {
		l.budget.Reserve(24 * n)
		for i := range words {
			words[i] = scratch.Mod(&residual[i], prime).Uint64()
		}
		factors.Solve(l.budget, words)
		for i, word := range words {
			sums[i].Add(&sums[i], scratch.Mul(digits[i].SetUint64(word), modulus))
		}
		for i := range residual {
			l.subtract(&residual[i], i, digits, scratch)
			residual[i].Quo(&residual[i], prime)
		}
		modulus.Mul(modulus, prime)
		l.budget.Tick(n * step)
		if step == attempt {
			if x := l.recover(sums, modulus); x != nil {
				return x
			}
			attempt += attempt/2 + 1
		}
	}
}

// recover returns the solution if sums, which is congruent to it, has enough digits.
func (l *lifting) recover(sums []big.Int, modulus *big.Int) []*big.Rat {
	limit := modulus.BitLen()/2 - 1
	denominator, scratch := big.NewInt(1), new(big.Int)
	times := func(z *big.Int, i int) {
		l.budget.Tick(2*budget.Lookup + limit*limit/1024)
		z.Mod(z.Mul(&sums[i], denominator), modulus)
	}
	for i := range sums {
		times(scratch, i)
		if scratch.BitLen() > limit {
			denominator.Mul(denominator, l.denominator(scratch, modulus, limit))
			if denominator.BitLen() > limit {
				return nil
			}
		}
	}
	numerators := make([]big.Int, len(sums))
	for i := range sums {
		times(&numerators[i], i)
	}
	rest := new(big.Int)
	for i := range sums {
		l.subtract(rest.Mul(l.rhs[i], denominator), i, numerators, scratch)
		if rest.Sign() != 0 {
			return nil
		}
	}
	denominator.Mul(denominator, l.scale)
	x := make([]*big.Rat, len(sums))
	for i := range x {
		x[i] = new(big.Rat).SetFrac(&numerators[i], denominator)
		Charge(l.budget, x[i])
	}
	return x
}

// denominator runs Euclid's algorithm to find d such that residue·d has at most limit bits.
func (l *lifting) denominator(residue, modulus *big.Int, limit int) *big.Int {
	r0, r1 := new(big.Int).Set(modulus), new(big.Int).Set(residue)
	d0, d1, quotient := new(big.Int), big.NewInt(1), new(big.Int)
	for r1.BitLen() > limit {
		l.budget.Tick(budget.Lookup + limit/16)
		quotient.QuoRem(r0, r1, r0)
		d0.Add(d0, quotient.Mul(quotient, d1))
		r0, r1, d0, d1 = r1, r0, d1, d0
	}
	return d1
}
