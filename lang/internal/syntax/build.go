package syntax

import (
	"fmt"
	"runtime"
	"sort"
	"sync"
	"sync/atomic"

	"github.com/alecthomas/participle/v2/lexer"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
)

// build parses the repaired tokens. participle copies all its input first, so it gets a few
// declarations at a time, which also lets every processor take a share.
func (b *builder) build() {
	batches := b.split()
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(batches)) {
		workers.Go(func() {
			for i := next.Add(1) - 1; i < int64(len(batches)); i = next.Add(1) - 1 {
				batches[i].parse()
			}
		})
	}
	workers.Wait()
	for _, batch := range batches {
		for _, f := range batch.faults {
			b.errorf(f.code, f.token, "%s", f.message)
		}
		b.Decls, b.Lossy = append(b.Decls, batch.decls...), b.Lossy || batch.failed
	}
}

// A batch is the tokens of some whole declarations. It writes to no other part of the file.
type batch struct {
	*File
	first, end int
	decls      []*Decl
	faults     []fault
	failed     bool
	// statement indexes the one whose node is being completed.
	statement int
}

type fault struct {
	code    report.Code
	token   int
	message string
}

func (b *batch) parse() {
	lex, _ := lexer.Upgrade(&window{b.File, b.first, b.end})
	decls, err := language().parser.ParseFromLexer(lex)
	if err != nil {
		b.faults, b.failed = append(b.faults, fault{report.Syntax, b.first, cannotRead}), true
		return
	}
	b.complete(decls, 0)
	b.decls = decls.Decls
}

// split lists the statements, and returns the batches.
func (b *builder) split() []batch {
	const size = 200
	end := len(b.Tokens) - 1
	const tokensPerStatement = 5
	b.Statements = make([]Statement, 0, end/tokensPerStatement)
	batches, depth := []batch{{File: b.File, end: end}}, 0
	for i, token := range b.Tokens[:end] {
		if token.Has(scan.StartsStatement) || i == 0 {
			b.Statements = append(b.Statements, Statement{Range: At(i)})
		}
		b.Statements[len(b.Statements)-1].Last = i
		switch last := &batches[len(batches)-1]; {
		case token.Has(scan.Skipped):
		case token.Kind == scan.LBrace:
			depth++
		case token.Kind == scan.RBrace:
			depth--
		case depth == 0 && token.Has(scan.StartsStatement) && i >= last.first+size:
			last.end = i
			batches = append(batches, batch{File: b.File, first: i, end: end})
		}
	}
	return batches
}

// complete gives a node and all in it their ranges, and regroups their expressions.
func (b *batch) complete(node any, depth int) {
	if n, ok := node.(interface{ settle() }); ok {
		n.settle()
	}
	Children(node, func(child any, role Role) {
		switch child := child.(type) {
		case Expression:
			child.regroup(b, depth)
			return
		case terminal:
			return
		case interface{ Consumed() Range }:
			if role.isStatement() {
				b.seek(child.Consumed().First).Node = child
			}
		}
		b.complete(child, depth)
	})
}

// seek makes the statement that starts at a token the current one.
func (b *batch) seek(token int) *Statement {
	b.statement = sort.Search(len(b.Statements), func(i int) bool { return b.Statements[i].Last >= token })
	return &b.Statements[b.statement]
}

// damage reports an error that spoils the current statement, unless that is spoilt already.
func (b *batch) damage(token int, code report.Code, format string, args ...any) {
	if s := b.Statements[b.statement]; !b.Damaged(s.First) {
		b.faults = append(b.faults, fault{code, token, fmt.Sprintf(format, args...)})
		b.flag(s.Range, scan.Damaged)
	}
}
