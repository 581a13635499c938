// Package orchestrator reads, writes and runs the finite-state controllers that compc builds.
// It imports the standard library alone.
//
// [Parse] reads a file. [NewRun] starts a run of it, and [OpenRun] one that a journal carries
// through a crash. [Run.Drive] takes a run to its end; [Run.Request] and [Run.Reply] take one step.
// A run that plans again as its services change needs the specification, and is in package compiler;
// its [Event] and [Journal] are defined here.
package orchestrator

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// What a file of this package says that it is. It has the later version only if it has memory.
const (
	formatName    = "comp-orchestrator"
	plainVersion  = 1
	memoryVersion = 2
)

// The ways in which a run ends.
const (
	Success = "success"
	Failure = "failure"
)

// An Orchestrator is a finite-state controller that needs no specification to run.
type Orchestrator struct {
	// Task names the task that it was built for.
	Task string
	// Start indexes Nodes.
	Start int
	Nodes []Node
	// Unproven marks the best orchestrator that was found before a budget ran out. The file then
	// has "proven_optimal": false.
	Unproven bool
	// Memory maps the name of each cell to its first value. Cells remember what would otherwise
	// multiply the nodes, such as how worn each machine of a line is.
	Memory map[string]string
}

// A Node ends the run if End is set, uses the memory if Recall or Store is, and otherwise asks a
// service for an action.
type Node struct {
	Service, Action string
	// Next maps the state that the service reports to the index of a node.
	Next map[string]int
	// End is Success, Failure or empty.
	End string
	// Recall names a cell. Next then maps its values, and [Otherwise], to nodes.
	Recall string
	// Store names a cell. Next then has one entry: the cell's new value, and the node that follows.
	Store string
}

// Marshal returns the orchestrator's file, with one node a line. Equal orchestrators give equal
// bytes.
func (o *Orchestrator) Marshal() []byte {
	out := make([]byte, 0, 128+80*len(o.Nodes))
	out = append(out, "{\n  \"format\": \""+formatName+"\", \"version\": "...)
	out = strconv.AppendInt(out, int64(o.version()), 10)
	out = appendString(append(out, `, "task": `...), o.Task)
	out = strconv.AppendInt(append(out, `, "start": `...), int64(o.Start), 10)
	if o.Unproven {
		out = append(out, `, "proven_optimal": false`...)
	}
	out = o.appendMemory(out)
	out = append(out, ",\n  \"nodes\": ["...)
	for i := range o.Nodes {
		if i > 0 {
			out = append(out, ',')
		}
		out = o.Nodes[i].appendTo(append(out, "\n    "...))
	}
	return append(out, "\n  ]\n}\n"...)
}

func (n *Node) appendTo(out []byte) []byte {
	switch {
	case n.End != "":
		return append(appendString(append(out, `{"end": `...), n.End), '}')
	case n.Store != "":
		value, then := n.Stored()
		out = appendString(append(out, `{"store": `...), n.Store)
		out = appendString(append(out, `, "value": `...), value)
		out = strconv.AppendInt(append(out, `, "then": `...), int64(then), 10)
		return append(out, '}')
	case n.Recall != "":
		out = appendString(append(out, `{"recall": `...), n.Recall)
	default:
		out = appendString(append(out, `{"service": `...), n.Service)
		out = appendString(append(out, `, "action": `...), n.Action)
	}
	out = append(out, `, "next": {`...)
	states := make([]string, 0, 8)
	for state := range n.Next {
		states = append(states, state)
	}
	slices.Sort(states)
	for i, state := range states {
		if i > 0 {
			out = append(out, ", "...)
		}
		out = append(appendString(out, state), ": "...)
		out = strconv.AppendInt(out, int64(n.Next[state]), 10)
	}
	return append(out, "}}"...)
}

func appendString(out []byte, s string) []byte {
	if !strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }) {
		return append(append(append(out, '"'), s...), '"')
	}
	quoted, _ := json.Marshal(s) // Every string can be encoded.
	for _, r := range string(quoted) {
		// JSON allows these as they are, but a terminal that shows the file would obey them.
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control) {
			out = fmt.Appendf(out, `\u%04x`, r)
		} else {
			out = utf8.AppendRune(out, r)
		}
	}
	return out
}
