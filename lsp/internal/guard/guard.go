// Package guard turns panics into errors, so that one fault does not end the server.
package guard

import (
	"fmt"
	"runtime/debug"
)

// A Panic is the error of work that panicked.
type Panic struct {
	Value any
	Stack string
}

func (p *Panic) Error() string { return fmt.Sprintf("internal error in compc: %v", p.Value) }

// Run returns the error of work, or a *Panic.
func Run(work func() error) (err error) {
	defer func() {
		if value := recover(); value != nil {
			err = &Panic{value, string(debug.Stack())}
		}
	}()
	return work()
}
