package compiler

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"example.com/compc/lang/diag"
	"example.com/compc/lang/model"
)

// taskAt returns a task at a point, after the sweep's history, or else the errors in its way.
// Refused is set if those are the history's.
func (s *Sweep) taskAt(point int, name string) (task *model.Task, errs []DiagnosticReport, refused *HistoryError) {
	program, report := s.load(point), NewReport()
	report.AddDiagnostics(slices.DeleteFunc(program.Diagnostics, func(d diag.Diagnostic) bool { return d.Severity != diag.Error })...)
	if len(report.Diagnostics) > 0 {
		return nil, report.Diagnostics, nil
	}
	task, err := cmp.Or(s.After, &History{}).Resume(program, name, s.optionsAt(point))
	if err != nil {
		report.AddDiagnostics(diag.Diagnostic{Severity: diag.Error, Code: "failed", Message: err.Error()})
		refused, _ = errors.AsType[*HistoryError](err)
		return nil, report.Diagnostics, refused
	}
	return task, nil, nil
}

// CheckHistory returns a [*HistoryError] if no point allows After for one of the tasks. The fault is
// then the history's, and not that of some values.
func (s *Sweep) CheckHistory(ctx context.Context, tasks []string) error {
	if s.After == nil || len(s.After.Journal)+len(s.After.News) == 0 {
		return nil
	}
	for _, name := range tasks {
		if refused := s.refusedEverywhere(ctx, name); refused != nil {
			return refused
		}
	}
	return nil
}

func (s *Sweep) refusedEverywhere(ctx context.Context, name string) (first *HistoryError) {
	for point := range s.points {
		task, _, refused := s.taskAt(point, name)
		if task != nil || ctx.Err() != nil {
			return nil
		}
		first = cmp.Or(first, refused)
	}
	return first
}
