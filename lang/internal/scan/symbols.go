package scan

import (
	"cmp"
	"slices"
)

// A symbol is one way to write an operator or a punctuation mark.
type symbol struct {
	text string
	kind Kind
	// nearMiss marks a spelling that is understood, and reported as an error.
	nearMiss bool
}

var (
	otherSpellings = map[Kind][]string{
		Not: {"~", "¬"}, And: {"&&", "∧"}, Or: {"||", "∨"}, Arrow: {"→"}, Iff: {"↔"},
		Next: {"○"}, WeakNext: {"●"}, Eventually: {"◇", "◊"}, Always: {"□"},
	}
	nearMisses = map[Kind][]string{
		Arrow:        {"=>", "==>", "-->", "–>", "—>", "−>", "⇒", "⟹", "⟶", "➔"},
		Iff:          {"<=>", "<==>", "<-->", "⇔", "⟺", "⟷"},
		And:          {`/\`},
		Or:           {`\/`},
		Next:         {"◯"},
		Eventually:   {"<>", "⋄", "♢"},
		Always:       {"◻", "☐"},
		True:         {"⊤"},
		False:        {"⊥"},
		Minus:        {"−", "–", "—", "‐", "‑"},
		Star:         {"×", "·", "⋅", "∗"},
		Slash:        {"÷", "∕"},
		Assign:       {":=", "＝"},
		LessEqual:    {"≤", "=<"},
		GreaterEqual: {"≥"},
		NotEqual:     {"≠", "=/=", "!=="},
		Through:      {"...", "…"},
		Colon:        {"："},
		Comma:        {"，"},
		LParen:       {"（"},
		RParen:       {"）"},
	}
)

// symbols lists the symbols by their first byte, the longest first.
var symbols = func() (table [256][]symbol) {
	add := func(kind Kind, nearMiss bool, texts ...string) {
		for _, text := range texts {
			table[text[0]] = append(table[text[0]], symbol{text, kind, nearMiss})
		}
	}
	for kind := range KindCount {
		if kind >= Not {
			add(kind, false, kind.String())
		}
		add(kind, false, otherSpellings[kind]...)
		add(kind, true, nearMisses[kind]...)
	}
	for _, list := range table {
		slices.SortFunc(list, func(a, b symbol) int { return cmp.Compare(len(b.text), len(a.text)) })
	}
	return table
}()
