package layout

import "slices"

// ranks gives the two ends of each edge different ranks, and makes most edges short and downward.
func ranks(count int, edges []Edge) []int {
	sorted := reversePostorder(count, edges)
	position := make([]int, count)
	for i, node := range sorted {
		position[node] = i
	}
	above, below := make([][]int, count), make([][]int, count)
	for _, e := range edges {
		upper, lower := e.From, e.To
		if position[upper] > position[lower] {
			upper, lower = lower, upper
		}
		above[lower], below[upper] = append(above[lower], upper), append(below[upper], lower)
	}
	rank := make([]int, count)
	for _, node := range sorted {
		for _, upper := range above[node] {
			rank[node] = max(rank[node], rank[upper]+1)
		}
	}
	// A node with more edges below than above shortens them by sinking.
	for _, node := range slices.Backward(sorted) {
		if node != 0 && len(below[node]) > len(above[node]) {
			rank[node] = rank[slices.MinFunc(below[node], func(a, b int) int { return rank[a] - rank[b] })] - 1
		}
	}
	return rank
}

// reversePostorder sorts the nodes so that only an edge that closes a cycle leads backward.
func reversePostorder(count int, edges []Edge) []int {
	successors := make([][]int, count)
	for _, e := range edges {
		successors[e.From] = append(successors[e.From], e.To)
	}
	var sorted []int
	seen := make([]bool, count)
	var visit func(int)
	visit = func(node int) {
		if seen[node] {
			return
		}
		seen[node] = true
		for _, next := range successors[node] {
			visit(next)
		}
		sorted = append(sorted, node)
	}
	for node := range count {
		visit(node)
	}
	slices.Reverse(sorted)
	return sorted
}
