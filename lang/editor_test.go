package lang_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.com/compc/lang"
	"example.com/compc/lang/diag"
)

const library = `// The risk.
const risk = 5%
template machine(job: action, price: number) { initial final state idle { job -> idle cost price } }
service lathe = machine(turn, risk)
formula then(first, second) = F(first & X F second)
`

// loadAt loads a text that imports the library, and returns the offset of its ‸.
func loadAt(text string) (*lang.Program, int) {
	before, after, _ := strings.Cut(`import "lib.comp" `+text, "‸")
	return loadAll(map[string]string{"main.comp": before + after, "lib.comp": library}), len(before)
}

func TestSymbols(t *testing.T) {
	p := load(read(t, "testdata/plant.comp"))
	var got []string
	for _, s := range p.Symbols(p.Files[0])[:4] {
		for _, s := range append([]*lang.Symbol{s}, s.Children...) {
			got = append(got, fmt.Sprintf("%s|%s|%s|%s|%v", s.Kind, s.NameSpan.Text(), s.Signature, s.Doc, s.Value))
		}
	}
	equal(t, "symbols", got, []string{
		"constant|risk|const risk = 5%|The chance that a job breaks its machine.|1/20",
		"constant|batch|const batch = 2 * (1 + 1) - -1 / 1||5/1",
		"template|machine|template machine(job: action, price: number)|A machine that may break after each job.|<nil>",
		"parameter|job|job: action||<nil>", "parameter|price|price: number||<nil>",
		"state|idle|initial final state idle||<nil>", "state|broken|state broken|It needs a repair.|<nil>",
		"service|lathe|service lathe = machine(turn, 2)||<nil>",
	})
	equal(t, "span", p.Symbols(p.Files[0])[2].Children[3].Span.Text(), "state broken { repair -> idle cost 20 }")
	equal(t, "built-ins", len(p.Builtins()), 31)
}

func TestDocComments(t *testing.T) {
	for before, want := range map[string]string{
		"// one\n// two\n":               "one\ntwo",
		"// far\n\n// near\n":            "near",
		"// far\n\n":                     "",
		"const b = 1 // b's\n":           "",
		"/**\r\n * one\r\n * two\r\n */": "one\ntwo",
	} {
		p := load(before + "const a = 1")
		symbols := p.Symbols(p.Files[0])
		equal(t, before, symbols[len(symbols)-1].Doc, want)
	}
}

func TestOccurrences(t *testing.T) {
	for text, want := range map[string]string{
		"task t { ignore turn require F(‸turn & }":               "action: turn turn turn!",
		"service s = machine(\"turn\"‸, ":                        `action: "turn"! turn!`,
		"const c = 1 - ri‸sk *":                                  "constant: risk risk! risk",
		"task t { require at_least(‸risk, turn) }":               "constant: risk risk! risk",
		"formula f(turn) = ‸turn U then(":                        "parameter: turn! turn",
		"task t { require ‸then(turn":                            "formula: then then!",
		"task t { require ‸end(turn) }":                          "DECLARE template: end",
		"service s = ‸machine(":                                  "template: machine machine! machine",
		"task t using ‸lathe, {":                                 "service: lathe lathe!",
		"service s { state idle { a -> ‸idle | \n b -> idle: }}": "state: idle! idle idle",
		`import ‸"lib.comp"`:                                     `import: "lib.comp"!`,
		"task t { require ‸nope }":                               "",
		"task t { expect ‸possible }":                            "",
	} {
		p, offset := loadAt(text)
		got := ""
		if at, ok := p.OccurrenceAt(p.Files[0], offset); ok {
			got = at.Symbol.Kind.String() + ":"
			for _, o := range at.Symbol.Occurrences {
				got += " " + o.Span.Text()
				if o.Declares {
					got += "!"
				}
			}
		}
		equal(t, text, got, want)
	}
}

// plantAt loads a text after a family that is read from a table.
func plantAt(text string) (*lang.Program, int) {
	before, after, _ := strings.Cut(`table jobs = "jobs.csv"
		// One for each machine.
		service m[name in jobs.machine] {
			var wear: 0..1 = 0
			initial final state idle { for r in jobs where r.machine == name { r.job -> worn(wear = 1), time r.unit_time } }
			state worn { fix -> idle }
		}
		service door { initial final state shut { open -> shut } }
	`+text, "‸")
	return loadAll(map[string]string{"main.comp": before + after, "jobs.csv": "Machine,Job,Unit Time\nsaw,cut,1\ntorch,weld,2\n"}), len(before)
}

func TestCompletionOfMembers(t *testing.T) {
	for text, want := range map[string]string{
		"task t { require F m.‸ }":                             "cut fix weld wear",
		"task t { require F m[saw].w‸":                         "cut fix weld wear",
		"task t { require door is ‸ }":                         "shut",
		"task t { require F(m[saw] is w‸) }":                   "idle worn",
		"task t { for s in [m, door] { ensure s is ‸":          "idle worn shut s",
		"task t { for r in jobs { require F r.‸ } }":           "machine job unit_time",
		"task t { for j in jobs.‸":                             "machine job unit_time",
		"task t { for j in ‸":                                  "jobs",
		"task t { for i in 1..2 { worth ‸ } }":                 "i",
		"task t { for i in 1..2 { } worth ‸ }":                 "",
		"task t { require all(i in 1..2: exactly(‸":            "i",
		"task t { minimize ‸":                                  "time cost",
		"service s { var v: 0..1 = 0 state a { b when ‸":       "v true false",
		"service s { var v: 0..1 = 0 state a { b -> a(‸":       "v",
		"service s { state a { b -> a cost 1, ‸":               "time",
		"service s { state a { for r in jobs { r.‸\n} } }":     "machine job unit_time",
		"service s { state a { for r in jobs ‸":                "where",
		"service s[i in 1..2] { state a { b -> a: if(i > 1, ‸": "i",
	} {
		p, offset := plantAt(text)
		c := p.CompletionAt(p.Files[0], offset)
		var got []string
		for _, symbol := range c.Symbols {
			if symbol.Kind != lang.FunctionSymbol {
				got = append(got, symbol.Name)
			}
		}
		equal(t, text, strings.Join(append(got, c.Keywords...), " "), want)
	}
}

func TestMembersAreResolved(t *testing.T) {
	for text, want := range map[string]string{
		"task t using ‸m {}":                                                      "service|service m[name in jobs.machine]|2 members: `m[saw]`, `m[torch]`; unfolds into 6 states|2",
		"task t { for r in ‸jobs {} }":                                            "table|table jobs = \"jobs.csv\"|2 rows; columns `machine`, `job`, `unit_time`|4",
		"task t { for j in jobs.‸JOB {} }":                                        "column|jobs.job|`cut`, `weld`|3",
		"task t { require m.‸wear > 0 }":                                          "variable|var wear: 0..1 = 0||3",
		"task t { for s in [m[saw]] { require s is ‸worn } }":                     "state|state worn||3",
		"task t { for i in 1..2 { for i in 3..4 { worth ‸i } limit time <= i } }": "loop name|i in 3..4||2",
		"task t { minimize ‸time }":                                               "measure|measure time||2",
		"task t { require F ‸cut }":                                               "action|action cut||1",
		"const ‸sides = [left, right]":                                            "constant|const sides = [left, right]|2 members: [left, right]|1",
	} {
		p, offset := plantAt(text)
		at, _ := p.OccurrenceAt(p.Files[0], offset)
		s := at.Symbol
		equal(t, text, fmt.Sprintf("%s|%s|%s|%d", s.Kind, s.Signature, s.Detail, len(s.Occurrences)), want)
	}
}

func TestRenameOfMembers(t *testing.T) {
	for _, test := range [][3]string{
		{"task t { require m.‸wear > 0 }", "age", "worn(age = 1)"},
		{"task t { for a in [‸open, fix] { require F a } }", "push", "{ push -> shut } }\n\ttask t { for a in [push, fix]"},
		{`service s { initial final state i { ‸a[1] -> i } } task t { require a[1] & "a[1]" }`, "b", `{ require b[1] & "b[1]" }`},
		{"task t { for ‸i in 1..2 { require F open } }", "open", "clash with the action"},
		{"task t { for ‸i in 1..2, j in 1..i {} }", "j", "clash with the loop name"},
		{"task t { require m.‸wear > 0 }", "name", "clash with the loop name"},
		{"const ‸c = 1 const l = [left]", "left", "clash with the name"},
		{"const ‸c = 1", "time", "clash with the measure"},
		{"task t { require F ‸cut }", "saw_up", "named by a cell"},
		{"task t using m[‸saw] {}", "blade", "named by a cell"},
		{"task t { for s in [worn] { require m is s & m is ‸worn } }", "old", "named by a cell, a list"},
		{"task t { for j in jobs.‸job {} }", "task", "rename it there"},
	} {
		p, offset := plantAt(test[0])
		if got := renamed(p, offset, test[1]); !strings.Contains(got, test[2]) {
			t.Errorf("%s to %s: got %s, want %s", test[0], test[1], got, test[2])
		}
	}
}

// renamed returns the root's text after a rename, or the error.
func renamed(p *lang.Program, offset int, name string) string {
	at, _ := p.OccurrenceAt(p.Files[0], offset)
	edits, err := p.Rename(at.Symbol, name)
	if err != nil {
		return err.Error()
	}
	return apply(p.Files[0].Text, slices.DeleteFunc(edits, func(e diag.Edit) bool { return e.Span.File != p.Files[0] }))
}

func TestCompletion(t *testing.T) {
	const (
		top      = "import const table formula template service task"
		operands = "true false last X WX F G"
		clauses  = "require ensure ignore expect minimize minimise limit worth for"
	)
	for text, want := range map[string]string{
		"\n‸":                                   "[] " + top,
		"\nser‸":                                "[ser] " + top,
		"const ‸":                               "[]",
		"const c = 2 * ‸":                       "[] risk",
		"const c = 2‸":                          "[]",
		"// ‸":                                  "[]",
		"service s = m‸a":                       "[ma] machine",
		"service s = machine(‸":                 "[] turn",
		"service s = machine(a, ‸)":             "[] risk",
		"template m(a: ‸":                       "[] action number",
		"service s { ‸ }":                       "[] var initial final state",
		"service s { initial ‸ }":               "[] initial final state",
		"service s { state i { wo‸ } }":         "[wo] turn for",
		"service s { state i { a -> ‸} state j": "[] i j",
		"service s { state i { a -> i ‸ } }":    "[] turn a cost for",
		"template m(a: action, n: number) { state i { ‸":             "[] a turn for",
		"template m(a: action, n: number) { state i { a -> i cost ‸": "[] n risk",
		"task t ‸":                       "[] using",
		"task t using ‸ {}":              "[] lathe",
		"task t { ‸ }":                   "[] " + clauses,
		"task t { require F \"tu‸":       "[\"tu] turn then lathe built-ins " + operands,
		"task t { require turn ‸":        "[] is U W R " + clauses,
		"task t { require F(turn ‸) }":   "[] is U W R",
		"task t { ignore turn, ‸ }":      "[] turn",
		"task t { expect ‸ }":            "[] realizable almost_sure possible impossible probability cost",
		"formula f(turn, x) = G(x -> ‸)": "[] turn x then lathe built-ins " + operands,
		"task t { require exactly(‸":     "[] risk",
	} {
		p, offset := loadAt(text)
		c := p.CompletionAt(p.Files[0], offset)
		got := []string{"[" + c.Span.Text() + "]"}
		for _, symbol := range c.Symbols {
			if symbol.Kind != lang.BuiltinSymbol && symbol.Kind != lang.FunctionSymbol {
				got = append(got, symbol.Name)
			}
		}
		if slices.Contains(c.Kinds, lang.BuiltinSymbol) {
			got = append(got, "built-ins")
		}
		equal(t, text, strings.Join(append(got, c.Keywords...), " "), want)
	}
}

func TestCallAt(t *testing.T) {
	for text, want := range map[string]string{
		"service s = machine(‸":                       "job: action",
		"service s = machine(a, (1 + ‸":               "price: number",
		"service s = machine(a, 1)‸":                  "",
		"task t { require then(turn, F(‸)) }":         "second",
		"task t { require then(response(turn, ‸) }":   "b",
		"task t { require then(response(turn, a)‸, }": "first",
		"task t { require F(‸ }":                      "",
	} {
		p, offset := loadAt(text)
		got := ""
		if callee, argument, ok := p.CallAt(p.Files[0], offset); ok {
			got = callee.Params[argument]
		}
		equal(t, text, got, want)
	}
}

func TestRename(t *testing.T) {
	for _, test := range [][3]string{
		{"task t { require F ‸turn }", "cost", `task t { require F "cost" }`},
		{"task t { require F ‸turn }", `"a b"`, `task t { require F "a b" }`},
		{`task t { require F‸"turn"U turn }`, "go", "task t { require F go U go }"},
		{`service ‸p[2] = machine(a, 1) task t using "p[2]" {}`, "q", `service q[2] = machine(a, 1) task t using "q[2]" {}`},
		{"task t { require F ‸turn }", "then", "clash with the formula"},
		{"formula f(x) = x U ‸turn", "x", "clash with the parameter"},
		{"formula f(‸x) = x U turn", "turn", "clash with the action"},
		{"formula ‸f(x) = x", "response", "clash with the DECLARE template"},
		{"const ‸c = 1", "risk", "clash with the constant"},
		{"service s { state ‸i state j }", "j", "clash with the state"},
		{"task ‸t {} task u {}", "u", "clash with the task"},
		{"task t { require ‸end(turn) }", "x", "built in"},
		{"const ‸c = 1", " ", "not empty"},
	} {
		p, offset := loadAt(test[0])
		if got := renamed(p, offset, test[1]); !strings.Contains(got, test[2]) {
			t.Errorf("%s to %s: got %s, want %s", test[0], test[1], got, test[2])
		}
	}
}

func TestTokens(t *testing.T) {
	p := load("task t { /* c */ require F(x) expect possible expect cost < 1 }")
	var got []string
	for _, token := range p.Tokens(p.Files[0]) {
		got = append(got, string(" CKO#N"[token.Kind])+token.Span.Text())
	}
	equal(t, "tokens", strings.Join(got, " "), "Ktask Nt C/* c */ Krequire OF Nx Kexpect Kpossible Kexpect Kcost O< #1")
}

func TestFolds(t *testing.T) {
	p := load("// a\n// b\nservice s {\nstate i {\n}\nstate j\n}\ntask t {\nrequire a\n& b")
	var got []string
	for _, fold := range p.Folds(p.Files[0]) {
		got = append(got, fmt.Sprint(fold.Span.Position().Line, p.Files[0].Position(fold.Span.End).Line, fold.Comment))
	}
	equal(t, "folds", got, []string{"1 2 true", "3 7 false", "4 5 false", "8 10 false", "9 10 false"})
}

func TestRequires(t *testing.T) {
	p := load(worker + `task t {
		require ((a)) & !b U X X a | ◇(a && b) -> "b"
		require at_least(2 - 1 * 1, !a) & F nope
	}`)
	requires := p.Requires(p.Files[0])
	equal(t, "grouping", requires[0].Grouped, "((a & ((!b) U (X(X a)))) | (F(a & b))) -> b")
	equal(t, "meaning", formulaText(requires[0].Formula), "(((a & (! b U X X a)) | F (a & b)) -> b)")
	equal(t, "grouping", requires[1].Grouped, "at_least(2 - (1 * 1), !a) & (F nope)")
	equal(t, "no meaning", requires[1].Formula == nil, true)
}
