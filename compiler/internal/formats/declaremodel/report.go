package declaremodel

import (
	"fmt"
	"slices"

	"example.com/compc/lang/diag"
	"example.com/compc/lang/source"
)

// The codes of diagnostics. docs/declare.md explains each.
const (
	codeSyntax            = "syntax"
	codeOtherFormat       = "other-format"
	codeUnknownTemplate   = "unknown-template"
	codeWrongArity        = "wrong-arity"
	codeBadCount          = "bad-count"
	codeInvalidName       = "invalid-name"
	codeAmbiguous         = "ambiguous-activities"
	codeLimitExceeded     = "limit-exceeded"
	codeTooManyErrors     = "too-many-errors"
	codeTooManyWarnings   = "too-many-warnings"
	codeOmittedConstraint = "omitted-constraint"
	codeDroppedConditions = "dropped-conditions"
	codeNeverHolds        = "never-holds"
	codeSimilarActivity   = "similar-activity"
	codeUndeclared        = "undeclared-activity"
	codeInvisible         = "invisible-character"
	codeUnboundAttribute  = "unbound-attribute"
	codeAlloyDialect      = "alloy-dialect"
	codeDuplicateActivity = "duplicate-activity"
	codeEmptyModel        = "empty-model"
	codeOmittedData       = "omitted-data"
)

const (
	maxErrors = 50
	// maxWarnings is high, because a mined model can have hundreds of constraints with conditions.
	maxWarnings = 1000
)

// A report gathers diagnostics, up to a limit.
type report struct {
	errors, warnings []diag.Diagnostic
	// unshown counts the warnings past the limit.
	unshown int
}

func diagnostic(severity diag.Severity, code string, span source.Span, format string, args ...any) diag.Diagnostic {
	return diag.Diagnostic{Severity: severity, Code: code, Span: span, Message: fmt.Sprintf(format, args...)}
}

func (r *report) errorf(code string, span source.Span, format string, args ...any) {
	if len(r.errors) < maxErrors {
		r.errors = append(r.errors, diagnostic(diag.Error, code, span, format, args...))
	} else if !r.full() {
		r.errors = append(r.errors, diagnostic(diag.Error, codeTooManyErrors, span, "too many errors; only %d are shown", maxErrors))
	}
}

func (r *report) warnf(code string, span source.Span, format string, args ...any) {
	if len(r.warnings) < maxWarnings {
		r.warnings = append(r.warnings, diagnostic(diag.Warning, code, span, format, args...))
	} else {
		r.unshown++
	}
}

// full reports whether looking for more errors is pointless.
func (r *report) full() bool { return len(r.errors) > maxErrors }

// advice returns the warnings and the given hints, by position.
func (r *report) advice(file *source.File, hints ...diag.Diagnostic) []diag.Diagnostic {
	list := slices.Concat(r.warnings, hints)
	slices.SortStableFunc(list, func(a, b diag.Diagnostic) int { return a.Span.Start - b.Span.Start })
	if r.unshown > 0 {
		list = append(list, diagnostic(diag.Warning, codeTooManyWarnings, whole(file),
			"too many warnings, so %d are not shown; the output marks every constraint that has conditions", r.unshown))
	}
	return list
}

// whole is the place of what concerns a file and none of its lines.
func whole(file *source.File) source.Span { return source.Span{File: source.NewFile(file.Path, "")} }

// show sets a piece of the model apart in a message, cut short if it is long.
func show(text string) string {
	short := fmt.Sprintf("%.60s", text)
	if short != text {
		short += "…"
	}
	return "`" + short + "`"
}
