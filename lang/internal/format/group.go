package format

import (
	"strings"

	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
)

// Grouped writes an expression with parentheses around every operand that has an operator itself.
func Grouped(file *syntax.File, t *syntax.Term) string {
	var out strings.Builder
	group(&out, file, t, false)
	return out.String()
}

func group(out *strings.Builder, file *syntax.File, t *syntax.Term, operand bool) {
	t = t.Unwrapped()
	switch {
	case t.Op == scan.Name && t.Path.IsName():
		out.WriteString(scan.Quote(t.Name().Text))
	case t.Op == scan.Name:
		out.WriteString(Line(file, t.Path.Range))
	case t.Op == scan.LBracket:
		out.WriteString(Line(file, t.Range))
		return
	default:
		out.WriteString(t.Atom.Text)
	}
	if len(t.Args) == 0 {
		return
	}
	call := t.Call != nil
	if operand || call {
		out.WriteByte('(')
		defer out.WriteByte(')')
	}
	if call && t.Call.Over != nil {
		out.WriteString(Line(file, t.Call.Over.Range) + ": ")
	}
	for i, arg := range t.Args {
		switch {
		case call && i > 0:
			out.WriteString(", ")
		case i > 0:
			out.WriteString(" " + operatorBefore(t, arg).String() + " ")
		case !call && len(t.Args) == 1:
			out.WriteString(t.Op.String())
			if inner := arg.Unwrapped(); t.Op.IsTemporalPrefix() && inner.Op.IsAtom() {
				out.WriteByte(' ')
			}
		}
		group(out, file, arg, !call)
	}
}

func operatorBefore(t, operand *syntax.Term) scan.Kind {
	switch {
	case !operand.Inverse:
		return t.Op
	case t.Op == scan.Plus:
		return scan.Minus
	}
	return scan.Slash
}
