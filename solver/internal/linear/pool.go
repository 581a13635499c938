package linear

import (
	"math/big"
	"math/bits"

	"example.com/compc/solver/budget"
)

// A Number is a fraction in a Pool. Equal fractions are one Number.
type Number int32

// The numbers of every pool. None is no fraction.
const (
	None Number = iota
	Zero
	One
)

// hashing is the field in which a pool hashes fractions. Equal fractions have equal residues there,
// whether or not they are in lowest terms.
var hashing = residues{1<<62 - 57}

// slackBits is how far a denominator may grow, beyond doubling, before its fraction is reduced.
const slackBits = 256

// A Pool stores fractions that are not negative, each once, and forms their weighted sums.
//
// Most of the time of big.Rat goes to greatest common divisors. A pool reduces a fraction only
// when its length has doubled. Until then many fractions share few denominators, whose common
// multiples it remembers, so a sum or a comparison takes a few multiplications.
type Pool struct {
	budget       *budget.Budget
	fractions    []fraction
	byHash       map[uint64]Number
	denominators map[uint64]*denominator
	multiples    map[[2]*denominator]*multiple
	products     map[[2]*denominator]*denominator

	sum, term, left, right big.Int
}

type fraction struct {
	numerator   *big.Int
	denominator *denominator
	// reduced is the length of the longest denominator in lowest terms that it was made from.
	reduced  int32
	sameHash Number
}

type denominator struct {
	big.Int
	inverse  uint64 // in hashing, or 0 if there is none
	sameHash *denominator
}

// A multiple is the least common multiple of two denominators, and its quotient by each.
type multiple struct {
	*denominator
	left, right big.Int
}

// NewPool returns a pool that has Zero and One.
func NewPool(b *budget.Budget) *Pool {
	p := &Pool{
		budget: b, fractions: make([]fraction, 1, 4), byHash: map[uint64]Number{}, denominators: map[uint64]*denominator{},
		multiples: map[[2]*denominator]*multiple{}, products: map[[2]*denominator]*denominator{},
	}
	p.Add(new(big.Rat))
	p.Add(big.NewRat(1, 1))
	return p
}

// Add returns the number of x.
func (p *Pool) Add(x *big.Rat) Number {
	return p.intern(x.Num(), p.denominator(x.Denom()), int32(x.Denom().BitLen()))
}

// Rat returns a number in lowest terms.
func (p *Pool) Rat(n Number) *big.Rat {
	f := &p.fractions[n]
	x := new(big.Rat).SetFrac(f.numerator, &f.denominator.Int)
	Charge(p.budget, x)
	return x
}

// Round returns the number with so many bits that is nearest to n.
func (p *Pool) Round(n Number, bits uint) *big.Float {
	f := &p.fractions[n]
	p.budget.Tick(budget.Fraction + 4*len(f.denominator.Bits()))
	return new(big.Float).SetPrec(bits).Quo(new(big.Float).SetInt(f.numerator), new(big.Float).SetInt(&f.denominator.Int))
}

// Bits returns the length of a number's denominator.
func (p *Pool) Bits(n Number) int { return p.fractions[n].denominator.BitLen() }

// Compare returns the sign of x - y.
func (p *Pool) Compare(x, y Number) int {
	return p.compare(p.fractions[x].numerator, p.fractions[x].denominator, &p.fractions[y])
}

// Combine returns Σ weights[i]·terms[i] / divisor. It skips the terms that are None.
func (p *Pool) Combine(weights []*big.Int, terms []Number, divisor *big.Int) Number {
	var common *denominator
	var reduced int32
	for i, n := range terms {
		if n <= Zero || weights[i].Sign() == 0 {
			continue
		}
		f := &p.fractions[n]
		reduced = max(reduced, f.reduced)
		p.multiply(&p.term, weights[i], f.numerator)
		switch common {
		case nil:
			p.sum.Set(&p.term)
			common = f.denominator
		case f.denominator:
			p.sum.Add(&p.sum, &p.term)
		default:
			m := p.multiple(common, f.denominator)
			p.sum.Add(p.multiply(&p.left, &p.sum, &m.left), p.multiply(&p.right, &p.term, &m.right))
			common = m.denominator
		}
	}
	if common == nil {
		return Zero
	}
	common = p.product(common, p.denominator(divisor))
	if common.inverse == 0 || common.BitLen() > 2*int(reduced)+slackBits {
		x := new(big.Rat).SetFrac(&p.sum, &common.Int)
		Charge(p.budget, x)
		return p.Add(x)
	}
	return p.intern(&p.sum, common, reduced)
}

func (p *Pool) multiply(z, x, y *big.Int) *big.Int {
	p.budget.Tick(budget.Lookup + len(x.Bits())*len(y.Bits())/4)
	return z.Mul(x, y)
}

func (p *Pool) compare(numerator *big.Int, d *denominator, f *fraction) int {
	if d == f.denominator {
		return numerator.Cmp(f.numerator)
	}
	m := p.multiple(d, f.denominator)
	return p.multiply(&p.left, numerator, &m.left).Cmp(p.multiply(&p.right, f.numerator, &m.right))
}

// intern needs a fraction whose denominator has no inverse to be in lowest terms. It hashes to 0.
func (p *Pool) intern(numerator *big.Int, d *denominator, reduced int32) Number {
	hash := hashing.mul(p.residue(numerator), d.inverse)
	first := p.byHash[hash]
	for n := first; n != None; n = p.fractions[n].sameHash {
		if p.compare(numerator, d, &p.fractions[n]) == 0 {
			return n
		}
	}
	p.budget.Reserve(size(numerator))
	n := Number(len(p.fractions))
	p.fractions = append(p.fractions, fraction{new(big.Int).Set(numerator), d, reduced, first})
	budget.Put(p.budget, p.byHash, hash, n)
	return n
}

// size returns the bytes that a copy of x takes.
func size(x *big.Int) int { return 96 + x.BitLen()/7 }

func (p *Pool) residue(x *big.Int) (r uint64) {
	words := x.Bits()
	p.budget.Tick(budget.Lookup + 2*len(words))
	for i := len(words) - 1; i >= 0; i-- {
		high, low := r>>(64-bits.UintSize), r<<(bits.UintSize-1)<<1|uint64(words[i])
		_, r = bits.Div64(high, low, hashing.prime)
	}
	return r
}

func (p *Pool) denominator(x *big.Int) *denominator {
	hash := p.residue(x)
	first := p.denominators[hash]
	for d := first; d != nil; d = d.sameHash {
		if d.Cmp(x) == 0 {
			return d
		}
	}
	p.budget.Reserve(size(x))
	d := &denominator{inverse: 1, sameHash: first}
	d.Set(x)
	if hash != 1 {
		d.inverse, _ = hashing.inverse(hash)
	}
	budget.Put(p.budget, p.denominators, hash, d)
	return d
}

func (p *Pool) product(x, y *denominator) *denominator {
	if y.BitLen() == 1 {
		return x
	}
	key := [2]*denominator{x, y}
	d := p.products[key]
	if d == nil {
		d = p.denominator(p.multiply(&p.left, &x.Int, &y.Int))
		budget.Put(p.budget, p.products, key, d)
	}
	return d
}

func (p *Pool) multiple(x, y *denominator) *multiple {
	key := [2]*denominator{x, y}
	m := p.multiples[key]
	if m == nil {
		m = &multiple{}
		divisor := p.left.GCD(nil, nil, &x.Int, &y.Int)
		m.left.Quo(&y.Int, divisor)
		m.right.Quo(&x.Int, divisor)
		m.denominator = p.denominator(p.multiply(&p.right, &x.Int, &m.left))
		// Euclid's algorithm takes a pass over the operands for each word of the quotients.
		p.budget.Tick(budget.Fraction + len(m.Bits())*(len(m.left.Bits())+len(m.right.Bits())))
		p.budget.Reserve(size(&m.left) + size(&m.right))
		budget.Put(p.budget, p.multiples, key, m)
	}
	return m
}
