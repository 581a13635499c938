package layout

import (
	"cmp"
	"slices"
)

const orderSweeps = 24

// order sorts the vertices into layers with few crossings. It starts depth first, which suits a
// tree, and keeps the best of some sweeps down and up.
func order(nodes []*vertex) [][]*vertex {
	var layers [][]*vertex
	seen := map[*vertex]bool{}
	var visit func(*vertex)
	visit = func(v *vertex) {
		if seen[v] {
			return
		}
		seen[v] = true
		for len(layers) <= v.layer {
			layers = append(layers, nil)
		}
		v.index, layers[v.layer] = len(layers[v.layer]), append(layers[v.layer], v)
		for _, next := range v.below {
			visit(next)
		}
	}
	for _, v := range nodes {
		visit(v)
	}

	best, fewest := snapshot(layers), crossings(layers)
	for sweep := 0; sweep < orderSweeps && fewest > 0; sweep++ {
		for i := range layers {
			// Half of the sweeps turn ties round, to get out of a rut.
			if turn := sweep%4 >= 2; sweep%2 == 0 {
				sortByNeighbours(layers[i], turn, func(v *vertex) []*vertex { return v.above })
			} else {
				sortByNeighbours(layers[len(layers)-1-i], turn, func(v *vertex) []*vertex { return v.below })
			}
		}
		for _, layer := range layers {
			swapNeighbours(layer)
		}
		if count := crossings(layers); count < fewest {
			best, fewest = snapshot(layers), count
		}
	}
	for _, layer := range best {
		renumber(layer)
	}
	return best
}

func snapshot(layers [][]*vertex) [][]*vertex {
	copied := make([][]*vertex, len(layers))
	for i, layer := range layers {
		copied[i] = slices.Clone(layer)
	}
	return copied
}

func renumber(layer []*vertex) {
	for i, v := range layer {
		v.index = i
	}
}

// sortByNeighbours sorts by the mean index of the neighbours. A vertex with none stays in place.
func sortByNeighbours(layer []*vertex, turnTies bool, neighbours func(*vertex) []*vertex) {
	mean := make([]float64, len(layer))
	var moving []*vertex
	for i, v := range layer {
		for _, n := range neighbours(v) {
			mean[i] += float64(n.index)
		}
		if count := len(neighbours(v)); count > 0 {
			mean[i], moving = mean[i]/float64(count), append(moving, v)
		}
	}
	if turnTies {
		slices.Reverse(moving)
	}
	slices.SortStableFunc(moving, func(a, b *vertex) int { return cmp.Compare(mean[a.index], mean[b.index]) })
	for i, v := range layer {
		if len(neighbours(v)) > 0 {
			layer[i], moving = moving[0], moving[1:]
		}
	}
	renumber(layer)
}

// swapNeighbours exchanges adjacent vertices wherever that saves crossings.
func swapNeighbours(layer []*vertex) {
	for i := 1; i < len(layer); i++ {
		if a, b := layer[i-1], layer[i]; saving(a.above, b.above)+saving(a.below, b.below) > 0 {
			layer[i-1], layer[i], a.index, b.index = b, a, i, i-1
		}
	}
}

// saving returns how many fewer crossings there are if two vertices with these neighbours swap.
func saving(left, right []*vertex) (saved int) {
	for _, a := range left {
		for _, b := range right {
			saved += cmp.Compare(a.index, b.index)
		}
	}
	return saved
}

func crossings(layers [][]*vertex) (count int) {
	for _, layer := range layers {
		// ends is the sorted lower ends of the edges from the vertices so far.
		var ends []int
		for _, v := range layer {
			for _, n := range v.below {
				at, _ := slices.BinarySearch(ends, n.index+1)
				count += len(ends) - at
			}
			for _, n := range v.below {
				at, _ := slices.BinarySearch(ends, n.index+1)
				ends = slices.Insert(ends, at, n.index)
			}
		}
	}
	return count
}
