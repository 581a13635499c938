package syntax

import (
	"cmp"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"sort"
	"sync"
	"sync/atomic"

	"github.com/alecthomas/participle/v2/lexer"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
)

// tokensPerStatement is a low estimate, for sizing lists.
const tokensPerStatement = 5

// build parses the repaired tokens statement by statement, on every processor, and then puts the
// statements into their blocks. It reports whether it came to the end.
func (b *builder) build() bool {
	b.listStatements()
	shapes, nodes := b.shapes(), make([]built, len(b.outline.entries))
	workers := make([]worker, min(runtime.GOMAXPROCS(0), len(shapes)))
	var next atomic.Int64
	var running sync.WaitGroup
	for i := range workers {
		w := &workers[i]
		*w = worker{File: b.File, outline: b.outline, nodes: nodes, poll: poll{done: b.done}}
		running.Go(func() {
			for i := next.Add(1) - 1; i < int64(len(shapes)) && !w.cancelled; i = next.Add(1) - 1 {
				w.build(&shapes[i])
			}
		})
	}
	running.Wait()
	var faults []fault
	for _, w := range workers {
		if w.cancelled {
			return false
		}
		faults = append(faults, w.faults...)
	}
	slices.SortFunc(faults, func(a, b fault) int { return cmp.Compare(a.token, b.token) })
	for _, f := range faults {
		b.errorf(f.code, f.token, "%s", f.message)
	}
	b.memo.keep(shapes)
	b.assemble(nodes)
	return true
}

// A built is a pointer to a statement's node, and its block if it has one.
type built struct{ node, block reflect.Value }

func (b *builder) assemble(nodes []built) {
	var root Decls
	for i, e := range b.outline.entries {
		block := reflect.ValueOf(&root).Elem()
		if e.parent >= 0 {
			block = nodes[e.parent].block
		}
		if block.IsValid() && nodes[i].node.IsValid() {
			adopt(block, nodes[i].node)
		} else {
			b.Lossy = true
		}
	}
	b.Decls = root.Decls
}

func (b *builder) listStatements() {
	end := len(b.Tokens) - 1
	b.Statements = make([]Statement, 0, end/tokensPerStatement)
	for i, token := range b.Tokens[:end] {
		if token.Has(scan.StartsStatement) || i == 0 {
			b.Statements = append(b.Statements, Statement{Range: At(i)})
		}
		b.Statements[len(b.Statements)-1].Last = i
	}
}

// A worker builds the nodes of some statements. It writes to no other part of the file.
type worker struct {
	*File
	poll
	outline *outline
	nodes   []built
	faults  []fault
	// statement is the one whose node is being completed, and tokens has those of its entry.
	statement *Statement
	tokens    []int32
	placement placement
}

type fault struct {
	code    report.Code
	token   int
	message string
}

// build makes the nodes of one shape's entries, from one parse.
func (w *worker) build(s *shape) {
	first := &w.outline.entries[s.entries[0]]
	rule := language().statements[first.rule.name]
	if s.parsed == nil {
		w.tokens = w.outline.tokens(w.tokens[:0], first)
		lex, _ := lexer.Upgrade(&window{file: w.File, tokens: w.tokens})
		parsed, err := rule.parse(lex)
		if err != nil {
			w.faults = append(w.faults, fault{report.Syntax, int(first.first), cannotRead})
			return
		}
		s.parsed = parsed
	}
	p := &w.placement
	p.File, p.filled = w.File, p.filled[:0]
	for n, i := range s.entries {
		w.tokens = w.outline.tokens(w.tokens[:0], &w.outline.entries[i])
		if w.over(len(w.tokens)) {
			return
		}
		p.tokens, p.shared = w.tokens, s.kept || n < len(s.entries)-1
		p.block, p.expressions, p.visited = reflect.Value{}, p.expressions[:0], 0
		node := p.pointer(reflect.ValueOf(s.parsed), rule.layout)
		w.nodes[i] = built{node, p.block}
		at := sort.Search(len(w.Statements), func(i int) bool { return w.Statements[i].Last >= int(w.tokens[0]) })
		w.statement = &w.Statements[at]
		w.statement.Node = node.Interface()
		for _, e := range p.expressions {
			e.regroup(w, 0)
		}
	}
}

// complete regroups the expressions in a node.
func (w *worker) complete(node any, depth int) {
	Children(node, func(child any, _ Role) {
		switch child := child.(type) {
		case Expression:
			child.regroup(w, depth)
		case terminal:
		default:
			w.complete(child, depth)
		}
	})
}

// damage reports an error that spoils the current statement, unless that is spoilt already.
func (w *worker) damage(token int, code report.Code, format string, args ...any) {
	if !w.Damaged(w.statement.First) {
		w.faults = append(w.faults, fault{code, token, fmt.Sprintf(format, args...)})
		w.flag(w.statement.Range, scan.Damaged)
	}
}

// A poll looks now and then whether the caller still wants the tree.
type poll struct {
	done      <-chan struct{}
	tokens    int
	cancelled bool
}

// over counts some tokens as read, and reports whether to stop.
func (p *poll) over(tokens int) bool {
	const interval = 4096
	p.tokens += tokens
	if p.tokens >= interval {
		p.tokens = 0
		select {
		case <-p.done:
			p.cancelled = true
		default:
		}
	}
	return p.cancelled
}
