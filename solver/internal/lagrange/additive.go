package lagrange

import (
	"cmp"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/machine"
)

// An additive supplier bounds a service that is in too many chains to be layered.
//
// A policy's cost is at least that of finishing with no payments, plus the margin of each move that
// it makes. So each letter can be counted alone: its n-th paid step costs at least the letter's
// least margin, and earns at most the highest price of each chain that has n jobs with the letter.
type additive struct {
	budget *budget.Budget
	idle   float64
	// These are by the unit's letter.
	margins []float64
	buyers  [][]buyer // those with the most jobs first
}

// A buyer is the jobs of one chain that have a letter.
type buyer struct {
	jobs   int
	prices []int32
}

func newAdditive(b *budget.Budget, m *machine.Machine, letters []int32, offers [][]offer) *additive {
	exits, values := finalExits(m), make([]float64, len(m.Moves))
	m.Raise(&exits, values, make([]int32, len(values)))
	a := &additive{b, values[0], slices.Repeat([]float64{doom}, len(letters)), make([][]buyer, len(letters))}
	for s, moves := range m.Moves {
		for _, move := range moves {
			margin := m.Margin(&exits, int32(s), move, values)
			for _, o := range m.Outcomes[move.First:move.End] {
				at, _ := slices.BinarySearch(letters, o.Letter)
				a.margins[at] = min(a.margins[at], margin)
			}
		}
	}
	for i, letter := range letters {
		for _, chain := range offers {
			b.Tick(4 * len(chain))
			var next buyer
			for _, job := range chain {
				if job.has(letter) {
					next = buyer{next.jobs + 1, append(next.prices, job.price)}
				}
			}
			if next.jobs > 0 {
				slices.Sort(next.prices)
				a.buyers[i] = append(a.buyers[i], buyer{next.jobs, slices.Compact(next.prices)})
			}
		}
		slices.SortStableFunc(a.buyers[i], func(x, y buyer) int { return y.jobs - x.jobs })
	}
	return a
}

func (a *additive) solve(prices, shortfall []float64) float64 {
	profit, magnitude, terms := 0.0, max(a.idle, -a.idle), 0
	var highest []int32
	for i, buyers := range a.buyers {
		a.budget.Tick(4 + 8*len(buyers))
		highest = highest[:0]
		payment, paid := 0.0, 0
		for k, buyer := range buyers {
			price := slices.MaxFunc(buyer.prices, func(x, y int32) int { return cmp.Compare(prices[x], prices[y]) })
			highest, payment = append(highest, price), payment+prices[price]
			// This many steps are paid by the buyers so far, and by no other.
			steps := buyer.jobs
			if k+1 < len(buyers) {
				steps -= buyers[k+1].jobs
			}
			magnitude += float64(steps) * payment
			if payment > a.margins[i] {
				profit += float64(steps) * (payment - a.margins[i])
				paid = max(paid, buyer.jobs)
			}
		}
		for k, price := range highest {
			shortfall[price] -= float64(min(paid, buyers[k].jobs))
		}
		terms += len(buyers)
	}
	return machine.Below(a.idle-profit, magnitude, terms)
}
