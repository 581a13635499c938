package decompose

import (
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/automaton"
	"example.com/compc/solver/internal/problem"
)

// maxPartSize bounds the product of the states of a part's units.
const maxPartSize = 1 << 14

// A part is some units, with the jobs that they alone offer.
type part struct {
	units, jobs []int32
	size        float64
}

// A division assigns each unit to a part or to the driver.
type division struct {
	*problem.Problem
	// effects are those at the start, where a chore is quiet.
	effects []automaton.Effect
	parts   []*part
	// owner has the part of each job, unless that is the driver's.
	owner   []*part
	driving []int32
}

// divide makes the smallest parts. The driver gets those of which the automaton sees outcomes.
func divide(b *budget.Budget, p *problem.Problem) *division {
	d := &division{Problem: p, effects: p.Automaton.Effects(p.Automaton.Start), owner: make([]*part, p.Automaton.Letters)}
	offerers := make([][]int32, p.Automaton.Letters)
	for u, unit := range p.Units {
		b.Tick(budget.Lookup * len(unit.Letters))
		for _, letter := range unit.Letters {
			offerers[letter] = append(offerers[letter], int32(u))
		}
	}
	placed := make([]bool, len(p.Units))
	var observed []*part
	for first := range int32(len(p.Units)) {
		if placed[first] {
			continue
		}
		next := d.grow(first, offerers, placed)
		if len(next.jobs) == 0 && p.Units[first].States[0].Final {
			continue
		}
		d.parts = append(d.parts, next)
		if slices.ContainsFunc(next.units, d.isObserved) {
			observed = append(observed, next)
		}
	}
	d.absorb(observed)
	return d
}

// grow returns the part of a unit.
func (d *division) grow(first int32, offerers [][]int32, placed []bool) *part {
	p := &part{units: []int32{first}, size: 1}
	placed[first] = true
	for i := 0; i < len(p.units); i++ {
		unit := d.Units[p.units[i]]
		p.size *= float64(len(unit.States))
		for _, letter := range unit.Letters {
			if d.isChore(letter) || d.owner[letter] != nil {
				continue
			}
			p.jobs, d.owner[letter] = append(p.jobs, letter), p
			for _, u := range offerers[letter] {
				if !placed[u] {
					p.units, placed[u] = append(p.units, u), true
				}
			}
		}
	}
	slices.Sort(p.units)
	return p
}

func (d *division) isChore(letter int32) bool { return d.effects[letter]&automaton.Quiet != 0 }

func (d *division) isObserved(u int32) bool {
	return slices.ContainsFunc(d.Units[u].States, func(s problem.State) bool {
		return slices.ContainsFunc(s.Moves, func(m *problem.Move) bool {
			_, same := m.Letter()
			return !same
		})
	})
}

// absorb moves parts into the driver.
func (d *division) absorb(parts []*part) {
	absorbed := map[*part]bool{}
	for _, p := range parts {
		d.driving, absorbed[p] = append(d.driving, p.units...), true
		for _, letter := range p.jobs {
			d.owner[letter] = nil
		}
	}
	d.parts = slices.DeleteFunc(d.parts, func(p *part) bool { return absorbed[p] })
}
