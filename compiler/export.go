package compiler

import (
	"context"

	"example.com/compc/compiler/internal/formats/prism"
	"example.com/compc/lang/model"
)

// ExportPRISM returns a task as an MDP in the PRISM language, with its properties in the opening
// comment. Of the options, only MaxMemory counts. When a budget runs out, it fails with
// [solver.ErrMemory] or the context's error.
func ExportPRISM(ctx context.Context, task *model.Task, options Options) ([]byte, error) {
	return prism.Model(ctx, task, options.MaxMemory)
}
