// Package scc finds the strongly connected components of a directed graph.
package scc

import (
	"math"

	"example.com/compc/solver/budget"
)

// Find returns the components of the graph on the vertices below size. Each comes after all those
// that it leads to. The method is Tarjan's, with a stack of its own for paths of any length.
func Find(b *budget.Budget, size int, successors func(int32) []int32) [][]int32 {
	const placed, vertexBytes = math.MaxInt32, 64
	type frame struct{ vertex, number, edge int32 }
	b.Reserve(size * vertexBytes)
	var (
		components [][]int32
		order      = make([]int32, 0, size)
		// low is 0 before a vertex is visited, and then the least number that it is known to reach.
		low     = make([]int32, size)
		open    []int32
		path    []frame
		visited int32
	)
	visit := func(v int32) {
		visited++
		low[v] = visited
		open, path = append(open, v), append(path, frame{v, visited, 0})
	}
	for root := range int32(size) {
		if low[root] == 0 {
			visit(root)
		}
		for len(path) > 0 {
			b.Tick(1)
			top := &path[len(path)-1]
			if next := successors(top.vertex); int(top.edge) < len(next) {
				if w := next[top.edge]; low[w] == 0 {
					visit(w)
				} else {
					low[top.vertex] = min(low[top.vertex], low[w])
					top.edge++
				}
				continue
			}
			if low[top.vertex] == top.number {
				start := len(order)
				for low[top.vertex] != placed {
					w := open[len(open)-1]
					open, order, low[w] = open[:len(open)-1], append(order, w), placed
				}
				components = append(components, order[start:])
			}
			path = path[:len(path)-1]
		}
	}
	return components
}
