package optimum

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/mdp"
)

const (
	root  = graph.First
	cases = 600
)

func number(text string) *big.Rat {
	x, _ := new(big.Rat).SetString(text)
	return x
}

// randomProblem draws from few numbers, so that ties and free loops are common. Some are too close
// for floats to tell apart, and some are outside their range.
func randomProblem(seed uint64, criterion Criterion) *Problem {
	rng := rand.New(rand.NewPCG(seed, uint64(criterion)))
	amounts, odds := []string{"0", "0", "1", "1", "2"}, []string{"1/2", "1/2", "2/3", "999/1000"}
	switch seed % 5 {
	case 0:
		amounts, odds = append(amounts, "1.00000000000000000001"), append(odds, "0.50000000000000000001")
	case 1:
		amounts, odds = append(amounts, "1e309", "1e-400"), append(odds, "1e-400")
	}
	pick := func(texts []string) *big.Rat { return number(texts[rng.IntN(len(texts))]) }
	n := graph.First + 2 + rng.Int32N(4)
	g := &graph.Graph{Labels: graph.NewLabels(), Rows: make([][]int32, n)}
	p := &Problem{Graph: g, Roots: []int32{root}, Unmet: make([]bool, n), Criterion: criterion, Objectives: 1 + rng.IntN(3)}
	for s := int32(graph.First); s < n; s++ {
		p.Unmet[s] = seed%2 == 0 && rng.IntN(2) == 0
		target := func() int32 { return rng.Int32N(n) }
		if seed%4 == 0 && s > root && s >= n-2 {
			// These states are lost, and mostly unmet.
			p.Unmet[s] = rng.IntN(5) > 0
			target = func() int32 { return []int32{graph.Fail, n - 1, max(n-2, root+1)}[rng.IntN(3)] }
		}
		for range min(3, rng.IntN(8)) {
			vector, prob := []*big.Rat{pick(amounts), pick(amounts), pick(amounts)}, []*big.Rat{number("1")}
			g.Rows[s] = append(g.Rows[s], ^int32(len(g.Labels)), target())
			if rng.IntN(4) > 0 {
				first := pick(odds)
				prob, g.Rows[s] = []*big.Rat{first, prob[0].Sub(prob[0], first)}, append(g.Rows[s], target())
			}
			g.Labels = append(g.Labels, graph.NewVectorLabel(vector, prob...))
		}
	}
	if criterion == Expected && rng.IntN(2) == 0 {
		p.Worth = pick([]string{"0", "1", "2", "3", "4", "2.00000000000000000001", "100", "1e320"})
	}
	return p
}

func holds(got mdp.Bounds, want *big.Rat) bool {
	return (got.Low == nil || got.Low.Cmp(want) <= 0) && (got.High == nil || got.High.Cmp(want) >= 0)
}

// ranked lists bounds in the order of outcome.rank.
func ranked(v Values) []mdp.Bounds {
	negated := func(b mdp.Bounds) mdp.Bounds {
		return mdp.Bounds{Low: new(big.Rat).Neg(b.High), High: new(big.Rat).Neg(b.Low)}
	}
	list := append([]mdp.Bounds{negated(v.Probability)}, v.Objectives...)
	if v.Gain.Low != nil {
		return append([]mdp.Bounds{negated(v.Gain)}, list...)
	}
	return list
}

func verdictOf(p *Problem) model.Verdict {
	verdict := model.Impossible
	least(p, root, func(c chain) []*big.Rat {
		reached := c.reached(root)
		switch {
		case !slices.Contains(reached, graph.Goal):
		case slices.ContainsFunc(reached, func(s int32) bool { return s != graph.Goal && c.choices[s] == nil }):
			verdict = max(verdict, model.Possible)
		case c.cycles(root):
			verdict = max(verdict, model.AlmostSure)
		default:
			verdict = model.Realizable
		}
		return nil
	})
	return verdict
}

// solveChecked solves a problem and checks what does not depend on its criterion.
func solveChecked(t *testing.T, p *Problem) (*Solution, chain) {
	t.Helper()
	s := Solve(budget.New(t.Context(), 0), *p)
	if want := verdictOf(p); s.Verdict(root) != want {
		t.Fatalf("the verdict is %v, want %v", s.Verdict(root), want)
	}
	safe := least(p, root, func(chain) []*big.Rat { return []*big.Rat{} }) != nil
	own := chainOf(p, s.Policy)
	if s.Safe(root) != safe || own.counts(root) != safe {
		t.Fatalf("safe is %t and the policy counts is %t, want %t", s.Safe(root), own.counts(root), safe)
	}
	return s, own
}

// checkCleanUp compares the policy with the best in each lost state that it reaches.
func checkCleanUp(t *testing.T, s *Solution, own chain, rank func(c chain, from int32) []*big.Rat) (checked int) {
	t.Helper()
	for _, state := range own.reached(root) {
		if !s.Safe(root) || s.Verdict(state) != model.Impossible || !own.problem.Unmet[state] {
			continue
		}
		checked++
		want := least(own.problem, state, func(c chain) []*big.Rat { return rank(c, state) })
		if got := rank(own, state); want != nil && compare(got, want) != 0 {
			t.Fatalf("the clean-up from %d takes %v, want %v", state, got, want)
		}
	}
	return checked
}

func TestExpectedMatchesTheBestOfAllPolicies(t *testing.T) {
	cleanUps, losses := 0, 0
	for seed := range uint64(cases) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			p := randomProblem(seed, Expected)
			want := least(p, root, func(c chain) []*big.Rat { return c.expected(root).rank() })
			for _, p.Exact = range []bool{false, true} {
				s, own := solveChecked(t, p)
				if p.Exact {
					cleanUps += checkCleanUp(t, s, own, func(c chain, from int32) []*big.Rat { return c.expected(from).allRuns })
				}
				if s.Verdict(root) == model.Impossible {
					return
				}
				attained := own.expected(root).rank()
				for i, got := range ranked(s.Values(root)) {
					if !got.Tight() || p.Exact && !got.Exact() || !holds(got, want[i]) || !holds(got, attained[i]) {
						t.Fatalf("value %d is %v and the policy attains %v, want %v", i, got, attained[i], want[i])
					}
				}
				if p.Worth != nil && want[0].Sign() > 0 {
					losses++
				}
				checkRetries(t, s, want)
			}
		})
	}
	if cleanUps == 0 || losses == 0 {
		t.Errorf("the cases have %d clean-ups and %d negative gains", cleanUps, losses)
	}
}

func checkRetries(t *testing.T, s *Solution, optimum []*big.Rat) {
	t.Helper()
	if s.Verdict(root) != model.Realizable || !s.Cycles(root) {
		return
	}
	acyclic := least(&s.problem, root, func(c chain) []*big.Rat {
		if c.cycles(root) {
			return nil
		}
		return c.expected(root).rank()
	})
	if compare(acyclic, optimum) == 0 {
		t.Fatal("the policy retries, but an optimal one does not")
	}
}

func TestWorstCaseMatchesTheBestOfAllPolicies(t *testing.T) {
	worstRun := func(c chain, from int32) []*big.Rat {
		if c.cycles(from) {
			return nil
		}
		return c.worstRun(from)
	}
	cleanUps := 0
	for seed := range uint64(cases) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			p := randomProblem(seed, WorstCase)
			s, own := solveChecked(t, p)
			cleanUps += checkCleanUp(t, s, own, worstRun)
			if s.Verdict(root) != model.Realizable {
				return
			}
			want := least(p, root, func(c chain) []*big.Rat {
				if slices.ContainsFunc(c.reached(root), func(s int32) bool { return s != graph.Goal && c.choices[s] == nil }) {
					return nil
				}
				return worstRun(c, root)
			})
			for i, got := range s.Values(root).Objectives {
				if !got.Exact() || !holds(got, want[i]) || compare(worstRun(own, root), want) != 0 {
					t.Fatalf("objective %d is %v and the policy attains %v, want %v", i, got, worstRun(own, root), want)
				}
			}
		})
	}
	if cleanUps == 0 {
		t.Error("no case has a clean-up")
	}
}

// Fractions are never slow on graphs this small, so the report is asked for at the first of them.
func TestReportDuringFractionsProvesOnlyWhatIsTrue(t *testing.T) {
	reports := 0
	for seed := range uint64(cases) {
		p := randomProblem(seed, Expected)
		p.Exact, p.impatient, p.EarlyPolicy = true, true, seed%2 == 0
		p.Progress = func(_ string, s *Solution) {
			if s.Policy == nil || s.Verdict(root) == model.Impossible {
				return
			}
			reports++
			own := chainOf(p, s.Policy)
			if !own.counts(root) {
				t.Fatalf("seed %d: the policy does not end where it may", seed)
			}
			final := Solve(s.budget, Problem{Graph: p.Graph, Roots: p.Roots, Unmet: p.Unmet, Criterion: Expected, Objectives: p.Objectives, Worth: p.Worth, Exact: true})
			best := chainOf(p, final.Policy)
			if !best.expected(root).within(s.Values(root)) || !own.expected(root).within(s.Attained(root)) {
				t.Fatalf("seed %d: the optimum is said to be %v, and the policy to attain %v", seed, s.Values(root), s.Attained(root))
			}
		}
		Solve(budget.New(t.Context(), 0), *p)
	}
	if reports < cases/4 {
		t.Errorf("only %d cases were reported", reports)
	}
}

func (o outcome) within(v Values) bool {
	return holds(v.Probability, o.probability) && holds(v.Gain, o.gain) && slices.EqualFunc(v.Objectives, o.objectives, holds)
}

func TestPolicyDoesNotIdleForFree(t *testing.T) {
	const wait, work, later = 1, 2, root + 1
	g := &graph.Graph{
		Labels: append(graph.NewLabels(), graph.NewLabel(number("0"), number("1")), graph.NewLabel(number("5"), number("1"))),
		Rows:   [][]int32{root: {^wait, later, ^work, graph.Goal}, later: {^work, graph.Goal}},
	}
	s := Solve(budget.New(t.Context(), 0), Problem{Graph: g, Roots: []int32{root}, Criterion: Expected})
	if s.Policy(root).Label() != work {
		t.Error("the policy waits before it does the same work")
	}
}
