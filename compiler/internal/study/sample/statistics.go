package sample

import (
	"cmp"
	"math"
	"slices"
)

// z is the normal distribution's quantile for a two-sided confidence of 95%.
const z = 1.959963984540054

// maxBins bounds the rows of a histogram, give or take one.
const maxBins = 16

// Wilson returns Wilson's 95% score interval for a rate, which stays sound near 0 and 1.
func Wilson(hits, runs int) (low, high float64) {
	k, n := float64(hits), float64(runs)
	centre := (k + z*z/2) / (n + z*z)
	radius := z * math.Sqrt(k*(n-k)/n+z*z/4) / (n + z*z)
	low, high = centre-radius, centre+radius
	if hits == 0 {
		low = 0
	}
	if hits == runs {
		high = 1
	}
	return low, high
}

// student returns the quantile of Student's t that z is of the normal distribution. Past the table
// it is the Cornish-Fisher expansion, which is then within 0.001.
func student(freedom int) float64 {
	if table := []float64{12.706205, 4.302653, 3.182446, 2.776445}; freedom <= len(table) {
		return table[freedom-1]
	}
	const (
		zz = z * z
		g1 = z * (zz + 1) / 4
		g2 = z * ((5*zz+16)*zz + 3) / 96
		g3 = z * (((3*zz+19)*zz+17)*zz - 15) / 384
		g4 = z * ((((79*zz+776)*zz+1482)*zz-1920)*zz - 945) / 92160
	)
	n := float64(freedom)
	return z + (g1+(g2+(g3+g4/n)/n)/n)/n
}

// Moments sum up a sample. The zero value is the empty one.
type Moments struct {
	Count          int
	Mean, Greatest float64
	// squares adds up the squared distances from the mean.
	squares float64
}

func (m *Moments) add(x float64) { m.Merge(Moments{Count: 1, Mean: x, Greatest: x}) }

// Merge takes in another sample, by the formula of Chan, Golub and LeVeque.
func (m *Moments) Merge(other Moments) {
	if m.Count == 0 {
		*m = other
		return
	}
	if other.Count == 0 {
		return
	}
	distance, share := other.Mean-m.Mean, float64(other.Count)/float64(m.Count+other.Count)
	m.squares += other.squares + distance*distance*float64(m.Count)*share
	m.Mean += distance * share
	m.Count += other.Count
	m.Greatest = max(m.Greatest, other.Greatest)
}

// Margin returns half the width of Student's 95% interval for the mean, or false for a lone value.
func (m Moments) Margin() (float64, bool) {
	if m.Count < 2 {
		return 0, false
	}
	return student(m.Count-1) * math.Sqrt(m.squares/float64(m.Count-1)/float64(m.Count)), true
}

// A Bin counts the costs from From up to but without To. If the two are equal, it counts that cost.
type Bin struct {
	From, To float64
	Count    int
}

// A Distribution holds the costs of at least one successful run.
type Distribution struct {
	// costs has a bin for each cost, in order.
	costs []Bin
	count int
}

// Costs returns the costs of the successful runs, or nil if there was none.
func (t *Tally) Costs() *Distribution {
	if t.Ends[Success] == 0 {
		return nil
	}
	d := &Distribution{count: t.Ends[Success], costs: make([]Bin, 0, len(t.costs))}
	for cost, count := range t.costs {
		d.costs = append(d.costs, Bin{cost, cost, count})
	}
	slices.SortFunc(d.costs, func(a, b Bin) int { return cmp.Compare(a.From, b.From) })
	return d
}

// Percentile returns the least cost that so many percent of the runs do not exceed.
func (d *Distribution) Percentile(percent int) float64 {
	i, seen := 0, int64(d.costs[0].Count)
	for seen*100 < int64(percent)*int64(d.count) {
		i++
		seen += int64(d.costs[i].Count)
	}
	return d.costs[i].From
}

// Histogram returns a bin for each cost if there are few, and otherwise bins of one round width.
func (d *Distribution) Histogram() []Bin {
	if len(d.costs) <= maxBins {
		return d.costs
	}
	least, greatest := d.costs[0].From, d.costs[len(d.costs)-1].From
	width := roundWidth((greatest - least) / maxBins)
	first := math.Floor(Round(least / width))
	var bins []Bin
	for _, b := range d.costs {
		for len(bins) == 0 || b.From >= bins[len(bins)-1].To {
			from := first + float64(len(bins))
			bins = append(bins, Bin{From: Round(from * width), To: Round((from + 1) * width)})
		}
		bins[len(bins)-1].Count += b.Count
	}
	return bins
}

// roundWidth rounds up to 1, 2 or 5 times a power of ten.
func roundWidth(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= x {
			return factor * power
		}
	}
	return 10 * power
}
