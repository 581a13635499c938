package server

import (
	"context"
	"errors"
	"time"

	"go.lsp.dev/protocol"

	"example.com/compc/lang/model"
	"example.com/compc/lsp/internal/feature"
	"example.com/compc/lsp/internal/guard"
	"example.com/compc/lsp/internal/results"
	"example.com/compc/lsp/internal/settings"
	"example.com/compc/solver"
)

// hoverHold is how long a hover waits for each thing that it needs solved.
const hoverHold = 700 * time.Millisecond

func (s *server) hover(ctx context.Context, now state, params *aboutParams) (*protocol.Hover, error) {
	v, err := now.view(ctx, params.TextDocument)
	if err != nil {
		return nil, err
	}
	hover := v.Hover(ctx, v.Offset(params.Position), hoverSolver{s, now})
	return hover, ctx.Err()
}

// A hoverSolver is the feature.Solver of one request.
type hoverSolver struct {
	*server
	now state
}

func (h hoverSolver) Report(ctx context.Context, task results.Task) (report feature.TaskReport, shown bool) {
	if h.now.mode() == settings.Off {
		return report, false
	}
	h.await(ctx, hoverHold, func() bool {
		report = feature.TaskReport{Status: h.cache.Status(task)}
		if report.Explainable() {
			explanation, done := h.cache.Explanation(task)
			report.Explanation, report.Pending = explanation, !done
		}
		return report.Solved && !report.Pending
	})
	return report, true
}

func (h hoverSolver) ShortestTrace(ctx context.Context, f *model.Formula, actions []string) (trace []string, found bool, err error) {
	ctx, cancel := context.WithTimeout(ctx, hoverHold)
	defer cancel()
	err = h.pool.Do(ctx, h.now.settings.Effort.Budget, 0, func(ctx context.Context, memory int64) (err error) {
		trace, found, err = solver.ShortestTrace(ctx, []*model.Formula{f}, actions, memory)
		return err
	})
	if errors.As(err, new(*guard.Panic)) {
		h.log(err)
	}
	return trace, found, err
}
