package lang_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/compc/lang"
)

// Guards and updates are compiled only as far as they stay with whole numbers, so a fraction at the
// start of each gives the same service by plain evaluation.
func TestCompiledRulesAgreeWithEvaluation(t *testing.T) {
	const text = `const list = [3, -2, 5]
service s {
  var x: -4..4 = 0
  var y: -4..4 = 0
  initial final state i {
    right when x < 4 -> i(x = x + 1)  left when x > -4 -> i(x = x - 1)
    up when y < 4 -> i(y = y + 1)  down when y > -4 -> i(y = y - 1)
    for d in [-1, 2] { jump[d] when %[1]s(%[3]s) -> i(x = %[2]smax(-4, min(4, floor(%[4]s)))) | i(y = %[2]sx, x = %[2]sy) }
  }
}`
	sound := 0
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 0))
		var fill func(depth int, forms ...string) string
		fill = func(depth int, forms ...string) string {
			var out strings.Builder
			for _, r := range forms[rng.IntN(len(forms))] {
				switch {
				case r == '#' && depth <= 0:
					out.WriteString(fill(0, "x", "y", "x", "y", "d", "3", "list[2]", "1000000000", "0.5"))
				case r == '#':
					out.WriteString(fill(depth-1, "#", "(# + #)", "(# - # - 2)", "# * #", "-(#)", "# / 2", "floor(# / -3)",
						"floor(# * # / (y + 5))", "floor(7 / (x - 4))", "abs(#)", "min(#, #)", "max(#, #, #)", "if(?, #, #)"))
				case r == '?' && depth <= 0:
					out.WriteString(fill(rng.IntN(2), "# < #", "# <= #", "# == #", "# != #", "# >= #", "# > #"))
				case r == '?':
					out.WriteString(fill(depth-1, "?", "(? & ?)", "(? | ?)", "!(?)", "(? -> ?)", "(? <-> ?)",
						"any(k in list where k > y: x == k | ?)", "all(k in 1..2 where ?: x != k)"))
				default:
					out.WriteRune(r)
				}
			}
			return out.String()
		}
		guard, value := fill(2, "?"), fill(3, "#")
		compiled := load(fmt.Sprintf(text, "", "", guard, value))
		plain := load(fmt.Sprintf(text, "x < x + 0.5 & ", "x * 0.5 * 0 + ", guard, value))
		what := guard + " and " + value
		equal(t, what, codes(errorsOf(compiled)), codes(errorsOf(plain)))
		if len(plain.Spec.Services) > 0 {
			sound++
			equal(t, what, serviceText(compiled.Spec.Services[0]), serviceText(plain.Spec.Services[0]))
		}
	}
	if sound < 50 || sound == 100 {
		t.Errorf("%d of the services are sound, which is too one-sided", sound)
	}
}

func TestSmallFractions(t *testing.T) {
	numbers := strings.Fields("0 1 -1 6 0.25 -0.75 0.999999999 1e-9 1e-10 999999999 -1e9 1e10 123456.789")
	operations := map[string]func(z, x, y *big.Rat) *big.Rat{"+": (*big.Rat).Add, "-": (*big.Rat).Sub, "*": (*big.Rat).Mul, "/": (*big.Rat).Quo}
	for _, a := range numbers {
		for _, b := range numbers[1:] {
			x, _ := new(big.Rat).SetString(a)
			y, _ := new(big.Rat).SetString(b)
			for op, apply := range operations {
				got, err := lang.ParseNumber(a + " " + op + " " + b)
				if err != nil {
					t.Fatal(err)
				}
				equal(t, a+op+b, got.String(), apply(new(big.Rat), x, y).String())
			}
		}
	}
}

func TestNoServiceIsBuiltPastTheTotal(t *testing.T) {
	p := load(lines(21, "service s%[1]d { var n: 0..999 = 0  initial final state x {"+
		" up when n < 999 -> x(n = n + 1)  for i in 1..999 { a[i] -> x } } } // %[2]d") + worker)
	equal(t, "errors", codes(errorsOf(p)), "limit-exceeded")
	equal(t, "services", strings.Join(serviceNames(p.Spec.Services), " "), "w")
}

func TestEndingWhileReading(t *testing.T) {
	closed := make(chan struct{})
	close(closed)
	for _, text := range []string{lines(5000, "const c%[1]d = %[2]d"), shop} {
		p := lang.Load("a.comp", []byte(text), lang.Options{Done: closed, ReadFile: func(string) ([]byte, error) {
			return []byte(routing(5000) + `"unclosed`), nil
		}})
		equal(t, "unfinished", p.Unfinished, true)
		equal(t, "errors", codes(errorsOf(p)), "")
		equal(t, "tasks", len(p.Spec.Tasks), 0)
	}
}
