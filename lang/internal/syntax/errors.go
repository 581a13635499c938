package syntax

import (
	"regexp"
	"slices"
	"strings"

	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
	"example.com/compc/lang/source"
)

// show names a token in a message.
func (f *File) show(token int) string {
	if f.Tokens[token].Kind == scan.EOF {
		return "the end of the file"
	}
	return report.Show(f.Text(token))
}

func showAll(words []string) []string {
	shown := make([]string, len(words))
	for i, word := range words {
		shown[i] = report.Show(word)
	}
	return shown
}

// explained reports whether an earlier error accounts for the token's being out of place.
func (r *repairer) explained() bool {
	kind := r.Tokens[r.pos].Kind
	return kind == scan.Invalid || kind == scan.EOF && r.Truncated || int(r.state.start) == r.blamed
}

// wanted words what would carry the statement on. It sums up operands and operators, and leaves out
// what could only make a name longer.
func (s state) wanted() []string {
	var words, nouns []string
	operand, operator, path := s.fits(scan.Number), s.fits(scan.Star), s.fits(scan.Dot)
	if operator {
		nouns = append(nouns, "an operator")
	}
	for _, o := range s.options() {
		opens := o.brackets > s.brackets
		switch {
		case o.startsStatement() && o.class != class(scan.LBrace), o.class == class(scan.EOF):
		case o.class == class(scan.Name):
			nouns = append(nouns, o.role().Noun())
		case o.at.name != "", o.class == class(scan.Dot), opens && (operand || operator || path):
		default:
			words = append(words, report.Show(o.String()))
		}
	}
	if operand || operator {
		return append(nouns, words...)
	}
	return append(words, nouns...)
}

// unexpected reports the token at which a statement cannot go on.
func (r *repairer) unexpected() {
	if r.explained() {
		return
	}
	wanted, previous := r.state.wanted(), r.previous(r.pos)
	if len(wanted) == 0 {
		wanted = []string{"nothing more"}
	}
	// What is missing at the end of a line is best shown there, not on the line that follows.
	at, token := r.pos, r.Tokens[r.pos]
	if token.StartsLine && !r.state.complete() || token.Kind == scan.EOF {
		at = previous
	}
	entry := r.errorf(report.Syntax, at, "expected %s after %s, but found %s",
		report.Either(wanted), r.show(previous), r.show(r.pos))
	if token.Kind.Separates() || token.StartsLine {
		r.offerClosers(entry, previous)
	}
	r.advise(entry, previous)
}

// offerClosers offers to close the open brackets, if that is all that the statement lacks.
func (r *repairer) offerClosers(entry *report.Entry, previous int) {
	closers := ""
	for s := r.state; s.brackets > 0; {
		next, c := s.onward()
		if next.brackets >= s.brackets {
			return
		}
		s, closers = next, closers+c.String()
	}
	if closers != "" {
		open := r.innermost(func(s state, c class) int { return int(s.count(c, 0).brackets) })
		entry.Notef(r.Span(At(open)), "this %s is never closed", r.show(open)).
			Fix("Insert "+report.Show(closers[:1]), report.Insert(r.Source, r.Span(At(previous)).End, closers))
	}
}

// innermost returns the last bracket that is still open. nests tells how a token changes the depth.
func (r *repairer) innermost(nests func(state, class) int) int {
	token := r.previous(r.pos)
	for depth := 0; token > 0; token = r.previous(token) {
		depth += nests(state{}, class(r.Tokens[token].Kind))
		if depth > 0 {
			break
		}
	}
	return max(token, 0)
}

// stray reports a token that starts no statement of the current block.
func (r *repairer) stray() {
	if r.Tokens[r.pos].Kind == scan.RBrace {
		if r.skippedOpen > 0 {
			r.skippedOpen--
		} else if r.firstImbalance() {
			r.errorf(report.Syntax, r.pos, "this `}` closes nothing").Replace("")
		}
		return
	}
	if r.explained() {
		return
	}
	var starters []string
	var noun string
	for _, o := range r.state.options() {
		if o.class == class(scan.EOF) || isBrace(o.class) || !o.startsStatement() {
			continue
		}
		f, _ := o.statement()
		noun = f.call.role.Noun()
		if o.class != class(scan.Name) {
			starters = append(starters, report.Show(o.String()))
		}
	}
	if len(starters) > 1 {
		noun += " (" + report.Either(starters) + ")"
	}
	if r.state.braces > 0 {
		noun += " or `}`"
	}
	entry := r.errorf(report.Syntax, r.pos, "expected %s, but found %s", noun, r.show(r.pos))
	if advice := misplaced[r.Text(r.pos)]; advice != "" {
		entry.Notef(source.Span{}, "%s", advice)
	}
}

// firstImbalance reports whether this is the declaration's first trouble with braces. One brace
// too many or too few upsets the rest, so later trouble goes unreported.
func (r *repairer) firstImbalance() bool {
	first := !r.unbalanced
	r.unbalanced = true
	return first && (!r.Truncated || r.Tokens[r.pos].Kind != scan.EOF)
}

func (r *repairer) missingBrace(opening bool) {
	if !r.firstImbalance() {
		return
	}
	previous := r.previous(r.pos)
	end := r.Span(At(previous)).End
	if opening {
		r.errorf(report.Syntax, previous, "expected `{` after %s, but found %s", r.show(previous), r.show(r.pos)).
			Fix("Insert `{`", report.Insert(r.Source, end, " {"))
		return
	}
	open := r.innermost(func(s state, c class) int { return int(s.count(c, 0).braces) })
	r.errorf(report.Unclosed, open, "this `{` is never closed").
		Notef(r.Span(At(r.pos)), "expected `}` before %s", r.show(r.pos)).
		Fix("Insert `}`", report.Insert(r.Source, end, " }"))
}

// outside reports a statement that belongs in the block which a brace has just closed.
func (r *repairer) outside(inside state, brace int) {
	if !r.firstImbalance() {
		return
	}
	next, _ := inside.step(r.File, r.pos)
	f, what := next.statement()
	_, owner := state{stack: f.parent}.statement()
	what, owner = strings.ToLower(what), strings.ToLower(owner)
	if slices.Contains([]string{"offer", "clause"}, owner) {
		owner = "loop"
	}
	r.errorf(report.Syntax, r.pos, "this %s stands outside its %s", what, owner).
		Notef(r.Span(At(brace)), "the %s ends here", owner)
}

// shader matches the start of a GLSL compute shader, which has the same file extension. No
// specification can start that way.
var shader = regexp.MustCompile(`\A(?:\s|//[^\r\n]*[\r\n]|/\*(?:[^*]|\*+[^*/])*\*+/)*` +
	`(#[ \t]*version[ \t]+\d{3}\b|#extension[ \t]+GL_|layout\s*\(|void\s+main\s*\()`)

// rejectForeign reports a file in another language with a single error.
func rejectForeign(src *source.File, list *report.List) bool {
	const head = 16 << 10
	match := shader.FindStringSubmatchIndex(src.Text[:min(len(src.Text), head)])
	if match != nil {
		list.Errorf(report.NotASpec, source.Span{File: src, Start: match[2], End: match[3]},
			"this looks like a GLSL compute shader, which also ends in .comp, not like a specification of services")
	}
	return match != nil
}
