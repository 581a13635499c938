package relax

import (
	"cmp"
	"math"
	"math/big"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/game"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/optimum"
)

// A Value is a verdict, a probability and amounts. One that an objective lacks is 1 or 0.
type Value struct {
	Verdict     model.Verdict
	Probability *big.Rat
	Amounts     Amounts
	Estimate
}

// An Estimate is a value in floats, which only ever steers the search.
type Estimate struct {
	// Risk is minus the logarithm of the probability or, in a game, the verdict's distance from
	// Realizable.
	Risk float64
	// Price is the first objective, up to maxPrice.
	Price float64
}

const (
	tolerance = 1e-11
	// maxPrice stands for any greater cost, so that sums and differences of estimates stay finite.
	maxPrice = 1e300
)

// Below reports whether r is clearly better than other.
func (r Estimate) Below(other Estimate) bool {
	if math.Abs(r.Risk-other.Risk) > tolerance*max(1, min(r.Risk, other.Risk)) {
		return r.Risk < other.Risk
	}
	return r.Price < other.Price*(1-tolerance)
}

func (r Estimate) plus(other Estimate) Estimate {
	return Estimate{r.Risk + other.Risk, r.Price + other.Price}
}
func (r Estimate) minus(other Estimate) Estimate {
	return Estimate{r.Risk - other.Risk, r.Price - other.Price}
}

var zero, one = new(big.Rat), big.NewRat(1, 1)

// Won and Lost are the values of graph.Goal and graph.Fail.
var (
	Won  = &Value{model.Realizable, one, noAmounts, Estimate{}}
	Lost = &Value{model.Impossible, one, noAmounts, Estimate{Risk: math.Inf(1)}}
)

func newValue(verdict model.Verdict, probability *big.Rat, amounts Amounts) *Value {
	price, _ := amounts.At(0).Float64()
	return &Value{verdict, probability, amounts, Estimate{risk(probability), min(price, maxPrice)}}
}

// risk returns minus the logarithm of a probability, however small.
func risk(p *big.Rat) float64 {
	var mantissa big.Float
	exponent := new(big.Float).SetPrec(53).SetRat(p).MantExp(&mantissa)
	m, _ := mantissa.Float64()
	return -math.Log(m) - float64(exponent)*math.Ln2
}

// As returns the estimate under an objective, which is the value's own or Verdict.
func (v *Value) As(objective finding.Objective) Estimate {
	if objective == finding.Expected || v.Verdict == model.Impossible {
		return v.Estimate
	}
	r := Estimate{Risk: float64(model.Realizable - v.Verdict)}
	if objective == finding.WorstCase && v.Verdict == model.Realizable {
		r.Price = v.Price
	}
	return r
}

// Backup returns the estimate of a label whose i-th outcome has value(i).
func Backup(objective finding.Objective, label *graph.Label, value func(i int) *Value) Estimate {
	best, worst := Lost.Estimate, Estimate{}
	for i := range label.Prob {
		r := value(i).As(objective)
		best.Risk, worst = min(best.Risk, r.Risk), Estimate{max(worst.Risk, r.Risk), max(worst.Price, r.Price)}
	}
	switch {
	case best == Lost.Estimate:
		return best
	case objective == finding.Expected:
		var mass, price float64
		for i, p := range label.Prob {
			share := p * math.Exp(best.Risk-value(i).Risk)
			mass, price = mass+share, price+share*value(i).Price
		}
		return Estimate{best.Risk - math.Log(mass), min(label.Cost, maxPrice) + price/mass}
	case objective == finding.WorstCase && worst.Risk == 0:
		return Estimate{Price: min(label.Cost, maxPrice) + worst.Price}
	}
	return Estimate{Risk: min(worst.Risk, float64(model.Realizable-model.Possible))}
}

// A table is the exact solution of a small graph.
type table struct {
	values []*Value
	// best and strategy have the label that the optimal policy and the game's strategy take.
	best, strategy []int32
}

// extend solves the states of g that the table lacks.
func (t *table) extend(b *budget.Budget, g *graph.Graph, objective finding.Objective, objectives int) {
	if t.values == nil {
		*t = table{[]*Value{graph.Fail: Lost, graph.Goal: Won}, make([]int32, graph.First), make([]int32, graph.First)}
	}
	var roots []int32
	for s := len(t.values); s < len(g.Rows); s++ {
		roots = append(roots, int32(s))
	}
	if roots == nil {
		return
	}
	b.Reserve(400 * len(roots))
	b.Tick(8192 + 1024*len(roots))
	scratch := b.Scope()
	defer scratch.Close()
	counted := 0
	if objective == finding.WorstCase {
		counted = objectives
	}
	strategy := game.Solve(scratch, g, g.Regions(scratch), counted)
	var expected *optimum.Solution
	if objective == finding.Expected {
		expected = optimum.Solve(scratch, optimum.Problem{Graph: g, Roots: roots, Criterion: optimum.Expected, Objectives: objectives, Exact: true})
	}
	for _, s := range roots {
		v, best, surest := Lost, int32(0), int32(0)
		switch verdict := strategy.Verdict(s); {
		case verdict == model.Impossible:
		case expected != nil:
			values := expected.Values(s)
			v = newValue(verdict, values.Probability.Low, amountsOf(objectives, func(i int) *big.Rat { return values.Objectives[i].Low }))
			best, surest = expected.Policy(s).Label(), strategy.Choice(s).Label()
		default:
			v = newValue(verdict, one, amountsOf(counted, func(i int) *big.Rat { return cmp.Or(strategy.Amount(s, i), zero) }))
			best, surest = strategy.Choice(s).Label(), strategy.Choice(s).Label()
		}
		t.values, t.best, t.strategy = append(t.values, v), append(t.best, best), append(t.strategy, surest)
	}
}

// takes reports whether the policy for an objective takes a label in a state.
func (t *table) takes(objective finding.Objective, s, label int32) bool {
	if objective == finding.Verdict {
		return t.strategy[s] == label
	}
	return t.best[s] == label
}
