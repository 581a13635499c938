package lagrange

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/machine"
)

// chains are the lists of jobs that a task demands.
type chains struct {
	lists [][]offer
	// places has, by letter, the jobs that have it.
	places [][]place
	// These are by price.
	letters [][]int32
	demand  []float64
}

// An offer is a job, with the index of its price.
type offer struct {
	letters []int32
	price   int32
}

func (o offer) has(letter int32) bool {
	_, found := slices.BinarySearch(o.letters, letter)
	return found
}

type place struct{ chain, position int }

// add adds a chain of jobs, whose letters are in increasing order.
func (c *chains) add(b *budget.Budget, jobs [][]int32) {
	prices := map[string]int32{}
	var list []offer
	for position, letters := range jobs {
		b.Tick(64 * len(letters))
		b.Reserve(64 + 16*len(letters))
		key := fmt.Sprint(letters)
		if _, known := prices[key]; !known {
			prices[key], c.letters, c.demand = int32(len(c.demand)), append(c.letters, letters), append(c.demand, 0)
		}
		c.demand[prices[key]]++
		list = append(list, offer{letters, prices[key]})
		for _, letter := range letters {
			c.places[letter] = append(c.places[letter], place{len(c.lists), position})
		}
	}
	c.lists = append(c.lists, list)
}

// offers returns what is left of the chains when only the jobs with one of some letters are kept.
func (c *chains) offers(b *budget.Budget, letters []int32) (offers [][]offer) {
	positions := map[int][]int{}
	for _, letter := range letters {
		b.Tick(32 * len(c.places[letter]))
		for _, at := range c.places[letter] {
			positions[at.chain] = append(positions[at.chain], at.position)
		}
	}
	for _, chain := range slices.Sorted(maps.Keys(positions)) {
		slices.Sort(positions[chain])
		var kept []offer
		for _, position := range slices.Compact(positions[chain]) {
			kept = append(kept, c.lists[chain][position])
		}
		offers = append(offers, kept)
	}
	return offers
}

// implied returns the most jobs of one chain that lie within some letters. Demanding those letters as
// often again would raise no bound.
func (c *chains) implied(b *budget.Budget, letters []int32) (most int) {
	within, counts := offer{letters: letters}, map[int]int{}
	for _, letter := range letters {
		for _, at := range c.places[letter] {
			job := c.lists[at.chain][at.position].letters
			b.Tick(4)
			if job[0] == letter && !slices.ContainsFunc(job, func(other int32) bool { return !within.has(other) }) {
				counts[at.chain]++
				most = max(most, counts[at.chain])
			}
		}
	}
	return most
}

// share returns prices at which no step makes a profit, given the least margin of each letter. It
// uses the margins up, for the jobs with the fewest letters first.
func (c *chains) share(margins []float64) []float64 {
	prices, order := make([]float64, len(c.demand)), make([]int, len(c.demand))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(x, y int) int {
		return cmp.Or(len(c.letters[x])-len(c.letters[y]), cmp.Compare(c.demand[y], c.demand[x]))
	})
	for _, i := range order {
		prices[i] = machine.MaxCost
		for _, letter := range c.letters[i] {
			prices[i] = min(prices[i], margins[letter])
		}
		for _, letter := range c.letters[i] {
			margins[letter] -= prices[i]
		}
	}
	return prices
}
