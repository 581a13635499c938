// Package diagram draws services, automata and orchestrators as DOT, Mermaid and SVG.
//
// Each subject becomes a Graph, which is cut to a readable size (cut.go) and then written by one
// file for each format. An orchestrator that is too large for that becomes the drawing of one run
// (run.go). Their text is raw: the writers escape it.
package diagram

import (
	"strconv"

	"example.com/compc/compiler/internal/draw/svg"
)

// A Drawing is a picture in no particular format.
type Drawing interface {
	DOT() []byte
	// Mermaid may be more than Mermaid accepts. See [ForMermaid].
	Mermaid() []byte
	SVG() []byte
	// Cut tells in a sentence what is shown of the subject. It is empty if that is whole.
	Cut() string

	// smaller shows less of the subject.
	smaller() Drawing
}

// A Graph is a drawing of nodes and edges. Runs start at its first node.
type Graph struct {
	Title string
	// Legend, which may be empty, stands under the title.
	Legend string
	// Note tells what was left out. It is empty if the graph is whole.
	Note  string
	Nodes []Node
	// Edges has at most one edge from a node to itself.
	Edges []Edge

	// recut cuts the whole graph to another size.
	recut func(maxNodes int) *Graph
}

// Cut returns the note.
func (g *Graph) Cut() string { return g.Note }

// A Kind is what a node stands for. It is also the node's class in SVG and Mermaid.
type Kind string

// The kinds.
const (
	State   Kind = "state"
	Final   Kind = "final"
	Request Kind = "request"
	Success Kind = "success"
	Failure Kind = "failure"
	// Memory recalls or stores a cell.
	Memory Kind = "memory"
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

	// tall tells that the labels are source text, which takes more lines.
	tall bool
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

// A builder makes a graph with one edge for each pair of nodes.
type builder struct {
	Graph
	between map[[2]int]int
}

func newBuilder(title string) *builder { return &builder{Graph{Title: title}, map[[2]int]int{}} }

func (b *builder) add(kind Kind, label Label) int {
	b.Nodes = append(b.Nodes, Node{strconv.Itoa(len(b.Nodes)), kind, label})
	return len(b.Nodes) - 1
}

func (b *builder) join(from, to int, uncertain bool, labels ...Label) {
	at, ok := b.between[[2]int{from, to}]
	if !ok {
		at, b.Edges = len(b.Edges), append(b.Edges, Edge{From: from, To: to, Uncertain: uncertain})
		b.between[[2]int{from, to}] = at
	}
	b.Edges[at].Labels = append(b.Edges[at].Labels, labels...)
}

func stateKind(final bool) Kind {
	if final {
		return Final
	}
	return State
}
