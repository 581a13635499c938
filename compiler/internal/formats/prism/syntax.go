package prism

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode"

	"example.com/compc/lang"
)

const (
	always = "true"
	never  = "false"
)

// identifier returns a new identifier that resembles the names. Its prefix keeps it clear of the
// keywords of every dialect, and of the model's fixed identifiers.
func (w *writer) identifier(prefix string, names ...string) string {
	words := strings.FieldsFunc(strings.Join(names, " "), func(r rune) bool {
		return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
	stem := prefix + "_" + strings.Join(words, "_")
	name := stem
	if w.taken[name] {
		// No stem has two underscores before a digit, and the count never repeats.
		name = fmt.Sprintf("%s__%d", stem, len(w.taken))
	}
	w.taken[name] = true
	return name
}

// mention returns a name as a comment shows it.
func mention(name string) string { return ascii(lang.Quote(name)) }

// ascii escapes whatever could end a comment, or trouble a checker's lexer.
func ascii(text string) string {
	var b strings.Builder
	for _, r := range text {
		if r < ' ' || r > '~' {
			fmt.Fprintf(&b, "<%U>", r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// number writes a rational exactly: as a decimal if it has one, and otherwise as a quotient.
func number(r *big.Rat) string {
	if r.IsInt() {
		return integer(r.Num())
	}
	if digits, exact := r.FloatPrec(); exact {
		return r.FloatString(digits)
	}
	return integer(r.Num()) + "/" + integer(r.Denom())
}

// integer writes what overflows PRISM's int as a real.
func integer(n *big.Int) string {
	if n.BitLen() > 31 {
		return n.String() + ".0"
	}
	return n.String()
}

// all returns the conjunction of conditions.
func all(conditions ...string) string {
	conditions = slices.DeleteFunc(slices.Clone(conditions), func(c string) bool { return c == always })
	if len(conditions) == 0 {
		return always
	}
	return strings.Join(conditions, " & ")
}

// oneOf returns the disjunction of some conditions. It binds at least as tightly as "&".
func oneOf(conditions []string) string {
	if len(conditions) == 1 {
		return conditions[0]
	}
	return "(" + strings.Join(conditions, " | ") + ")"
}

// A variable ranges from low to high. It is never mentioned unless it varies.
type variable struct {
	name      string
	low, high int
}

func (v variable) varies() bool { return v.low < v.high }

func (v variable) declaration(initial int) string {
	return fmt.Sprintf("%s : [%d..%d] init %d;", v.name, v.low, v.high, initial)
}

// in returns the condition that the variable has one of the values, which must ascend. It binds at
// least as tightly as "&".
func (v variable) in(values []int) string {
	switch len(values) {
	case 0:
		return never
	case v.high - v.low + 1:
		return always
	}
	var ranges []string
	for len(values) > 0 {
		n := 1
		for n < len(values) && values[n] == values[0]+n {
			n++
		}
		ranges, values = append(ranges, v.between(values[0], values[n-1])), values[n:]
	}
	return oneOf(ranges)
}

func (v variable) between(low, high int) string {
	switch {
	case low == high:
		return fmt.Sprintf("%s=%d", v.name, low)
	case low == v.low:
		return fmt.Sprintf("%s<=%d", v.name, high)
	case high == v.high:
		return fmt.Sprintf("%s>=%d", v.name, low)
	default:
		return fmt.Sprintf("%s>=%d & %[1]s<=%[3]d", v.name, low, high)
	}
}

// set returns the update that takes the variable from one value to another.
func (v variable) set(from, to int) string {
	if from == to {
		return always
	}
	return fmt.Sprintf("(%s'=%d)", v.name, to)
}
