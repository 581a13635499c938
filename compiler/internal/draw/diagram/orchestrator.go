package diagram

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"example.com/compc/compiler/internal/draw/story"
	"example.com/compc/compiler/internal/study/plan"
	"example.com/compc/compiler/orchestrator"
	"example.com/compc/lang/model"
	"example.com/compc/solver/budget"
)

const (
	// A drawing of this size fits a screen.
	screenWidth  = 1280
	screenHeight = 960
	// screenCards is about as many cards as fit one, and leastCards as few as can tell a run.
	screenCards = 30
	leastCards  = 5
)

// PlanOptions adjust [OfPlan].
type PlanOptions struct {
	MaxNodes int
	// FitScreen lets the drawing have fewer nodes, so that it fits one.
	FitScreen bool
	// Width bounds the drawing of a run, in pixels. Zero means a screen's.
	Width float64
	// Unfolded asks for the nodes nearest the start, in place of a run.
	Unfolded  bool
	Hidden    []string
	MaxMemory int64
}

// OfPlan draws an orchestrator whole if it is small, and otherwise by its likeliest run. The task
// may be nil. If it finds no such run within the budgets, it draws the nodes nearest the start. It
// fails if the orchestrator is not for that task.
func OfPlan(ctx context.Context, task *model.Task, o *orchestrator.Orchestrator, options PlanOptions) (Drawing, error) {
	hidden := map[string]bool{}
	for _, action := range options.Hidden {
		hidden[action] = true
	}
	graph := ofOrchestrator(o, hidden, options.MaxNodes)
	whole := graph.Note == "" && len(o.Memory) == 0 && (!options.FitScreen || graph.fitsScreen())
	if whole || options.Unfolded || options.MaxNodes < leastCards {
		return graph, nil
	}
	p, err := plan.New(task, o)
	if err != nil {
		return nil, err
	}
	maxCards := options.MaxNodes
	if options.FitScreen {
		maxCards = min(maxCards, screenCards)
	}
	r := &run{title: graph.Title, width: cmp.Or(options.Width, screenWidth)}
	r.size = humanize.Comma(int64(len(o.Nodes))) + " " + english.PluralWord(len(o.Nodes), "node", "")
	err = budget.Run(func() { r.story = story.Tell(p.Explore(budget.New(ctx, options.MaxMemory)).Guide(), hidden, maxCards) })
	if err != nil || r.story == nil {
		return graph, nil //nolint:nilerr // The nodes nearest the start need no budget.
	}
	const headingHeight = 2*margin + 3*lineHeight + 4
	for options.FitScreen && len(r.story.Cards) > leastCards && r.arrange(screenWidth).Height > screenHeight-headingHeight {
		r = r.smaller().(*run)
	}
	return r, nil
}

func (g *Graph) fitsScreen() bool {
	_, _, size := g.arrange()
	return size.Width <= screenWidth && size.Height <= screenHeight
}

// ofOrchestrator draws an orchestrator's nodes. An edge names the reports that lead along it, unless
// there is only one. A hidden request is passed over or, if it leads different ways, drawn as a dot.
func ofOrchestrator(o *orchestrator.Orchestrator, hidden map[string]bool, maxNodes int) *Graph {
	b := newBuilder("Orchestrator")
	if o.Task != "" {
		b.Title += " for " + o.Task
	}
	if o.Unproven {
		b.Title += " (not proven optimal)"
	}
	onward := bypass(o, hidden)
	places := make([]int, len(o.Nodes))
	for i := range o.Nodes {
		if onward[i] == i {
			kind, label := orchestratorNode(&o.Nodes[i], hidden)
			places[i] = b.add(kind, label)
			b.Nodes[places[i]].Key = strconv.Itoa(i)
		}
	}
	for i, node := range o.Nodes {
		if onward[i] != i {
			continue
		}
		byTarget := func(x, y string) int { return cmp.Or(node.Next[x]-node.Next[y], cmp.Compare(x, y)) }
		for _, word := range slices.SortedFunc(maps.Keys(node.Next), byTarget) {
			switch from, to := places[i], places[onward[node.Next[word]]]; {
			case from == to && b.Nodes[from].Kind == Branch:
			case len(node.Next) == 1:
				b.join(from, to, false)
			case node.Recall != "" && word == orchestrator.Otherwise:
				b.join(from, to, false, Label{Detail: "otherwise"})
			default:
				b.join(from, to, node.Recall == "", Label{Text: word})
			}
		}
	}
	return b.cut(places[onward[o.Start]], maxNodes, "node")
}

func orchestratorNode(node *orchestrator.Node, hidden map[string]bool) (Kind, Label) {
	switch {
	case node.End == orchestrator.Success:
		return Success, Label{Text: node.End}
	case node.End != "":
		return Failure, Label{Text: node.End}
	case node.Recall != "":
		return Memory, Label{"recall", node.Recall}
	case node.Store != "":
		value, _ := node.Stored()
		return Memory, Label{"store", node.Store + ": " + value}
	case hidden[node.Action]:
		return Branch, Label{}
	}
	return Request, Label{node.Action, node.Service}
}

// bypass returns, for each node, the one that is drawn in its place. That is the node itself, unless
// it is hidden and all its outcomes come to one other.
func bypass(o *orchestrator.Orchestrator, hidden map[string]bool) []int {
	onward := make([]int, len(o.Nodes))
	for i := range onward {
		onward[i] = i
	}
	find := func(node int) int {
		for onward[node] != node {
			onward[node] = onward[onward[node]]
			node = onward[node]
		}
		return node
	}
	// Nodes mostly lead to later ones, so a few passes from the end find what there is to find.
	const passes = 8
	for range passes {
		for i, node := range slices.Backward(o.Nodes) {
			if onward[i] != i || node.Service == "" || !hidden[node.Action] {
				continue
			}
			targets := map[int]bool{}
			for _, next := range node.Next {
				targets[find(next)] = true
			}
			delete(targets, i)
			if len(targets) == 1 {
				onward[i] = slices.Collect(maps.Keys(targets))[0]
			}
		}
	}
	for i := range onward {
		onward[i] = find(i)
	}
	return onward
}
