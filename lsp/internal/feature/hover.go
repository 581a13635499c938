package feature

import (
	"context"
	"math/big"

	"go.lsp.dev/protocol"

	"example.com/compc/lang"
	"example.com/compc/lang/model"
	"example.com/compc/lsp/internal/markup"
	"example.com/compc/lsp/internal/results"
)

// A Solver solves for hovers. It returns promptly, with what it has by then.
type Solver interface {
	// Report tells what is known of a task, unless the user has turned results off.
	Report(ctx context.Context, task results.Task) (report TaskReport, shown bool)
	// ShortestTrace is solver.ShortestTrace within the budget.
	ShortestTrace(ctx context.Context, f *model.Formula, actions []string) (trace []string, found bool, err error)
}

// Hover describes the name at an offset, or else the require or ensure clause there. It may return nil.
func (v *View) Hover(ctx context.Context, offset int, solver Solver) *protocol.Hover {
	page := &markup.Page{Markdown: v.can.HoverMarkdown}
	if occurrence, ok := v.OccurrenceAt(v.Root, offset); ok {
		v.describe(page, occurrence.Symbol)
		if task, ok := v.Task(occurrence.Symbol.Name); ok && occurrence.Symbol.Kind == lang.TaskSymbol {
			describeTask(ctx, page, task, solver)
		}
		return &protocol.Hover{Contents: page.Content(), Range: new(v.Range(occurrence.Span))}
	}
	for _, require := range v.Requires(v.Root) {
		if require.Span.Start <= offset && offset < require.Span.End {
			v.describeRequire(ctx, page, require, solver)
			return &protocol.Hover{Contents: page.Content(), Range: new(v.Range(require.Span))}
		}
	}
	return nil
}

func (v *View) describe(page *markup.Page, symbol *lang.Symbol) {
	page.Code(symbol.Signature)
	if symbol.Value != nil {
		page.Text("Value: " + number(symbol.Value))
	}
	page.Text(symbol.Detail)
	page.Text(symbol.Doc)
	if symbol.Kind != lang.ActionSymbol {
		return
	}
	if offers := v.offers(symbol.Name); len(offers) > 0 {
		page.Text("Offered by:")
		page.Lines(offers)
	}
}

// number writes x as a decimal if a short one is exact, and otherwise approximately as well.
func number(x *big.Rat) string {
	const longest = 24
	if digits, exact := x.FloatPrec(); exact && len(x.FloatString(digits)) <= longest {
		return x.FloatString(digits)
	}
	rough := "≈ " + new(big.Float).SetRat(x).Text('g', 6)
	if fraction := x.RatString(); len(fraction) <= longest {
		return fraction + " " + rough
	}
	return rough
}
