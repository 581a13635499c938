package sample

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestIntervalsMatchKnownValues(t *testing.T) {
	for _, c := range []struct {
		hits, runs int
		low, high  float64
	}{{0, 10, 0, 0.2775}, {10, 10, 0.7225, 1}, {50, 100, 0.4038, 0.5962}} {
		if low, high := Wilson(c.hits, c.runs); math.Abs(low-c.low) > 1e-4 || math.Abs(high-c.high) > 1e-4 {
			t.Errorf("%+v: got %v to %v", c, low, high)
		}
	}
	for freedom, want := range map[int]float64{1: 12.706, 5: 2.5706, 10: 2.2281, 120: 1.9799} {
		if got := student(freedom); math.Abs(got-want) > 1e-3 {
			t.Errorf("student(%d) = %v, want %v", freedom, got, want)
		}
	}
}

func distribution(costs ...float64) *Distribution {
	t := &Tally{costs: map[float64]int{}}
	for _, cost := range costs {
		t.Ends[Success]++
		t.costs[Round(cost)]++
	}
	return t.Costs()
}

func TestPercentilesAreNearestRanks(t *testing.T) {
	d := distribution(40, 20, 15, 50, 35)
	for percent, want := range map[int]float64{0: 15, 20: 15, 21: 20, 50: 35, 99: 50, 100: 50} {
		if got := d.Percentile(percent); got != want {
			t.Errorf("percentile %d is %v, want %v", percent, got, want)
		}
	}
}

func TestHistogramCountsEachCostInItsBin(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		unit, offset := math.Pow(10, float64(random.IntN(41)-20)), math.Pow(10, float64(random.IntN(12)))-1
		costs := make([]float64, 100)
		for i := range costs {
			costs[i] = Round(unit * (offset + float64(random.IntN(90))))
		}
		bins, total := distribution(costs...).Histogram(), 0
		for _, bin := range bins {
			want := 0
			for _, cost := range costs {
				if cost == bin.From || cost > bin.From && cost < bin.To {
					want++
				}
			}
			total += bin.Count
			if bin.Count != want {
				t.Fatalf("%+v should count %d of %v", bin, want, costs)
			}
		}
		if total != len(costs) || len(bins) > maxBins+1 {
			t.Fatalf("%v counts %d costs", bins, total)
		}
	}
}
