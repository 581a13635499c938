package syntax

import (
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/alecthomas/participle/v2/ebnf"
	"github.com/alecthomas/participle/v2/lexer"
	"github.com/google/go-cmp/cmp"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/source"
)

// wirth writes alternatives in the notation of the manual, which leaves lookaheads out.
func wirth(e *ebnf.Expression) string {
	var alternatives []string
	for _, sequence := range e.Alternatives {
		var terms []string
		for _, term := range sequence.Terms {
			if text := wirthTerm(term); text != "" {
				terms = append(terms, text)
			}
		}
		alternatives = append(alternatives, strings.Join(terms, " "))
	}
	return strings.Join(alternatives, " | ")
}

func wirthTerm(t *ebnf.Term) string {
	text := t.Name + t.Literal
	if t.Group != nil {
		if t.Group.Lookahead != ebnf.LookaheadAssertionNone {
			return ""
		}
		text = wirth(t.Group.Expr)
	}
	switch {
	case t.Repetition == "?":
		return "[" + text + "]"
	case t.Repetition == "*":
		return "{" + text + "}"
	case t.Group != nil && len(t.Group.Expr.Alternatives) > 1:
		return "(" + text + ")"
	}
	return text
}

// wirthTerminal lists what a terminal takes, beyond a smaller one.
func wirthTerminal(name, smaller string) string {
	g := language()
	set, rest := g.classesOf(name), classSet{}
	var texts []string
	if smaller != "" {
		texts, rest = append(texts, smaller), g.classesOf(smaller)
	}
	unspelt := map[scan.Kind]string{scan.Number: "Number", scan.Empty: "Empty"}
	for kind := range scan.KindCount {
		switch {
		case !set.has(class(kind)) || rest.has(class(kind)) || kind == scan.BadNumber:
		case kind.String() == "":
			texts = append(texts, unspelt[kind])
		default:
			texts = append(texts, strconv.Quote(kind.String()))
		}
	}
	return name + " = " + strings.Join(texts, " | ") + "."
}

func TestManualHasThisGrammar(t *testing.T) {
	rules, err := ebnf.ParseString(language().parser.String())
	if err != nil {
		t.Fatal(err)
	}
	want := []string{
		wirthTerminal("Atom", ""), wirthTerminal("Prefix", ""), wirthTerminal("SumOp", ""), wirthTerminal("SetOp", "SumOp"),
		wirthTerminal("ConditionOp", "SetOp"), wirthTerminal("ExprOp", "ConditionOp"),
	}
	for _, rule := range rules.Productions {
		want = append(want, rule.Production+" = "+wirth(rule.Expression)+".")
	}
	manual, err := os.ReadFile("../../../docs/language.md")
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(manual), "## Grammar")
	_, block, _ := strings.Cut(section, "```text\n")
	block, _, _ = strings.Cut(block, "```")
	var got []string
	for rule := range strings.SplitAfterSeq(block, ".\n") {
		if rule != "" {
			got = append(got, strings.Join(strings.Fields(rule), " "))
		}
	}
	slices.Sort(got)
	slices.Sort(want)
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("the grammar in docs/language.md (-parser +manual):\n%s", diff)
	}
}

// accepts runs participle and the automaton over a text, each by itself.
func accepts(text string) (byParser, byAutomaton bool) {
	src := source.NewFile("", text)
	f := &File{Source: src, Tokens: scan.Scan(src, &report.List{}).Tokens}
	all := &window{file: f}
	for i := range int32(len(f.Tokens) - 1) {
		all.tokens = append(all.tokens, i)
	}
	lex, _ := lexer.Upgrade(all)
	_, err := language().parser.ParseFromLexer(lex)
	r := repairer{builder: &builder{File: f}}
	return err == nil, r.reach(state{at: language().root}, 0, len(f.Tokens)) == len(f.Tokens)
}

// sentence makes a random text that the automaton takes, as a list of tokens.
func sentence(rng *rand.Rand) []string {
	var words []string
	add := func(c class) {
		samples := map[scan.Kind][]string{
			scan.Name: {"a", "b", `"for"`, "for", "in", "when", "is", "limit"}, scan.Number: {"1"}, scan.BadNumber: {"1"}, scan.Empty: {`""`},
		}[scan.Kind(c)]
		if samples == nil {
			samples = []string{c.String()}
		}
		words = append(words, samples[rng.IntN(len(samples))])
	}
	s := state{at: language().root}
	for range rng.IntN(40) {
		options := slices.DeleteFunc(s.options(), func(o option) bool {
			return o.class == class(scan.EOF) || Level(scan.Kind(o.class)%scan.KindCount) > 0 && o.at.name != "" && rng.IntN(8) > 0
		})
		o := options[rng.IntN(len(options))]
		add(o.class)
		s = o.state
	}
	for !s.fits(scan.EOF) {
		var c class
		s, c = s.onward()
		add(c)
	}
	return words
}

func TestAutomatonAgreesWithParser(t *testing.T) {
	counts := map[bool]int{}
	for seed := range uint64(1500) {
		rng := rand.New(rand.NewPCG(seed, 0))
		words := sentence(rng)
		if seed%2 == 0 && len(words) > 0 {
			words[rng.IntN(len(words))] = words[rng.IntN(len(words))]
		}
		text := strings.Join(words, " ")
		byParser, byAutomaton := accepts(text)
		if byParser != byAutomaton {
			t.Fatalf("%s\nparticiple takes it: %t; the automaton does: %t", text, byParser, byAutomaton)
		}
		counts[byParser]++
	}
	if counts[true] < 300 || counts[false] < 300 {
		t.Errorf("the texts are too one-sided: %v", counts)
	}
}

// Whatever the text is, participle must take its tokens once they are repaired.
func TestRepairedTokensFit(t *testing.T) {
	for seed := range uint64(1500) {
		rng := rand.New(rand.NewPCG(seed, 1))
		words, others := sentence(rng), append(sentence(rng), "$", "\n", "\n", "{", "}", "and", "0,5", "fro", "[]")
		for range 1 + rng.IntN(5) {
			at := rng.IntN(len(words) + 1)
			words = slices.Insert(slices.Delete(words, at, min(at+rng.IntN(2), len(words))), at, others[rng.IntN(len(others))])
		}
		var list report.List
		text := strings.Join(words, " ")
		f := Parse(source.NewFile("", text), &list, Options{})
		for _, d := range list.Sorted() {
			if d.Message == cannotRead {
				t.Fatalf("%s\nis not repaired", text)
			}
		}
		if list.Errors() == 0 && slices.ContainsFunc(f.Tokens, func(t scan.Token) bool { return t.Has(scan.Missing | scan.Skipped) }) {
			t.Fatalf("%s\nis repaired without a word", text)
		}
	}
}
