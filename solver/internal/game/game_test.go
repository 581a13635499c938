package game

import (
	"math/big"
	"testing"

	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
)

const (
	start = graph.First + iota
	left
	right
)

// A move is a choice of a state, with its amounts as text.
type move struct {
	from    int32
	amounts []string
	targets []int32
}

func solve(t *testing.T, objectives int, moves ...move) *Solution {
	g := &graph.Graph{Labels: graph.NewLabels(), Rows: make([][]int32, right+1)}
	for _, m := range moves {
		var amounts, prob []*big.Rat
		for _, text := range m.amounts {
			amount, _ := new(big.Rat).SetString(text)
			amounts = append(amounts, amount)
		}
		for range m.targets {
			prob = append(prob, big.NewRat(1, int64(len(m.targets))))
		}
		g.Rows[m.from] = append(append(g.Rows[m.from], ^int32(len(g.Labels))), m.targets...)
		g.Labels = append(g.Labels, graph.NewVectorLabel(amounts, prob...))
	}
	b := budget.New(t.Context(), 0)
	return Solve(b, g, g.Regions(b), objectives)
}

func step(from int32, first, second string, targets ...int32) move {
	return move{from, []string{first, second}, targets}
}

func TestSolve(t *testing.T) {
	for name, test := range map[string]struct {
		moves   []move
		verdict model.Verdict
		// taken counts the moves from 1, and amounts is empty if no win can be forced.
		taken   int32
		amounts []string
	}{
		"the adversary picks the dearer outcome": {
			[]move{step(start, "1", "0", left, graph.Goal), step(start, "5", "0", graph.Goal), step(left, "9/2", "0", graph.Goal)},
			model.Realizable, 2, []string{"5", "0"},
		},
		"a free loop is no way to win": {
			[]move{step(start, "0", "0", left), step(left, "0", "0", start), step(start, "3", "1", graph.Goal)},
			model.Realizable, 3, []string{"3", "1"},
		},
		"the second objective breaks a tie": {
			[]move{step(start, "1/3", "7", graph.Goal), step(start, "1/3", "6", graph.Goal), step(start, "1/2", "0", graph.Goal)},
			model.Realizable, 2, []string{"1/3", "6"},
		},
		"the amounts are those of one run": {
			[]move{step(start, "1", "1", left, right), step(left, "2", "0", graph.Goal), step(right, "1", "50", graph.Goal)},
			model.Realizable, 1, []string{"3", "1"},
		},
		"amounts may be longer than a word": {
			[]move{step(start, "1e309", "1e-400", left), step(start, "2e309", "1", graph.Goal), step(left, "1e309", "1e-400", graph.Goal)},
			model.Realizable, 1, []string{"2e309", "2e-400"},
		},
		"a retry is preferred to a risk": {
			[]move{step(start, "1", "0", graph.Goal, graph.Fail), step(start, "9", "0", graph.Goal, start)},
			model.AlmostSure, 2, nil,
		},
		"a risk is preferred to circling": {
			[]move{step(start, "0", "0", start), step(start, "1", "0", graph.Goal, graph.Fail)},
			model.Possible, 2, nil,
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := solve(t, 2, test.moves...)
			if s.Verdict(start) != test.verdict || s.Choice(start).Label() != test.taken {
				t.Fatalf("got %v by move %d, want %v by move %d", s.Verdict(start), s.Choice(start).Label(), test.verdict, test.taken)
			}
			if test.amounts == nil && s.Amount(start, 0) != nil {
				t.Errorf("got the amount %v, want none", s.Amount(start, 0))
			}
			for i, text := range test.amounts {
				if want, _ := new(big.Rat).SetString(text); s.Amount(start, i).Cmp(want) != 0 {
					t.Errorf("objective %d is %v, want %s", i, s.Amount(start, i), text)
				}
			}
		})
	}
}

func TestLostStateHasNoChoice(t *testing.T) {
	s := solve(t, 1, step(start, "1", "0", start, graph.Fail))
	if s.Verdict(start) != model.Impossible || s.Choice(start) != nil {
		t.Errorf("got %v and the choice %v", s.Verdict(start), s.Choice(start))
	}
}

func TestWithoutObjectivesTheShortestWinIsTaken(t *testing.T) {
	s := solve(t, 0, step(start, "1", "0", left), step(left, "1", "0", graph.Goal), step(start, "9", "0", graph.Goal))
	if s.Choice(start).Label() != 3 || s.Amount(start, 0).Sign() != 0 {
		t.Errorf("got move %d at %v, want move 3 at 0", s.Choice(start).Label(), s.Amount(start, 0))
	}
}
