package lang_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/compc/lang"
	"example.com/compc/lang/diag"
)

func read(t testing.TB, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func glob(t testing.TB, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("nothing matches %s: %v", pattern, err)
	}
	return paths
}

func load(text string) *lang.Program { return lang.Load("test.comp", []byte(text), lang.Options{}) }

func errorsOf(p *lang.Program) []diag.Diagnostic {
	return slices.DeleteFunc(slices.Clone(p.Diagnostics), func(d diag.Diagnostic) bool { return d.Severity != diag.Error })
}

func requireSound(t testing.TB, p *lang.Program) *lang.Program {
	t.Helper()
	if list := errorsOf(p); len(list) > 0 {
		t.Fatalf("%v: %s", list[0].Span.Position(), list[0].Message)
	}
	return p
}

// apply makes edits that are sorted and do not overlap.
func apply(text string, edits []diag.Edit) string {
	for _, edit := range slices.Backward(edits) {
		text = text[:edit.Span.Start] + edit.Text + text[edit.Span.End:]
	}
	return text
}

var expectation = regexp.MustCompile(`([a-z-]+) "([^"]*)"`)

func TestAnnotatedSources(t *testing.T) {
	for _, path := range glob(t, "testdata/*.txt") {
		skipped := 0
		for text := range strings.SplitSeq(read(t, path), "\n---\n") {
			// Padding keeps the line numbers of the whole file.
			text = strings.Repeat("\n", skipped) + text
			skipped = strings.Count(text, "\n") + 2
			checkAnnotations(t, path, text)
		}
	}
}

func checkAnnotations(t *testing.T, path, text string) {
	left := load(text).Diagnostics
	for i, line := range strings.Split(text, "\n") {
		_, comment, _ := strings.Cut(line, " // ")
		for _, want := range expectation.FindAllStringSubmatch(comment, -1) {
			found := slices.IndexFunc(left, func(d diag.Diagnostic) bool {
				return d.Span.Position().Line == i+1 && d.Code == want[1] && strings.Contains(d.Message, want[2])
			})
			if found < 0 {
				t.Errorf("%s:%d: missing %s", path, i+1, want[0])
				continue
			}
			left = slices.Delete(left, found, found+1)
		}
	}
	for _, d := range left {
		t.Errorf("%s:%d: unexpected %s: %s", path, d.Span.Position().Line, d.Code, d.Message)
	}
}

// In these files, a line that ends in "// error: WORD" has an error with that word, and no other has any.
func TestConformance(t *testing.T) {
	for _, path := range glob(t, "testdata/conformance/*.comp") {
		text := read(t, path)
		messages := map[int]string{}
		for _, d := range errorsOf(lang.Load(path, []byte(text), lang.Options{})) {
			messages[d.Span.Position().Line] += d.Message
		}
		for i, line := range strings.Split(text, "\n") {
			_, word, marked := strings.Cut(line, "// error: ")
			if got := messages[i+1]; marked != (got != "") || !strings.Contains(got, word) {
				t.Errorf("%s:%d: got %q, want %q", path, i+1, got, word)
			}
		}
	}
}

// Each case has its mistake and its mending in the form «wrong»«right».
func TestFixes(t *testing.T) {
	const worker = "service w { initial final state i { a -> i  b -> i  work -> i } }\n"
	inState := func(text string) string {
		return "const risk = 0.1 service s { initial final state i { " + text + " } state j state k }"
	}
	inTask := func(text string) string { return worker + "task t { " + text + " }" }
	marks := regexp.MustCompile(`«([^»]*)»«([^»]*)»`)
	for _, test := range []struct{ code, text string }{
		{"misspelling", inState(`«“go on”»«"go on"» -> i`)},
		{"misspelling", inState(`«'go on'»«"go on"» -> i`)},
		{"unclosed", inTask(`require F «"work”»«"work"»`)},
		{"invalid-name", inState(`«"a\b"»«"a\\b"» -> i`)},
		{"invalid-name", inState(`«2nd»«"2nd"» -> i`)},
		{"invalid-character", inTask("require F «wo\u200brk»«work»")},
		{"invalid-character", "«\x1b[1;32m»«»const c = 1"},
		{"unknown-action", inState(`"a b" -> i`) + " task t { require F «\"a\u00a0b\"»«\"a b\"» }"},
		{"invalid-number", inState("a -> i: «0,5»«0.5» | j: 0.5")},
		{"invalid-number", "const c = «.5»«0.5»"},
		{"invalid-number", "const c = «5.»«5»"},
		{"invalid-number", "const c = «1_000»«1000»"},
		{"invalid-number", "const c = «1,000.5»«1000.5»"},
		{"invalid-number", "const c = «5\u202f%»«5%»"},
		{"wrong-arity", "template m(p: number) { initial final state i { a -> i cost p } } service s = m(«0,5»«0.5»)"},
		{"misspelling", "const c = 1 «−»«-» 2"},
		{"misspelling", "const c «:=»«=» 2"},
		{"misspelling", "const c «==»«=» 2"},
		{"misspelling", "«#»«//» a note\nconst c = 1"},
		{"misspelling", inState("a -> i«;»« »b -> i")},
		{"misspelling", inState("a -> i«,»«» b -> i")},
		{"misspelling", inState("a -> i: 0.5«,»«|» j: 0.5")},
		{"misspelling", inState("a -> i cost«:»«» 2")},
		{"misspelling", inState("a «=>»«->» i")},
		{"misspelling", inState("a -> i «Cost»«cost» 2")},
		{"misspelling", "«Service»«service» s { initial final state i }"},
		{"misspelling", "const c = 1 «servce»«service» s { initial final state i }"},
		{"misspelling", "service s { «Initial»«initial» final state i }"},
		{"misspelling", "service s { initial «finel»«final» state i }"},
		{"misspelling", "service s { initial final state i\n«State»«state» j }"},
		{"misspelling", "template m(a: «Action»«action») { initial final state i { a -> i } }"},
		{"misspelling", inTask("require a\n«requires»«require» F b")},
		{"misspelling", inTask("require F a «and»«&» F b")},
		{"misspelling", inTask("require (a\n«OR»«|» b)")},
		{"misspelling", inTask("require a «until»«U» b")},
		{"misspelling", inTask("require «eventually»«F» a")},
		{"misspelling", inTask("require F «not»«!» a")},
		{"misspelling", inTask("require «<>»«F »a")},
		{"misspelling", inTask("require «[]»«G »a")},
		{"misspelling", inTask("require a «<=>»«<->» b")},
		{"misspelling", inTask("expect «realisable»«realizable»")},
		{"misspelling", inTask("expect cost «=»«==» 1")},
		{"misspelling", inTask("expect cost «≤»«<=» 1")},
		{"misspelling", inState("«fro»«for» n in 1..2 { a[n] -> i }")},
		{"misspelling", inState("for n «im»«in» 1..2 { a[n] -> i }")},
		{"misspelling", inState("for n in 1 «to»«..» 2 { a[n] -> i }")},
		{"misspelling", inState("for n in 1«...»«..»2 { a[n] -> i }")},
		{"misspelling", inState("for n in 1..2 «if»«where» n > 1 { a -> i }")},
		{"misspelling", inState("a «if»«when» risk > 0 -> i")},
		{"misspelling", inState("a when risk «=»«==» 0 -> i")},
		{"misspelling", inState("a when risk «<>»«!=» 0 -> i")},
		{"misspelling", inState("a when risk > 0 «and»«&» risk < 1 -> i")},
		{"misspelling", inState("a -> i«,»«» cost 2")},
		{"misspelling", inState("a -> i cost 2, time«:»«» 3")},
		{"misspelling", inTask("require F a\n«minimze»«minimize» cost")},
		{"misspelling", inTask("require F a\n«Ensure»«ensure» G b")},
		{"misspelling", inTask("ensure «<>»«F »a")},
		{"unknown-action", inTask("require F «i»«w is i»")},
		{"wrong-kind", inState(`"pick-up" -> i`) + ` task t { require F «pick-up»«"pick-up"» }`},
		{"syntax", inTask("require «N»«WX» a")},
		{"syntax", inTask("require «GF»«G F» a")},
		{"syntax", inTask("require F(a & (b«»«))»")},
		{"unclosed", worker + "task t { require F a«»« }»\n"},
		{"reserved-word", inState(`«import»«"import"» -> i`)},
		{"reserved-word", inState("a -> i\n" + `«cost»«"cost"» -> i`)},
		{"reserved-word", `service s { initial final state «final»«"final"» { a -> "final" } }`},
		{"reserved-word", `service s { initial state i { a -> «final»«"final"» cost 2 } final state "final" }`},
		{"reserved-word", `const «cost»«"cost"» = 1`},
		{"reserved-word", `service «R»«"R"» { initial final state i }`},
		{"reserved-word", `template m(«task»«"task"»: action) { initial final state i { "task" -> i } }`},
		{"reserved-word", inState(`"import" -> i`) + ` task t { require F «import»«"import"» & true }`},
		{"unknown-formula", inTask("require «eventually»«F»(a)")},
		{"unknown-formula", inTask("require «Response»«response»(a, b)")},
		{"unknown-action", inTask("require «Fwork»«F work»")},
		{"unknown-action", inTask("require F «True»«true»")},
		{"unknown-action", inTask("ignore «wurk»«work»")},
		{"unknown-constant", inState("a -> i cost «rsik»«risk»")},
		{"unknown-state", "service s { initial final state i { a -> busy }«»« state busy» }"},
		{"unknown-state", "service s {\r\n\tinitial final state i { a -> busy } // note\r\n«»«\tstate busy\r\n»}"},
		{"no-initial-state", "service s { «»«initial »final state i }"},
		{"no-final-state", "service s { initial «»«final »state i }"},
		{"probability-sum", inState("a -> i: 0.8 | j: «0.1»«0.2»")},
		{"probability-sum", inState("a -> i: 80% | j: «30%»«20%»")},
		{"probability-sum", inState("a -> i: «0.33»«1/3» | j: «0.33»«1/3» | k: «0.33»«1/3»")},
		{"probability-sum", inState("a -> i: «0.8»«1 - (risk + 0.2)» | j: risk + 0.2")},
		{"probability-sum", inState("a -> i: «0.8»«1»")},
		{"probability-range", inState("a -> i: «80»«80%» | j: 20%")},
		{"missing-probability", inState("a -> i: 0.75 | j«»«: 0.25»")},
	} {
		wrong, right := marks.ReplaceAllString(test.text, "$1"), marks.ReplaceAllString(test.text, "$2")
		list := errorsOf(load(wrong))
		if len(list) != 1 || list[0].Code != test.code || len(list[0].Fixes) == 0 {
			t.Errorf("%s\ngot %v, want one %s with a fix", wrong, list, test.code)
			continue
		}
		if got := apply(wrong, list[0].Fixes[0].Edits); got != right {
			t.Errorf("the fix gives\n%s\nwant\n%s", got, right)
		}
		if list := errorsOf(load(right)); len(list) > 0 {
			t.Errorf("%s\nstill has %v", right, list)
		}
	}
}

func TestHabitsGetAdvice(t *testing.T) {
	inState := func(text string) string {
		return "service s { var x: 0..1 = 0 initial final state i { " + text + " } }"
	}
	for text, want := range map[string]string{
		inState("a -> i when x > 0"):               "before the arrow",
		inState("a -> i cost 2 time 3"):            "a comma before it",
		inState("a -> i(x += 1)"):                  "x = x + 1",
		inState("var y: 0..1 = 0"):                 "beside its states",
		"service s { var x = 0 }":                  "a range and a first value",
		worker + "task t { limit cost >= 3 }":      "greatest total",
		worker + "task t { maximize probability }": "always sought",
		requiring("for i in 1..2: F a"):            "all(i in",
		"for i in 1..2 {}":                         "declare a family",
	} {
		notes := ""
		for _, d := range errorsOf(load(text)) {
			for _, note := range d.Notes {
				notes += note.Message
			}
		}
		if !strings.Contains(notes, want) {
			t.Errorf("%s: got %q from %v, want %s", text, notes, codes(load(text).Diagnostics), want)
		}
	}
}

// Dropping a bracket, a keyword or an operator is one mistake, so it gets one error at most.
func TestOneMistakeOneError(t *testing.T) {
	parts := regexp.MustCompile(`->|\.\.|[<>=]=|[{}()[\],:=|&]|\b(const|template|service|formula|task|state|cost|require|var|for|in|when|is)\b`)
	for _, path := range []string{"testdata/plant.comp", "testdata/line.comp"} {
		text := read(t, path)
		requireSound(t, load(text))
		for _, at := range parts.FindAllStringIndex(text, -1) {
			broken := load(text[:at[0]] + " " + text[at[1]:])
			if list := errorsOf(broken); len(list) > 1 {
				t.Errorf("%s without the %s at %v: %s; %s", path, text[at[0]:at[1]], broken.Files[0].Position(at[0]),
					list[0].Message, list[1].Message)
			}
		}
	}
}

func TestUnclosedQuote(t *testing.T) {
	p := load("service s { initial final state idle { \"a -> idle } }\ntask t { require F( }")
	equal(t, "codes", codes(p.Diagnostics), "unclosed syntax")
}

func TestEveryCodeIsDocumented(t *testing.T) {
	manual := read(t, "../docs/diagnostics.md")
	for _, code := range regexp.MustCompile(`Code = "(.+)"`).FindAllStringSubmatch(read(t, "internal/report/codes.go"), -1) {
		if !strings.Contains(manual, "| `"+code[1]+"` |") {
			t.Errorf("the manual lacks %s", code[1])
		}
	}
}
