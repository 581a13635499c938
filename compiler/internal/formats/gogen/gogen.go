// Package gogen writes an orchestrator as a Go package.
//
// The interfaces and states come from the specification and not from the orchestrator, so a program
// that uses them still compiles after a change of costs has changed the plan. The plan itself is
// a table in one string, since the Go compiler needs far more time and memory for a large literal
// of any other type.
package gogen

import (
	"bytes"
	_ "embed" // For the template.
	"fmt"
	"go/format"
	"go/token"
	"strconv"
	"strings"
	"text/template"

	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
)

//go:embed package.go.tmpl
var packageTemplate string

// What stands for the request of a node that makes none.
const (
	successRequest = -1
	failureRequest = -2
	recallRequest  = -3
	storeRequest   = -4
)

// A file is what the template is given.
type file struct {
	Package, Task    string
	Start            string
	Success, Failure int
	Recall, Store    int
	Cells            int
	Unproven         bool
	Kinds            []*kind
	Services         []*service
	Requests         []request
	States           []string
	Plan             string
}

type request struct {
	Service *service
	Method  *method
}

// Generate returns the source of the package, in gofmt's layout.
func Generate(task *model.Task, o *orchestrator.Orchestrator, packageName string) ([]byte, error) {
	if packageName == "" {
		packageName = packageFor(task.Name)
	} else if !token.IsIdentifier(packageName) || packageName == "_" {
		return nil, fmt.Errorf("%q cannot be the name of a Go package", packageName)
	}
	f := &file{
		Package: packageName, Task: task.Name, Unproven: o.Unproven, Cells: len(o.Memory),
		Success: successRequest, Failure: failureRequest, Recall: recallRequest, Store: storeRequest,
	}
	f.declare(task.Services)
	if err := f.tabulate(o); err != nil {
		return nil, err
	}
	t, err := template.New("").Funcs(template.FuncMap{"quote": strconv.Quote, "join": strings.Join}).Parse(packageTemplate)
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	if err := t.Execute(&text, f); err != nil {
		return nil, err
	}
	return format.Source(text.Bytes())
}
