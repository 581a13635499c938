// Package diagram draws services, automata and orchestrators as DOT, Mermaid and SVG.
//
// Each subject becomes a Graph (subjects.go), which is cut to a readable size (cut.go) and then
// written by one file for each format. A graph's text is raw: the writers escape it.
package diagram

import "example.com/compc/compiler/internal/draw/svg"

// A Graph is a picture in no particular format. Runs start at its first node.
type Graph struct {
	Title string
	// Note tells what was left out. It is empty if the graph is whole.
	Note  string
	Nodes []Node
	// Edges has at most one edge from a node to itself.
	Edges []Edge
}

// A Kind is what a node stands for. It is also the node's class in SVG and Mermaid.
type Kind string

// The kinds.
const (
	State   Kind = "state"
	Final   Kind = "final"
	Request Kind = "request"
	Success Kind = "success"
	Failure Kind = "failure"
	// Branch is the point at which a transition splits into its outcomes.
	Branch Kind = "branch"
	// Omitted stands for nodes that were cut.
	Omitted Kind = "omitted"
)

// A Label is a name and, less prominently, something about it. Either may be empty.
type Label struct{ Text, Detail string }

// A Node is a state, or a step of an orchestrator.
type Node struct {
	// Key is unique, and made of ASCII letters and digits. For a state, or an orchestrator's node,
	// it is the index in decimal, however the graph is cut.
	Key  string
	Kind Kind
	Label
}

// An Edge joins two nodes, by index, and has a label for each way to take it.
type Edge struct {
	From, To int
	Labels   []Label
	// Uncertain marks one of several outcomes, among which the orchestrator cannot choose.
	Uncertain bool
}

// The colours that all formats share.
const (
	ink       = svg.Ink
	faint     = svg.Faint
	wire      = "#64748b"
	uncertain = "#b45309"
	paper     = svg.Paper
)

// colours returns a node's fill and outline.
func (k Kind) colours() (fill, stroke string) {
	switch k {
	case Final, Success:
		return "#e7f7ec", "#2f8f55"
	case Failure:
		return "#fdecec", "#c53d3d"
	case Request:
		return "#eaf1fe", "#3b6fd4"
	case Branch:
		return uncertain, uncertain
	case Omitted:
		return paper, wire
	default:
		return "#f3f5f8", wire
	}
}

func (e Edge) colour() string {
	if e.Uncertain {
		return uncertain
	}
	return wire
}
