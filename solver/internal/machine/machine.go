// Package machine solves one service alone, in floats: the least cost of getting it to an exit.
//
// An exit is a way out of the problem at a given value, which may be below 0. A run takes one by
// stopping in a state, or right after an outcome. Lower bounds are proven, rounding included.
package machine

import (
	"math"
	"math/big"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/problem"
)

// A Criterion says how the values of a move's outcomes combine. The zero value takes their mean.
type Criterion struct {
	// WorstCase takes the greatest.
	WorstCase bool
	// Retries lets a policy in the worst case repeat a free move until it gets another outcome.
	Retries bool
	// Tilt, if above 0, takes the exponential mean −ln E[exp(−Tilt·value)] / Tilt. That is near the
	// mean for a small tilt, and a doomed outcome adds only so much as its probability takes away.
	Tilt float64
}

// MaxCost stands for any greater cost. Sums and products of such numbers stay finite.
const MaxCost = 1e100

// Doomed is the target of an outcome after which no run succeeds.
const Doomed = problem.Doomed

// A Machine is a unit's states and moves in flat arrays. It starts in state 0.
type Machine struct {
	Final []bool
	// Moves has the moves of each state.
	Moves    [][]Move
	Outcomes []Outcome

	budget    *budget.Budget
	criterion Criterion
	// weights is scratch space, by outcome.
	weights []float64
}

// A Move has the outcomes from First up to End.
type Move struct {
	Cost       float64
	First, End int32
	// loop is an outcome that stays in the state, or -1. tries is the expected number of tries
	// until another comes, or 0 if that is no float.
	loop  int32
	tries float64
}

// An Outcome is a step to the state To.
type Outcome struct {
	To, Letter  int32
	Probability float64
}

// A Setting is what the machines of one problem share.
type Setting struct {
	Criterion
	Labels []graph.Label
	// Cost gives that of a move, which is at least 0.
	Cost func(move *problem.Move) float64
	// Barred tells the letters that count as doomed outcomes.
	Barred []bool
}

// NewSetting returns the setting in which costs are the first objective, and the letters that no
// accepted trace has are barred. The automaton's start must be live.
func NewSetting(p *problem.Problem, criterion Criterion) Setting {
	cost := func(move *problem.Move) float64 { return p.Labels[move.Label].Cost }
	return Setting{criterion, p.Labels, cost, p.Automaton.Having(p.Automaton.Start, automaton.Barred)}
}

// New returns the machine of a unit.
func New(b *budget.Budget, unit *problem.Unit, setting Setting) *Machine {
	return build(b, unit, setting, func(s int32) int32 { return s })
}

// NewMerged is New, but makes one state of those that reach each other for free and for certain.
// That only lowers values. It lets Raise get past such a cycle, in which it would stall.
func NewMerged(b *budget.Budget, unit *problem.Unit, setting Setting) *Machine {
	states := make([]int32, len(unit.States))
	free := make([][]int32, len(states))
	for s, state := range unit.States {
		states[s] = int32(s)
		for _, move := range state.Moves {
			if len(move.Targets) == 1 && setting.Cost(move) == 0 && !setting.Barred[move.Letters[0]] {
				free[s] = append(free[s], move.Targets[0])
			}
		}
	}
	scratch := b.Scope()
	defer scratch.Close()
	leader := make([]int32, len(states))
	for component := range graph.FindComponents(scratch, len(states), states, func(s int32) []int32 { return free[s] }).All() {
		least := slices.Min(component)
		for _, s := range component {
			leader[s] = least
		}
	}
	return build(b, unit, setting, func(s int32) int32 { return leader[s] })
}

func build(b *budget.Budget, unit *problem.Unit, setting Setting, leader func(int32) int32) *Machine {
	m := &Machine{
		Final: budget.Make[bool](b, len(unit.States)), Moves: budget.Make[[]Move](b, len(unit.States)),
		budget: b, criterion: setting.Criterion,
	}
	for s, state := range unit.States {
		from := leader(int32(s))
		m.Final[from] = m.Final[from] || state.Final
		for _, source := range state.Moves {
			b.Tick(32 * len(source.Targets))
			label := &setting.Labels[source.Label]
			move := Move{Cost: min(setting.Cost(source), MaxCost), First: int32(len(m.Outcomes)), loop: -1}
			for i, t := range source.Targets {
				o := Outcome{Doomed, source.Letters[i], label.Prob[i]}
				if t != Doomed && unit.States[t].Distance != Doomed && !setting.Barred[o.Letter] {
					o.To = leader(t)
				}
				if o.To == from && (move.Cost > 0 || !setting.Retries) {
					move.loop, move.tries = int32(len(m.Outcomes)), tries(label.ExactProb[i])
				}
				m.Outcomes = budget.Append(b, m.Outcomes, o)
			}
			move.End = int32(len(m.Outcomes))
			m.Moves[from] = budget.Append(b, m.Moves[from], move)
		}
	}
	return m
}

// tries returns 1/(1-stay), or 0 if that is infinite or greater than MaxCost.
func tries(stay *big.Rat) float64 {
	leave, _ := new(big.Rat).Sub(big.NewRat(1, 1), stay).Float64()
	if leave < 1/MaxCost {
		return 0
	}
	return 1 / leave
}

// Size returns the number of states and outcomes together.
func (m *Machine) Size() int { return len(m.Moves) + len(m.Outcomes) }

// Below returns a number that is at most the exact value of x, which was worked out in a few
// operations for each of terms numbers, whose absolute values add up to magnitude.
func Below(x, magnitude float64, terms int) float64 {
	// The absolute part covers probabilities that are too small for a float.
	return x - float64(terms+8)*(0x1p-51*magnitude+0x1p-600)
}

// None is the value of an exit that does not exist.
var None = math.Inf(1)
