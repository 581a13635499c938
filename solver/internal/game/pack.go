package game

import (
	"math/big"
	"math/bits"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/linear"
)

// A packing lays the amounts of ordered objectives side by side in an integer, the first in the
// highest bits. A strategy visits a state at most once on the run that sets its cost, and each
// field has room for that many steps. So integers add and compare as the vectors do.
type packing struct {
	fields []field
	width  int
}

// A field holds an objective times scale.
type field struct {
	scale        *big.Int
	shift, width int
}

// pack returns the packing of a graph, and the integer of each label.
func pack(b *budget.Budget, g *graph.Graph, objectives int) (packing, []*big.Int) {
	p, packed := packing{fields: make([]field, objectives)}, make([]*big.Int, len(g.Labels))
	for i := range packed {
		packed[i] = new(big.Int)
	}
	for objective := objectives - 1; objective >= 0; objective-- {
		f := field{scale: big.NewInt(1), shift: p.width}
		for i := range g.Labels {
			b.Tick(budget.Lookup + f.scale.BitLen())
			linear.LCM(f.scale, g.Labels[i].Amount(objective).Denom())
		}
		for i := range g.Labels {
			b.Tick(budget.Lookup + len(f.scale.Bits()))
			amount := linear.Scaled(g.Labels[i].Amount(objective), f.scale)
			f.width = max(f.width, amount.BitLen())
			packed[i].Add(packed[i], amount.Lsh(amount, uint(f.shift)))
		}
		f.width += bits.Len(uint(len(g.Rows)))
		p.fields[objective], p.width = f, p.width+f.width
	}
	return p, packed
}

// unpack returns one amount of a packed vector, which is 0 if the objective does not count.
func (p packing) unpack(packed *big.Int, objective int) *big.Rat {
	if objective >= len(p.fields) {
		return new(big.Rat)
	}
	f := p.fields[objective]
	amount := new(big.Int).Rsh(packed, uint(f.shift))
	above := new(big.Int).Rsh(amount, uint(f.width))
	amount.Sub(amount, above.Lsh(above, uint(f.width)))
	return new(big.Rat).SetFrac(amount, f.scale)
}
