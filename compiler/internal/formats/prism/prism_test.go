package prism

import (
	"math/big"
	"slices"
	"testing"
)

func TestNumbersAreExact(t *testing.T) {
	for given, want := range map[string]string{
		"7": "7", "19/20": "0.95", "1/3": "1/3", "1e-12": "0.000000000001",
		"2147483647": "2147483647", "2147483648": "2147483648.0", "1/30000000001": "1/30000000001.0",
	} {
		value, _ := new(big.Rat).SetString(given)
		if got := number(value); got != want {
			t.Errorf("%s is written %s, want %s", given, got, want)
		}
	}
}

func TestIdentifiersDiffer(t *testing.T) {
	w := &writer{taken: map[string]bool{}}
	var got []string
	for _, name := range []string{"a b", "a_b", "a_b__1", "p[2]", "旋盤", "研磨", "module"} {
		got = append(got, w.identifier("at", name))
	}
	if want := []string{"at_a_b", "at_a_b__1", "at_a_b_1", "at_p_2", "at_", "at___5", "at_module"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCommands(t *testing.T) {
	for _, test := range []struct {
		targets []int
		want    []string
	}{
		{[]int{1, 2, 3, 4, 4}, []string{"q<=3 -> (q'=q+1)", "q=4 -> true"}},
		{[]int{blocked, 0, 1, 2, blocked}, []string{"q>=1 & q<=3 -> (q'=q-1)"}},
		{[]int{0, 0, 2, 0, 0}, []string{"(q<=1 | q>=3) -> (q'=0)", "q=2 -> true"}},
		{[]int{blocked, blocked}, []string{"false -> true"}},
	} {
		r := &requirement{at: variable{"q", 0, len(test.targets) - 1}}
		var got []string
		for _, c := range r.commands(test.targets) {
			got = append(got, c.guard+" -> "+c.update)
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%v gives %q, want %q", test.targets, got, test.want)
		}
	}
}
