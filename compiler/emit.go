package compiler

import (
	"example.com/compc/compiler/internal/formats/gogen"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
)

// EmitGo returns one Go file that runs an orchestrator of the task, through an interface for each
// service. The file imports the standard library alone. If packageName is empty, the package is
// named after the task.
func EmitGo(task *model.Task, o *orchestrator.Orchestrator, packageName string) ([]byte, error) {
	return gogen.Generate(task, o, packageName)
}
