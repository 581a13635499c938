package feature

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"go.lsp.dev/protocol"

	"example.com/compc/compiler"
	"example.com/compc/lang"
	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
	"example.com/compc/lsp/internal/markup"
	"example.com/compc/lsp/internal/results"
)

// The codes of the diagnostics that only the language server gives.
const (
	codeResult        = "result"
	codeImpossible    = "impossible-task"
	codeNotRealizable = "not-realizable"
	codeBrokenImport  = "errors-in-import"
	codeInternal      = "internal-error"
)

// information is the severity of a result.
const information diag.Severity = "information"

var verdictMeanings = map[model.Verdict]string{
	model.Realizable: "Some orchestrator succeeds whatever the outcomes are.",
	model.AlmostSure: "Some orchestrator succeeds unless an outcome is withheld for ever.",
	model.Possible:   "Some run succeeds, but no orchestrator can make sure of it.",
	model.Impossible: "No run succeeds.",
}

// Hint returns a task's result as an inlay hint.
func (v *View) Hint(task results.Task, status results.Status) protocol.InlayHint {
	hint := protocol.InlayHint{Position: v.Range(task.Span).End, Label: protocol.String(markup.Plain(status.Label())), PaddingLeft: new(true)}
	if sentences := describeAnswer(status.Answer); len(sentences) > 0 {
		hint.Tooltip = protocol.String(markup.Plain(strings.Join(sentences, " ")))
	}
	return hint
}

// Unfolding stands for the result of a task whose loops and variables are still being unfolded.
const Unfolding = "unfolding…"

// UnfoldingHint returns the inlay hint of such a task.
func (v *View) UnfoldingHint(task *lang.Symbol) protocol.InlayHint {
	return protocol.InlayHint{Position: v.Range(task.NameSpan).End, Label: protocol.String(Unfolding), PaddingLeft: new(true)}
}

// describeAnswer says what a result means, in sentences.
func describeAnswer(answer *compiler.Answer) []string {
	if answer == nil {
		return nil
	}
	if answer.OutOfBudget() {
		return slices.Concat([]string{"A budget ran out, so this is only what was proven."}, caveats(answer),
			[]string{"The settings compc.timeout and compc.maxMemory raise the budget, and compc.gap accepts a plan that is nearly the best."})
	}
	sentences := []string{verdictMeanings[answer.Verdict]}
	if answer.Stopped != nil {
		sentences = append(sentences, "The work stopped once a plan was proven to be within the setting compc.gap of the best.")
	}
	return append(sentences, caveats(answer)...)
}

// caveats returns what the one line of a result leaves unsaid, in sentences.
func caveats(answer *compiler.Answer) (sentences []string) {
	for _, remark := range append(answer.Remarks(), results.Growth(answer)) {
		if first, size := utf8.DecodeRuneInString(remark); size > 0 {
			sentences = append(sentences, string(unicode.ToUpper(first))+strings.TrimSuffix(remark[size:], ".")+".")
		}
	}
	return sentences
}

// Result returns a task's result as a diagnostic.
func Result(task results.Task, status results.Status) diag.Diagnostic {
	lines := []string{status.Label()}
	if status.Answer != nil {
		lines = append([]string{status.Answer.Summary()}, caveats(status.Answer)...)
	}
	return diag.Diagnostic{Severity: information, Code: codeResult, Span: task.Span, Message: strings.Join(lines, "\n")}
}

// Problems returns the warnings and errors that follow from a task's result. Those about its verdict
// get the explanation as notes. It asks for that only then, and it may be nil.
func Problems(task results.Task, status results.Status, explain func() *results.Explanation) []diag.Diagnostic {
	if status.Failure != nil {
		return []diag.Diagnostic{{Severity: diag.Error, Code: codeInternal, Span: task.Span, Message: status.Failure.Error()}}
	}
	if !status.Solved {
		return nil
	}
	list := slices.DeleteFunc(status.Answer.Diagnostics(task.Task), func(d diag.Diagnostic) bool {
		return d.Code == compiler.CodeExpectUndecided && !status.Checked
	})
	if warning, ok := verdictWarning(task, status.Answer); ok {
		list = append(list, warning)
	}
	for i, d := range list {
		if status.Explainable() && status.Answer.Verdict != model.Realizable && isAboutVerdict(task, d) {
			list[i].Notes = slices.Concat(d.Notes, explain().Notes())
		}
	}
	return list
}

// isAboutVerdict reports whether a diagnostic is one that a better verdict might clear.
func isAboutVerdict(task results.Task, d diag.Diagnostic) bool {
	return d.Span == task.Span || d.Code == compiler.CodeExpectFailed && slices.ContainsFunc(task.Expectations, func(clause model.Expectation) bool {
		return clause.Span == d.Span && (clause.Quantity == model.OfVerdict || clause.Quantity == model.OfProbability)
	})
}

// verdictWarning returns the warning for a bad verdict that no expect clause accepts.
func verdictWarning(task results.Task, answer *compiler.Answer) (diag.Diagnostic, bool) {
	warning := diag.Diagnostic{Severity: diag.Warning, Span: task.Span}
	best := max(answer.Verdict, answer.AtMost)
	switch name := lang.Quote(task.Name); {
	case best == model.Impossible:
		warning.Code, warning.Message = codeImpossible, "task "+name+" is impossible: no run succeeds"
	case !answer.Stochastic && best != model.Unknown && best < model.Realizable:
		warning.Code, warning.Message = codeNotRealizable, "task "+name+" is not realizable: some outcomes defeat every orchestrator"
	default:
		return warning, false
	}
	return warning, !slices.ContainsFunc(task.Expectations, func(clause model.Expectation) bool {
		return clause.Quantity == model.OfVerdict && answer.Decide(clause) != compiler.Fails
	})
}
