package lang_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/compc/lang"
	"example.com/compc/lang/model"
)

var opNames = []string{"true", "false", "last", "", "!", "X", "WX", "F", "G", "#", "&", "|", "->", "<->", "U", "W", "R"}

func formulaText(f *model.Formula) string {
	switch {
	case f.Op == model.InRange:
		return fmt.Sprintf("%s:%s=%d..%d", f.Service, f.Name, f.Low, f.High)
	case f.Service != "":
		return f.Service + ":" + f.Name
	case f.Op == model.Buffer:
		return fmt.Sprintf("(%s buffer%d %s)", formulaText(f.Left), f.Count, formulaText(f.Right))
	case f.Right != nil:
		return "(" + formulaText(f.Left) + " " + opNames[f.Op] + " " + formulaText(f.Right) + ")"
	case f.Op == model.AtLeast:
		return fmt.Sprintf("#%d %s", f.Count, formulaText(f.Left))
	case f.Left != nil:
		return opNames[f.Op] + " " + formulaText(f.Left)
	}
	return opNames[f.Op] + f.Name
}

func serviceText(s *model.Service) string {
	text := fmt.Sprintf("%s from %s:", s.Name, s.States[s.Initial].Name)
	for _, state := range s.States {
		text += fmt.Sprintf(" %s(%t)", state.Name, state.Final)
		for _, t := range state.Transitions {
			text += " " + t.Action + "@" + t.Cost.RatString()
			for _, o := range t.Outcomes {
				text += ">" + s.States[o.Target].Name
				if o.Probability != nil {
					text += ":" + o.Probability.RatString()
				}
			}
		}
	}
	return text
}

func serviceNames(services []*model.Service) (names []string) {
	for _, s := range services {
		names = append(names, s.Name)
	}
	return names
}

// describe writes out all of a model but its spans.
func describe(spec *model.Spec) (lines []string) {
	for _, s := range spec.Services {
		lines = append(lines, serviceText(s))
	}
	for _, task := range spec.Tasks {
		lines = append(lines, fmt.Sprint(task.Name, serviceNames(task.Services), task.Ignored))
		for _, r := range task.Requirements {
			lines = append(lines, formulaText(r.Formula))
		}
		for _, e := range task.Expectations {
			lines = append(lines, fmt.Sprint(e.Quantity, e.Verdict, e.Comparison, e.Bound))
		}
	}
	return lines
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func TestModel(t *testing.T) {
	press := " from idle: idle(true) stamp@3/2>idle:19/20>broken:1/20 broken(false) repair@20>idle:1"
	equal(t, "model", describe(requireSound(t, load(read(t, "testdata/plant.comp"))).Spec), []string{
		"lathe from idle: idle(true) turn@2>idle:19/20>broken:1/20 broken(false) repair@20>idle:1",
		"press[1]" + press, "press[2]" + press, "press[3]" + press,
		"inspector from ready: ready(true) final check@1>ready:1 rest@0>away>gone away(false) return@1>ready:1 gone(false)",
		"bracket[lathe press[1] press[2] press[3] inspector] [repair rest]",
		"F (turn & X F stamp)", "#5 stamp", "(G (stamp -> X final check) | (! turn U last))",
		"0 possible<nil>", "2 unknown<=100/1",
	})
}

func TestProbabilities(t *testing.T) {
	for outcomes, want := range map[string]string{
		"i: 1 | j: 0":                       ">i:1",
		"i: 0.3333333333 | j: 0.6666666666": ">i:1/3>j:2/3",
		"i: 0.5 | j: 0.500000001":           ">i:500000000/1000000001>j:500000001/1000000001",
	} {
		p := requireSound(t, load("service s { initial final state i { a -> "+outcomes+" } state j }"))
		equal(t, outcomes, serviceText(p.Spec.Services[0]), "s from i: i(true) a@1"+want+" j(false)")
	}
}

// required writes out the requirements of a text's first task.
func required(t *testing.T, text string) string {
	t.Helper()
	var formulas []string
	for _, r := range requireSound(t, load(text)).Spec.Tasks[0].Requirements {
		formulas = append(formulas, formulaText(r.Formula))
	}
	return strings.Join(formulas, "; ")
}

func TestFormulas(t *testing.T) {
	const prelude = `service s { initial final state i { a -> i  b -> i  c -> i  end -> i  "F" -> i } }
		const n = 2
		formula init = F a
		formula choice(x, y) = x U y
		formula swap(a, b) = b R a
		formula hides(init, end) = init & end(end)
	`
	for text, want := range map[string]string{
		"a | b & c":           "(a | (b & c))",
		"!a U b W c | a":      "((! a U (b W c)) | a)",
		"a -> b -> c <-> a":   "((a -> (b -> c)) <-> a)",
		"a | b | c | end":     "((a | b) | (c | end))",
		"(a & (b & c)) & X a": "a; b; c; X a",
		"¬◇a ∨ □○b → ●c ↔ ~a || ◊b":  "(((! F a | G X b) -> WX c) <-> (! a | F b))",
		`X[!] "F" && "a" ∧ WX false`: "X F; a; WX false",
		"at_least(n * 2 - 1, a | b)": "#3 (a | b)",
		"at_least((0), a)":           "#0 a",
		"at_most(n, a)":              "! #3 a",
		"exactly(n, a)":              "(#2 a & ! #3 a)",
		"end(end)":                   "F (end & last)",
		"init(init)":                 "F a",
		"choice(a, b)":               "(a U b)",
		"swap(b, a)":                 "(a R b)",
		"hides(b, c)":                "(b & F (c & last))",
		"succession(b, a)":           "(G (b -> F a) & (! a W b))",
		"alternate_succession(a, b)": "((G (a -> X (! a U b)) & (! b W a)) & G (b -> WX (! b W a)))",
		"chain_succession(a, b)":     "((G (a -> X b) & ! b) & G (X b -> a))",
	} {
		equal(t, text, required(t, prelude+"task t { require "+text+" }"), want)
	}
}

func TestMetByDoingNothing(t *testing.T) {
	for text, want := range map[string]bool{
		"true": true, "last": true, "WX a": true, "G a": true, "a W a": true, "a R a": true, "!a": true,
		"a -> a": true, "a <-> F a": true, "a | !a": true, "at_most(1, a)": true, "exactly(0, a)": true,
		"false": false, "a": false, "X true": false, "F true": false, "true U true": false, "G a & a": false,
		"G a -> a": false, "a <-> G a": false, "at_least(1, true)": false,
	} {
		p := requireSound(t, load("service s { initial final state i { a -> i } } task t { require "+text+" }"))
		equal(t, text, len(p.Diagnostics) == 1 && p.Diagnostics[0].Code == "trivial-task", want)
	}
}

func TestCommunity(t *testing.T) {
	const prelude = "service p[3] { initial final state i } service q { initial final state i }"
	for using, want := range map[string]string{
		"":                         "p[1] p[2] p[3] q",
		"using q, p, q":            "p[1] p[2] p[3] q",
		`using "p[3]", "p[1]"`:     "p[1] p[3]",
		`using "p[2]", p, "p[1]"`:  "p[1] p[2] p[3]",
		`using "p[2]", q, "p[2]" `: "p[2] q",
	} {
		task := requireSound(t, load(prelude+" task t "+using+" {}")).Spec.Tasks[0]
		equal(t, using, strings.Join(serviceNames(task.Services), " "), want)
	}
}

func TestOnlySoundTasksAreKept(t *testing.T) {
	const sound = `service good { initial final state i { a -> i } }
		task all { require F a }
		task some using good { require F a }
	`
	for broken, want := range map[string]string{
		"const k = 1 / 0":      "all some",
		"ser":                  "all some",
		"service bad {}":       "some",
		"service":              "some",
		"service good {}":      "",
		"machine m { x -> y }": "some",
		`import "missing"`:     "some",
		"/* service hidden":    "",
		"service bad { initial final state i { b -> i; } }":                   "some",
		"const k = x service bad { initial final state i { b -> i cost k } }": "some",
		"formula f = g formula g = nope task t { require f }":                 "all some",
		"task t { require F a require }":                                      "all some",
		"task t { require F a":                                                "all some",
		"task t { require F a } require F b":                                  "all some",
		"Task t { require F a }":                                              "all some",
		"task t using bad { require F a } service bad[0] {}":                  "some",
	} {
		var names []string
		for _, task := range load(sound + broken).Spec.Tasks {
			names = append(names, task.Name)
		}
		equal(t, broken, strings.Join(names, " "), want)
	}
}

func TestOverrides(t *testing.T) {
	const text = "const größe = 1 const double = 2 * größe service s { initial final state i { a -> i cost double } }"
	p := requireSound(t, lang.Load("a.comp", []byte(text), lang.Options{Set: map[string]string{"gro\u0308ße": "1/3"}}))
	equal(t, "cost", p.Spec.Services[0].States[0].Transitions[0].Cost.RatString(), "2/3")

	for _, test := range [][3]string{
		{"duble", "1", "did you mean `double`?"}, {"double", "x", "not a number"}, {"double", "1/0", "zero"},
	} {
		list := errorsOf(lang.Load("a.comp", []byte(text), lang.Options{Set: map[string]string{test[0]: test[1]}}))
		if len(list) != 1 || list[0].Code != "bad-override" || list[0].Span.File != nil ||
			!strings.Contains(list[0].Message, test[2]) {
			t.Errorf("%v: got %v", test, list)
		}
	}
}

func TestParseNumber(t *testing.T) {
	for text, want := range map[string]string{
		"5%": "1/20", "1e-3": "1/1000", "1.5E+1%": "3/20", "010": "10", "8 / 4 / 2": "1", "1 - 2 - 3": "-4",
		"-(1 + 2) * -3 - 4 / 2": "7", "0.1 + 0.2": "3/10",
	} {
		if got, err := lang.ParseNumber(text); err != nil || got.RatString() != want {
			t.Errorf("%s: got %v, %v, want %s", text, got, err, want)
		}
	}
	for _, text := range []string{"", "a", "1 2", "1 +", "0,5", ".5", "0x10", "1e99999999999999999999", "1/0", "1 /*"} {
		if got, err := lang.ParseNumber(text); err == nil {
			t.Errorf("%q: got %v, want an error", text, got)
		}
	}
}

func TestQuote(t *testing.T) {
	for name, want := range map[string]string{
		"a_1": "a_1", "größe": "größe", "काम": "काम", "end": "end", "cost": `"cost"`, "X": `"X"`, "1a": `"1a"`,
		`a "b" \`: `"a \"b\" \\"`, "// x": `"// x"`,
	} {
		equal(t, name, lang.Quote(name), want)
		equal(t, name, requireSound(t, load("service "+want+" { initial final state i }")).Spec.Services[0].Name, name)
	}
}

func TestNearest(t *testing.T) {
	candidates := []string{"a", "work", "worker", "repair", "Größe"}
	for name, want := range map[string]string{
		"wurk": "work", "workr": "work", "REPAIR": "repair", "größe": "Größe", "A": "a", "b": "", "sleep": "",
	} {
		if got, ok := lang.Nearest(name, candidates); got != want || ok != slices.Contains(candidates, want) {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}
