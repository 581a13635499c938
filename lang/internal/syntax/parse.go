// Package syntax parses source text into a tree, and recovers from errors.
//
// grammar.go defines the syntax, and participle builds the tree from it. participle can neither
// recover nor bound its depth, so the tokens are first repaired until they fit the grammar:
//
//   - A near miss, such as `and` for &, is given the kind that was meant (mend.go).
//   - Any other error damages its statement. Tokens are skipped up to the next statement, and the
//     fewest missing ones that complete the damaged one are put in (resume.go).
//
// Repair asks an automaton what fits next. That is compiled from participle's own description of the
// grammar (automaton.go), so it follows every change to it. Guesses are made only after an error, and
// never touch a sound file. Since the tree is always whole, an editor can use half-typed statements.
// The checker reports nothing about a damaged one, nor anything that its names could explain.
//
// A statement is a declaration's or a state's header, a loop's header, a variable, a transition or a
// clause. A block is a file, or statements in braces. participle gets one statement at a time, with its
// block emptied. The shape of a statement is its rule and the classes of its tokens, which is all that
// the grammar can see. Statements of one shape are therefore parsed once between them (memo.go).
package syntax

import (
	"slices"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/source"
)

// A builder makes a file's tree.
type builder struct {
	*File
	list *report.List
	// faults has the offsets of the errors.
	faults []int32
	// outline is nil from the first repair until the last.
	outline *outline
	memo    *Memo
	poll
}

// Options adjust [Parse].
type Options struct {
	// If Done is closed before a long file has been read, the tree is empty and Unfinished.
	Done <-chan struct{}
	Memo *Memo
}

// Parse returns the tree of a file, however broken it is.
func Parse(src *source.File, list *report.List, options Options) *File {
	if rejectForeign(src, list) {
		return Unreadable(src)
	}
	scanned := scan.Scan(src, list)
	b := &builder{list: list, poll: poll{done: options.Done}, memo: options.Memo, faults: scanned.Faults, File: &File{
		Source: src, Tokens: scanned.Tokens, Comments: scanned.Comments, Truncated: scanned.Truncated,
		Unread: map[string]bool{}, meant: map[int]string{},
	}}
	if !repair(b) || !b.build() {
		empty := Unreadable(src)
		empty.Unfinished = true
		return empty
	}
	b.summarise()
	return b.File
}

// Unreadable returns the tree of a file that is not parsed at all.
func Unreadable(src *source.File) *File {
	return &File{Source: src, Tokens: []scan.Token{{Kind: scan.EOF}}, Truncated: true}
}

// errorf reports an error at a token.
func (b *builder) errorf(code report.Code, token int, format string, args ...any) *report.Entry {
	b.faults = append(b.faults, b.Tokens[token].Start)
	return b.list.Errorf(code, b.Span(At(token)), format, args...)
}

// cannotRead is the error where repair has failed to make the tokens fit.
const cannotRead = "this cannot be read"

func (f *File) flag(r Range, flags scan.Flags) {
	for i := r.First; i <= r.Last; i++ {
		f.Tokens[i].Flags |= flags
	}
}

// summarise fills in each declaration's summary, and what the damaged statements may hide.
func (b *builder) summarise() {
	for _, d := range b.Decls {
		b.name(d)
	}
	slices.Sort(b.faults)
	decls := b.Decls
	for i := range b.Statements {
		s := &b.Statements[i]
		for len(decls) > 0 && decls[0].Last < s.First {
			decls = decls[1:]
		}
		if len(decls) > 0 && decls[0].First <= s.First {
			s.Decl = decls[0]
			s.Decl.Broken = s.Decl.Broken || b.Tokens[s.First].Has(scan.Damaged|scan.Missing)
		}
		if b.Damaged(s.First) {
			b.leaveUnread(s)
		}
	}
	for _, d := range b.Decls {
		span := b.Span(d.Range)
		i, _ := slices.BinarySearch(b.faults, int32(span.Start))
		// A file that was cut short may have cut its last declaration too.
		cut := b.Truncated && d == b.Decls[len(b.Decls)-1]
		d.Broken = d.Broken || cut || i < len(b.faults) && int(b.faults[i]) < span.End
	}
}

func (b *builder) name(d *Decl) {
	d.File, d.Kind = b.File, scan.Kind(b.class(d.First))
	Children(d, func(header any, _ Role) {
		Children(header, func(child any, role Role) {
			switch role {
			case AsDeclared:
				d.Name = *child.(*Name)
			case AsPath:
				d.Path = *child.(*Name)
			}
		})
	})
	if d.Import != nil {
		d.Name = d.Path
	}
	if d.Path.Text != "" && scan.IsWord(b.Text(d.Path.Token)) && !b.Damaged(d.First) {
		b.errorf(report.Syntax, d.Path.Token, needsQuotes).Replace(scan.InQuotes(d.Path.Text))
		b.flag(d.Range, scan.Damaged)
	}
}

const needsQuotes = "the path of a file needs double quotes"

func (b *builder) leaveUnread(s *Statement) {
	d := s.Decl
	skips := func(kind scan.Kind) bool {
		return slices.ContainsFunc(b.Tokens[s.First:s.Last+1], func(t scan.Token) bool { return t.Kind == kind && t.Has(scan.Skipped) })
	}
	topLevel := d == nil || s.First == d.First
	looksDeclared := topLevel && (skips(scan.LBrace) || skips(scan.Assign))
	b.Lossy = b.Lossy || d == nil && skips(scan.Arrow) || looksDeclared && (d == nil || skips(scan.LBrace))
	mayDeclare := looksDeclared || d == nil || d.Name.Text == "" || d.Kind == scan.Service || d.Kind == scan.Template
	if d != nil {
		d.Partial = d.Partial || s.First == d.First
		d.Gaps = d.Gaps || s.First != d.First
	}
	for token := s.First; token <= s.Last; token++ {
		if kind := b.Tokens[token].Kind; kind == scan.Name || kind == scan.Invalid {
			name := b.NameAt(token).Text
			b.Unread[name] = b.Unread[name] || mayDeclare
		}
	}
}
