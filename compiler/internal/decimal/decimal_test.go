package decimal

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"
)

func rat(text string) *big.Rat {
	x, ok := new(big.Rat).SetString(text)
	if !ok {
		panic(text)
	}
	return x
}

func TestRound(t *testing.T) {
	for _, c := range []struct {
		x      string
		digits int
		mode   Mode
		want   string
	}{
		{"0", 3, Up, "0"},
		{"78/25", 15, Nearest, "3.12"},
		{"2/3", 3, Nearest, "0.667"},
		{"2/3", 3, Down, "0.666"},
		{"1/3", 3, Up, "0.334"},
		{"999.9", 3, Up, "1000"},
		{"22787", 15, Up, "22787"},
		{"1e-6", 15, Down, "0.000001"},
		{"1e-7", 15, Down, "1e-7"},
		{"1e-600", 15, Down, "1e-600"},
		{"1.25e600", 15, Up, "1.25e600"},
		{"1e14", 15, Nearest, "100000000000000"},
		{"1e15", 15, Nearest, "1e15"},
	} {
		if got := Round(rat(c.x), c.digits, c.mode).String(); got != c.want {
			t.Errorf("Round(%s, %d, %d) = %s, want %s", c.x, c.digits, c.mode, got, c.want)
		}
	}
}

func TestRoundAgreesWithStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		f := (1 + random.Float64()) * math.Pow(10, float64(random.IntN(600)-300))
		x, digits := new(big.Rat).SetFloat64(f), 1+random.IntN(12)
		want := rat(strconv.FormatFloat(f, 'e', digits-1, 64))
		if got := Round(x, digits, Nearest); rat(got.String()).Cmp(want) != 0 || got.Rat().Cmp(want) != 0 {
			t.Fatalf("%g to %d digits is %s", f, digits, got)
		}
		if Round(x, digits, Down).Rat().Cmp(x) > 0 || Round(x, digits, Up).Rat().Cmp(x) < 0 {
			t.Fatalf("%g to %d digits is not enclosed", f, digits)
		}
	}
}
