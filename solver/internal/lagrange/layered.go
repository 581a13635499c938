package lagrange

import (
	"math"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/machine"
)

// doom is the value of a state from which a service cannot finish. Any number is sound, since no
// successful run gets there.
const doom = 1e20 * machine.MaxCost

// A layered supplier is solved exactly. A layer is a copy of the machine for one position in each
// chain, past the last job that it was paid for. A payment is an exit to a later layer.
type layered struct {
	*machine.Machine
	budget *budget.Budget
	// letterOf has each outcome's index among the unit's letters.
	letterOf []int
	claims   [][][]claim // by layer and letter
	exits    machine.Exits

	// These are by layer and then by state or, for taken, outcome.
	values, mass []float64
	choices      []int32
	taken        []*claim
}

// A claim is a payment for one step, by at most one job of each chain.
type claim struct {
	layer  int
	prices []int32
}

// newLayered returns nil if there would be more than limit, or nothing to gain over newAdditive.
func newLayered(b *budget.Budget, m *machine.Machine, letters []int32, offers [][]offer, limit int) *layered {
	layers := 1
	for _, chain := range offers {
		layers *= len(chain) + 1
		if layers*(m.Size()+1<<len(offers)) > limit {
			return nil
		}
	}
	if len(m.Moves) == 1 || layers == 1 {
		return nil
	}
	l := &layered{
		Machine: m, budget: b, exits: finalExits(m), claims: budget.Make[[][]claim](b, layers),
		values: budget.Make[float64](b, layers*len(m.Moves)), mass: budget.Make[float64](b, layers*len(m.Moves)),
		choices: budget.Make[int32](b, layers*len(m.Moves)), taken: budget.Make[*claim](b, len(m.Outcomes)),
	}
	for _, o := range m.Outcomes {
		at, _ := slices.BinarySearch(letters, o.Letter)
		l.letterOf = append(l.letterOf, at)
	}
	for layer := range l.claims {
		l.claims[layer] = budget.Make[[]claim](b, len(letters))
		for i, letter := range letters {
			l.claims[layer][i] = listClaims(b, offers, layer, letter)
		}
	}
	return l
}

// listClaims lists the payments for a letter in a layer. Of a chain's jobs with the same price only
// the first is worth claiming, since it leaves the most to follow.
func listClaims(b *budget.Budget, offers [][]offer, layer int, letter int32) []claim {
	claims, stride := []claim{{layer: layer}}, 1
	for _, chain := range offers {
		before, position := claims, layer/stride%(len(chain)+1)
		var seen []int32
		b.Tick(8 + len(chain) - position)
		for k, job := range chain[position:] {
			if slices.Contains(seen, job.price) || !job.has(letter) {
				continue
			}
			seen = append(seen, job.price)
			for _, c := range before {
				b.Reserve(64)
				claims = append(claims, claim{c.layer + (k+1)*stride, append(slices.Clip(c.prices), job.price)})
			}
		}
		stride *= len(chain) + 1
	}
	return claims[1:]
}

// finalExits lets a run stop in the final states.
func finalExits(m *machine.Machine) machine.Exits {
	exits := m.NewExits(doom)
	for s, final := range m.Final {
		if final {
			exits.At[s] = 0
		}
	}
	return exits
}

// enter sets the exits of a layer to the best claims.
func (l *layered) enter(layer int, prices []float64) {
	for o, outcome := range l.Outcomes {
		l.exits.After[o] = machine.None
		if outcome.To == machine.Doomed {
			continue
		}
		claims := l.claims[layer][l.letterOf[o]]
		l.budget.Tick(2 + 2*len(claims))
		for i, c := range claims {
			rest, payment := l.values[c.layer*len(l.Moves)+int(outcome.To)], 0.0
			for _, price := range c.prices {
				payment += prices[price]
			}
			if value := machine.Below(rest-payment, math.Abs(rest)+payment, len(c.prices)); value < l.exits.After[o] {
				l.exits.After[o], l.taken[o] = value, &claims[i]
			}
		}
	}
}

func (l *layered) solve(prices, shortfall []float64) float64 {
	n := len(l.Moves)
	for layer := len(l.claims) - 1; layer >= 0; layer-- {
		l.enter(layer, prices)
		l.Raise(&l.exits, l.values[layer*n:][:n], l.choices[layer*n:][:n])
	}
	clear(l.mass)
	l.mass[0] = 1
	leave := func(o int32, mass float64) {
		l.mass[l.taken[o].layer*n+int(l.Outcomes[o].To)] += mass
		for _, price := range l.taken[o].prices {
			shortfall[price] -= mass
		}
	}
	for layer := range l.claims {
		if mass := l.mass[layer*n:][:n]; slices.Max(mass) > 0 {
			l.enter(layer, prices)
			l.Flow(&l.exits, l.values[layer*n:][:n], l.choices[layer*n:][:n], mass, leave)
		}
	}
	return l.values[0]
}
