// Package solver answers checked tasks: verdict, values and an optimal controller.
package solver

import (
	"context"

	"example.com/compc/lang/model"
)

// Solve answers a task. When the context ends or memory runs out, it returns promptly with what
// is proven. The same task and options give the same complete answer on any number of cores.
func Solve(ctx context.Context, task *model.Task, options Options) *Answer {
	panic("not written yet")
}
