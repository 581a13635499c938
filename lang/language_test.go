package lang_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/compc/lang"
	"example.com/compc/lang/model"
)

func TestSamplesCheck(t *testing.T) {
	for _, path := range glob(t, "testdata/valid/*.comp") {
		text := read(t, path)
		p := requireSound(t, lang.Load(path, []byte(text), lang.Options{}))
		equal(t, path, len(p.Spec.Tasks), strings.Count(text, "\ntask "))
		formatted := format(t, text)
		equal(t, path, describe(requireSound(t, lang.Load(path, []byte(formatted), lang.Options{})).Spec), describe(p.Spec))
		equal(t, path, format(t, formatted), formatted)
	}
}

func TestFamiliesAndLoops(t *testing.T) {
	const text = `const n = 2
		const price = [3, 1.5, 4]
		const cut = 7
		template tool(job: action, p: number) { initial final state i { job -> i cost p } }
		service m[i in 1..n, side in [left, right] where i < n | side == right] = tool(step[i], price[i] + if(side == left, 0, 1))
		service saw { initial final state a { cut -> a cost cut  for s in [a, b] { go[s] -> s cost size(1..n) } } state b }`
	equal(t, "services", describe(requireSound(t, load(text)).Spec), []string{
		"m[1, left] from i: i(true) step[1]@3>i:1", "m[1, right] from i: i(true) step[1]@4>i:1",
		"m[2, right] from i: i(true) step[2]@5/2>i:1", "saw from a: a(true) cut@7>a:1 go[a]@2>a:1 go[b]@2>b:1 b(false)",
	})
	larger := requireSound(t, lang.Load("a.comp", []byte(text), lang.Options{Set: map[string]string{"n": "3"}}))
	equal(t, "with a size set", len(larger.Spec.Services), 6)
	equal(t, "a list is not set", codes(errorsOf(lang.Load("a.comp", []byte(text), lang.Options{Set: map[string]string{"price": "3"}}))),
		"bad-override")
}

func TestArraysBindAnIndexThatHidesNothing(t *testing.T) {
	for text, want := range map[string][]string{
		"service p[2] { initial final state s { for j in [5] { a[i, j] -> s cost i } } }": {
			"p[1] from s: s(true) a[1, 5]@1>s:1", "p[2] from s: s(true) a[2, 5]@2>s:1",
		},
		"template t(a: action, n: number) { initial final state i { a -> i cost n } }  service p[2] = t(i, 10 * i)": {
			"p[1] from i: i(true) i@10>i:1", "p[2] from i: i(true) i@20>i:1",
		},
		"const i = 7  service p[2] { initial final state i { i -> i cost i } }": {
			"p[1] from i: i(true) i@7>i:1", "p[2] from i: i(true) i@7>i:1",
		},
	} {
		equal(t, text, describe(requireSound(t, load(text)).Spec), want)
	}
}

func TestReservedWordsAreNamesAfterADot(t *testing.T) {
	const text = `table t = "t.csv"
		service m { initial final state s { for r in t { r.task -> s cost r.cost } } }`
	for _, text := range []string{text, format(t, text)} {
		p := requireSound(t, loadAll(map[string]string{"main.comp": text, "t.csv": "Task,Cost\ncut,3\n"}))
		equal(t, text, describe(p.Spec), []string{"m from s: s(true) cut@3>s:1"})
	}
}

func TestFunctions(t *testing.T) {
	for text, want := range map[string]string{
		"floor(-7 / 2)": "-4", "abs(-1 / 3)": "1/3", "min(3, 1 / 2, 2)": "1/2", "max(i in 1..4 where i != 4: i * i)": "9",
		"size(3..1)": "0", "if(1 < 2 | 1 / 0 > 0, 5, 1 / 0)": "5", "if(all(i in 1..0: false) & !any(i in 1..0: true), 1, 0)": "1",
		"1e9 * 1e9 * 1e9 / 1e18 - 1e9": "0", "if(a == a & a != b, 1, 0)": "1", "-2 * -3 - 1": "5",
	} {
		got, err := lang.ParseNumber(text)
		if err != nil || got.RatString() != want {
			t.Errorf("%s: got %v and %v, want %s", text, got, err, want)
		}
	}
}

const walker = `service w {
	var x: 0..3 = 0
	var lost: 0..1 = 0
	initial final state s {
		for d in [1] { walk[d] when lost == 0 -> s(x = min(x + d, 2)): 0.75 | s: 0.25 cost 1 + x, time d }
		find when lost == 1 -> s(lost = 0, x = lost + x) | t
	}
	final state t
}`

func unfolded(s *model.Service) (lines []string) {
	for i, state := range s.States {
		line := s.Describe(i)
		for _, t := range state.Transitions {
			line += fmt.Sprintf(" %s@%s,%s", t.Action, t.Cost.RatString(), t.Amount("time").RatString())
			for _, o := range t.Outcomes {
				line += fmt.Sprintf(">%d:%v", o.Target, o.Probability)
			}
		}
		lines = append(lines, line)
	}
	return lines
}

func TestUnfolding(t *testing.T) {
	s := requireSound(t, load(walker)).Spec.Services[0]
	equal(t, "states", unfolded(s), []string{
		"s(x=0, lost=0) walk[1]@1,1>1:3/4>0:1/4", "s(x=1, lost=0) walk[1]@2,1>2:3/4>1:1/4", "s(x=2, lost=0) walk[1]@3,1>2:1/1",
	})
	equal(t, "outline", s.Outline.States[0].Transitions[0], model.OutlineTransition{
		Action: "walk[1]", Guard: "lost == 0", Amounts: "cost 1 + x, time 1",
		Outcomes: []model.OutlineOutcome{{Updates: "x = min(x + 1, 2)", Probability: "0.75"}, {Probability: "0.25"}},
	})
}

// Past some size the states are counted before they are built, which must change nothing.
func TestUnfoldingManyStates(t *testing.T) {
	s := requireSound(t, load(`service c {
		var n: 0..60000 = 0
		initial final state s { up when n < 60000 -> s(n = n + 1) cost n }
	}`)).Spec.Services[0]
	equal(t, "states", unfolded(&model.Service{States: s.States[59_999:], Variables: s.Variables}),
		[]string{"s(n=59999) up@59999,0>60000:1/1", "s(n=60000)"})
}

// A first member that is far larger than the rest has the family counted first, which must change nothing.
func TestUnevenFamily(t *testing.T) {
	services := requireSound(t, load(`service s[i in 1..2000] {
		initial final state x { for j in 1..if(i == 1, 2000, 1) { a[j] -> x cost i } }
	}`)).Spec.Services
	equal(t, "sizes", []int{len(services), len(services[0].States[0].Transitions)}, []int{2000, 2000})
	equal(t, "the last", serviceText(services[1999]), "s[2000] from x: x(true) a[1]@2000>x:1")
}

func TestLocate(t *testing.T) {
	p := requireSound(t, load(walker))
	original := p.Spec.Services[0]
	same, state, err := p.Locate(original, 0, " s( x = 2 ) ")
	equal(t, "a known state", fmt.Sprint(same == original, state, err), "true 2 <nil>")

	wider, state, err := p.Locate(original, 2, "s(lost=1)")
	equal(t, "a new state", fmt.Sprint(state, err), "3 <nil>")
	equal(t, "states", unfolded(wider), append(unfolded(original),
		"s(x=2, lost=1) find@1,0>4:<nil>>5:<nil>", "s(x=3, lost=0) walk[1]@4,1>2:3/4>4:1/4", "t(x=2, lost=1)"))
	equal(t, "the original", len(original.States), 3)

	widest, state, err := p.Locate(wider, 4, "t")
	equal(t, "from a copy", fmt.Sprint(widest.Describe(state), state, err), "t(x=3, lost=0)6 <nil>")

	for text, want := range map[string]string{
		"q": "has no state named `q`; it has `s`, `t`", "s(lust=1)": "did you mean `lost`?", "s(x=4)": "from 0 to 3",
		"s(x=0.5)": "whole number", "s(x)": "gives no variable a value", "s(x=1, x=2)": "given twice",
		"s(x=3, lost=1)": "test.comp:6:42: this sets `x` to 4",
	} {
		if _, _, err := p.Locate(original, 0, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestObservations(t *testing.T) {
	const prelude = `service p[i in 1..2] { var n: 0..i + 1 = i  initial final state ok { a -> bad  own[i] -> ok } state bad { b -> ok } }
		service door { var n: 0..1 = 1  initial final state shut { c -> open } state open }
	`
	for text, want := range map[string]string{
		"p is bad":                          "(p[1]:bad | p[2]:bad)",
		"p.own[2]":                          "p[2]:own[2]",
		`"p[1]".a & !p[2] is ok`:            "p[1]:a; ! p[2]:ok",
		"G p[2].n > 1.5":                    "G p[2]:n=2..3",
		"2.5 <= p.n":                        "p[2]:n=3..3",
		"p[1].n != 1":                       "(p[1]:n=0..0 | p[1]:n=2..2)",
		"p[1].n != 0":                       "p[1]:n=1..2",
		"p[1].n == 0.5 | p[1].n > 1e30":     "(false | false)",
		"door is shut & door.n == 1":        "F true; F true",
		"X(door is open | door.c)":          "X (false | false)",
		"any(s in [p[1], door]: s.n == 1)":  "(p[1]:n=1..1 | F true)",
		"sequence(a, b)":                    "F (a & X F b)",
		"sequence(i in 1..0: a)":            "true",
		"cycle(a, b)":                       "(((! (a | b) W a) & G (a -> X (! (a | b) U b))) & G (b -> WX (! (a | b) W a)))",
		"buffer(1 + 1, a, b)":               "(a buffer2 b)",
		"F any(i in 1..3: i < 3 & own[i])":  "F (own[1] | own[2])",
		"X all(i in 1..0: a) | 1 > 2 | F b": "(X true | F b)",
	} {
		equal(t, text, required(t, prelude+"task t using p { require "+text+" }"), want)
	}
}

func TestRequirements(t *testing.T) {
	task := requireSound(t, load(worker+`service out { initial final state i }
		formula both(x) = F x & safe
		formula safe = G a & G(out is i)
		formula alias = both(b)
		task t using w { for i in 1..2 { ensure all(x in [a, b] where i == 1 | x == b: F x) } require alias }`)).Spec.Tasks[0]
	var write func(list []model.Requirement) string
	write = func(list []model.Requirement) string {
		var parts []string
		for _, r := range list {
			text := fmt.Sprintf("%s<%s>%t", r.Span.Text(), r.Binding, r.Ensured)
			if r.Definition != nil {
				text += "{" + write(r.Definition.Conjuncts) + "}"
			} else {
				text += "=" + formulaText(r.Formula)
			}
			parts = append(parts, text)
		}
		return strings.Join(parts, "; ")
	}
	equal(t, "requirements", write(task.Requirements), "F x<i = 1, x = a>true=F a; F x<i = 1, x = b>true=F b; F x<i = 2, x = b>true=F b; "+
		"alias<>false{F x<>false=F b; safe<>false{G a<>false=G a; G(out is i)<>false=G F true}}")
}

func TestObjectives(t *testing.T) {
	task := requireSound(t, load(`const time = 3
		service s { initial final state i { a -> i, time time, co2 1 } }
		task t {
			require F a
			minimize time, (cost+time)/2 + time*0.5, co2
			for m in [co2] { limit m <= time }
			worth time
			expect co2 < 2
		}`)).Spec.Tasks[0]
	equal(t, "objectives", fmt.Sprint(task.Minimize[0].Terms, task.Minimize[1].Name, task.Minimize[1].Terms),
		"[{time 1/1}](cost + time) / 2 + time * 0.5[{cost 1/2} {time 1/1}]")
	limit := task.Limits[0]
	equal(t, "limit", fmt.Sprintln(limit.Objective.Name, limit.Bound, limit.Binding, limit.Span.Text()), "co2 3/1 m = co2 limit m <= time\n")
	equal(t, "worth", task.Worth.Value.RatString(), "3")
	equal(t, "expectation", task.Expectations[0].Quantity == model.OfMeasure && task.Expectations[0].Measure == "co2", true)
}

// withTable checks a text that has the table t, and lists the diagnostics with the places of their notes.
func withTable(csv, text string) (lines []string) {
	p := loadAll(map[string]string{"main.comp": "table t = \"t.csv\"\n" + text, "t.csv": csv})
	for _, d := range p.Diagnostics {
		line := fmt.Sprintf("%s:%v %s %s", filepath.Base(d.Span.File.Path), d.Span.Position(), d.Code, d.Message)
		for _, note := range d.Notes {
			line += " @" + note.Span.Text()
		}
		lines = append(lines, line)
	}
	return lines
}

func matchAll(lines, patterns []string) bool {
	return slices.EqualFunc(lines, patterns, func(line, pattern string) bool { return regexp.MustCompile("^" + pattern).MatchString(line) })
}

func TestMistakesWithTables(t *testing.T) {
	const csv = "Job,Unit Price,risk,after\ncut,3,5,\nweld,n/a,10%,cut\n,-1,0,cutt\n"
	each := func(text string) string {
		return "service s { initial final state i { for r in t " + text + " } state j }"
	}
	for text, want := range map[string][]string{
		each("{ a[r.risk] -> j cost r.unit_price }"):       {"t.csv:{3 6} bad-cell .* @r.unit_price", "t.csv:{4 2} bad-cell a cost must be 0 or more"},
		each("{ r.job -> j }"):                             {"t.csv:{4 1} bad-cell this cell is empty, but an action is needed @r.job"},
		each("{ a[r.risk] -> i: 1 - r.risk | j: r.risk }"): {"t.csv:{2 7} bad-cell .*not 5; a percentage needs its `%` @r.risk"},
		each("{ a[r.risk] -> j cost 1 / r.risk }"):         {`main.comp:.* division-by-zero .*\(for r = "" \(line 4\)\) @0`},
		each("{ r -> j }"):                                 {"main.comp:.* wrong-kind `r` is a row"},
		each("{ a -> j cost r.unit_prize }"):               {"main.comp:.* duplicate-action", "main.comp:.* unknown-column .*`unit_price`"},
		each("where r.job == wled { a -> j }"):             {"main.comp:.* no-match no cell of `t.job` is `wled`; did you mean `weld`"},
		each("where r.risk == 0.2 { a -> j }"):             {"main.comp:.* no-match"},
		each("where r.risk == 0.1 { a -> j }"):             nil,
		each("where r.unit_price == 3 { a -> j }"):         {"t.csv:{3 6} bad-cell"},
		each("where r.job != \"\" { r.job -> j }") + "task u { for a in t.after { require F a } }": {
			"t.csv:{4 7} unknown-action .*did you mean `cut`. @a",
		},
	} {
		got := withTable(csv, text)
		if !matchAll(got, want) {
			t.Errorf("%s\ngot  %q\nwant %q", text, got, want)
		}
	}
}

// Looking rows up by a column must find what testing each row finds.
func TestRowsAreLookedUp(t *testing.T) {
	const csv = "id,k,n\na,1,1\nb,1.0,01\nc,x,\nd,,2\ne,x,100%\nf,01,2\n"
	for _, condition := range []string{"r.k == q.k", "q.n == r.k", "r.n == q.k", `r.k == ""`, `r.k == "1"`, "r.k == x", "r.n == 1", "r.n == 1 + 1"} {
		services := func(where string) []string {
			return serviceNames(requireSound(t, loadAll(map[string]string{"t.csv": csv, "main.comp": `table t = "t.csv"
				service s[q in t, r in t where ` + where + `] { initial final state i }`})).Spec.Services)
		}
		looked := services("true & " + condition)
		equal(t, condition, looked, services("false | "+condition))
		equal(t, condition+" matches", len(looked) > 0, true)
	}
	p := lang.Load("main.comp", []byte(shop), lang.Options{MaxWork: 5000, ReadFile: func(string) ([]byte, error) {
		return []byte(routing(2000)), nil
	}})
	equal(t, "work for 200 machines and 2,000 rows", fmt.Sprint(p.Unfinished, len(p.Spec.Tasks)), "false 1")
}

func TestEndingEarly(t *testing.T) {
	closed := make(chan struct{})
	close(closed)
	for _, text := range []string{grid(100), worker + "task t { for i in 1..1000000 { require F a } }"} {
		for _, options := range []lang.Options{{MaxWork: 100}, {Done: closed}} {
			p := lang.Load("a.comp", []byte(text+" task u {} const c = nope"), options)
			equal(t, "unfinished", p.Unfinished, true)
			equal(t, "errors", codes(errorsOf(p)), "unknown-constant")
			for _, task := range p.Spec.Tasks {
				equal(t, "a task that is kept", task.Name+strings.Join(serviceNames(task.Services), ""), "uw")
			}
		}
	}
}
