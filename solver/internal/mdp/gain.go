package mdp

import (
	"math/big"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
)

// A Gain is the greatest value of worth × probability − the expected first objective.
//
// It is solved as the worth less a loss: the least expected total of the first objective and of
// the worth, paid on reaching Fail. No term of that is negative.
type Gain struct {
	loss  Total
	worth *big.Rat
}

// Gain solves the gain in floats. Every run must be able to reach Goal or Fail almost surely, and
// can stop nowhere else. So giving up is a Link to Fail.
func (s *Solver) Gain(g *graph.Graph, worth *big.Rat) *Gain {
	gain := &Gain{Total{stage: stage{solver: s}, graph: g}, worth}
	p := problem{graph: g, roots: s.Roots}
	if worth.Sign() > 0 {
		p.prized, p.prize = budget.Make[bool](s.Budget, len(g.Rows)), worth
		p.prized[graph.Fail] = true
	}
	gain.loss.solve(p, true)
	return gain
}

// Bounds returns the gain from a root.
func (g *Gain) Bounds(s int32) Bounds {
	loss := g.loss.Bounds(s)
	if loss.High == nil {
		return Bounds{}
	}
	return Bounds{new(big.Rat).Sub(g.worth, loss.High), new(big.Rat).Sub(g.worth, loss.Low)}
}

// Tighten does what more it takes to make the bounds tight. That is fractions if the worth and the
// loss nearly cancel.
func (g *Gain) Tighten() {
	loose := func(s int32) bool { return !g.Bounds(s).within(2 * maxSlack) }
	g.loss.tightenUntil(func() bool { return !slices.ContainsFunc(g.loss.problem.roots, loose) })
}

// Estimated reports whether floats have proven bounds.
func (g *Gain) Estimated() bool { return g.loss.Estimated() }

// MakeExact works out the gain as a fraction.
func (g *Gain) MakeExact() { g.loss.MakeExact() }

// Optimal returns the graph of exactly the choices that keep the greatest gain.
func (g *Gain) Optimal() *graph.Graph { return g.loss.Optimal() }

// Candidates is Optimal, but also has the choices that only fractions can rule out.
func (g *Gain) Candidates() *graph.Graph { return g.loss.Candidates() }
