package format

import (
	"strings"

	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/internal/syntax"
)

// Grouped writes an expression with parentheses around every operand that has an operator itself.
func Grouped(e *syntax.Expr) string {
	var out strings.Builder
	group(&out, e, false)
	return out.String()
}

func group(out *strings.Builder, e *syntax.Expr, operand bool) {
	e = e.Unwrapped()
	if e.Op == scan.Name {
		out.WriteString(scan.Quote(e.Text))
	} else if len(e.Args) == 0 {
		out.WriteString(e.Text)
	}
	if len(e.Args) == 0 {
		return
	}
	if operand || e.Call {
		out.WriteByte('(')
		defer out.WriteByte(')')
	}
	for i, arg := range e.Args {
		switch {
		case e.Call && i > 0:
			out.WriteString(", ")
		case i > 0:
			out.WriteString(" " + operatorBefore(e, arg).String() + " ")
		case !e.Call && len(e.Args) == 1:
			out.WriteString(e.Op.String())
			if inner := arg.Unwrapped(); e.Op.IsTemporalPrefix() && inner.Op.IsAtom() {
				out.WriteByte(' ')
			}
		}
		group(out, arg, !e.Call)
	}
}

func operatorBefore(e, operand *syntax.Expr) scan.Kind {
	switch {
	case !operand.Inverse:
		return e.Op
	case e.Op == scan.Plus:
		return scan.Minus
	}
	return scan.Slash
}
