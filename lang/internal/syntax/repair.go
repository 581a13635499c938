package syntax

import (
	"example.com/compc/lang/internal/limit"
	"example.com/compc/lang/internal/report"
	"example.com/compc/lang/internal/scan"
)

// memory is how many tokens repair can go back.
const memory = 32

// A repairer runs the automaton over a file's tokens, and changes them until they fit.
type repairer struct {
	*builder
	state state
	pos   int
	// history has the state before each of the last tokens. Those before floor are settled.
	history [memory]state
	floor   int
	// missing lists the tokens to put in, in order.
	missing []insertion
	// unbalanced is set once the declaration has had an error about braces, which makes more follow.
	unbalanced bool
	// skippedOpen counts the braces that skipped text has left open. So many may close unreported.
	skippedOpen int
	// blamed is a token that has been reported, so a statement that starts there is not.
	blamed int
}

type insertion struct {
	before int
	class  class
	flags  scan.Flags
}

// rulesPerLevel is more than the rules that one level of nesting can be in. It bounds participle's
// recursion where no bracket does.
const rulesPerLevel = 8

const tooDeep = "this is nested more deeply than the limit of %s levels"

// repair makes the tokens fit, and outlines them. It reports whether it came to the end.
func repair(b *builder) bool {
	r := &repairer{builder: b, state: state{at: language().root}, blamed: -1}
	b.outline = newOutline(len(b.Tokens))
	for !r.over(1) {
		r.history[r.pos%memory] = r.state
		if r.Tokens[r.pos].Has(scan.Skipped) {
			r.pos++
			continue
		}
		next, ok := r.state.step(r.File, r.pos)
		switch {
		case !ok:
			r.recover()
		case r.Tokens[r.pos].Kind == scan.EOF:
			r.insertMissing()
			if b.outline == nil {
				b.outline = b.outlineRepaired()
			}
			return true
		case next.brackets > limit.Nesting, next.stack.depth > rulesPerLevel*limit.Nesting:
			r.refuse(r.pos, tooDeep, limit.Nesting)
		case next.braces > limit.Blocks:
			r.refuse(r.pos, tooDeep, limit.Blocks)
		case r.pos-int(next.start) >= limit.StatementTokens:
			r.refuse(int(next.start), "this statement has more than the limit of %s names, numbers and symbols",
				limit.StatementTokens)
		default:
			r.accept(next)
		}
	}
	return false
}

func (r *repairer) accept(next state) {
	token := &r.Tokens[r.pos]
	token.Flags &^= scan.StartsStatement | scan.Contextual
	if int(next.start) == r.pos {
		token.Flags |= scan.StartsStatement
		r.unbalanced = r.unbalanced && (next.braces > 0 || token.Kind == scan.RBrace)
	}
	if token.Kind == scan.Name && next.at.name != anyName {
		token.Flags |= scan.Contextual
	}
	if r.outline != nil {
		r.outline.take(next, token.Kind, int32(r.pos))
	}
	r.state = next
	r.pos++
}

// earliest returns the first token that repair can go back to.
func (r *repairer) earliest() int { return max(r.floor, r.pos-memory+1) }

func (r *repairer) rewind(token int) { r.state, r.pos = r.history[token%memory], token }

// previous returns the last token before one that is not skipped, or -1.
func (r *repairer) previous(token int) int {
	token--
	for token >= 0 && r.Tokens[token].Has(scan.Skipped) {
		token--
	}
	return token
}

// reach returns the first token, from one up to end, that does not fit. The EOF fits as often as needed.
func (r *repairer) reach(s state, token, end int) int {
	if r.Tokens[token].Has(scan.Skipped) {
		token = r.after(token)
	}
	for ; token < end; token = r.after(token) {
		next, ok := s.step(r.File, token)
		if !ok {
			return token
		}
		s = next
		if r.Tokens[token].Kind == scan.EOF {
			break
		}
	}
	return end
}

// recover deals with a token that does not fit.
func (r *repairer) recover() {
	r.outline = nil
	if r.list.Full() && r.Tokens[r.pos].Kind != scan.EOF {
		r.truncate(r.pos)
		return
	}
	if !r.backToLineStart() && r.mend() {
		return
	}
	r.backToStrayName()
	if r.mendBraces() {
		return
	}
	first := int(r.state.start)
	stray := r.isStray()
	if stray {
		first = r.pos
		r.stray()
	} else {
		r.unexpected()
	}
	r.skip(first, stray)
}

// truncate drops the tokens from one on.
func (r *repairer) truncate(token int) {
	r.Tokens, r.Truncated = append(r.Tokens[:token], r.Tokens[len(r.Tokens)-1]), true
}

// refuse reports a statement that is past a limit, and skips it.
func (r *repairer) refuse(token int, format string, bound int) {
	r.outline = nil
	r.errorf(report.LimitExceeded, token, format, limit.Text(bound))
	first := int(r.state.start)
	// No tree is built for more than the start of it, which is read again to find the state there.
	if first+memory/2 < r.pos && first >= r.floor {
		r.state, r.pos = r.restart(), first
		for r.pos < first+memory/2 {
			r.state, _ = r.state.step(r.File, r.pos)
			r.pos = r.after(r.pos)
		}
	}
	r.Tokens[r.pos].Flags |= scan.Skipped
	r.skip(first, false)
}

// restart returns a state that is about to take the current statement's first token again.
func (r *repairer) restart() state {
	f, _ := r.state.statement()
	return state{at: &op{next: f.call}, stack: f.parent, braces: r.state.braces}
}

// isStray reports whether the token is at fault by itself, and not the statement before it.
func (r *repairer) isStray() bool {
	token, previous := r.Tokens[r.pos], r.previous(r.pos)
	if previous < 0 || r.Tokens[previous].Kind == scan.LBrace || r.Tokens[previous].Kind == scan.RBrace {
		return true
	}
	isWord := token.Kind == scan.Name || token.Kind.Separates()
	return r.state.complete() && (token.StartsLine && isWord || token.Kind == scan.RBrace)
}

// backToLineStart goes back to the start of the line if that begins a statement, which the
// unfinished one above has taken for a part of itself.
func (r *repairer) backToLineStart() bool {
	start := r.pos
	for start > r.earliest() && !r.Tokens[start].StartsLine {
		start--
	}
	if start == r.pos || start <= r.floor || !r.Tokens[start].StartsLine {
		return false
	}
	for _, l := range landings(r.history[start%memory]) {
		if r.resumes(l.state, start) && r.reach(l.state, start, r.pos+1) > r.pos {
			r.rewind(start)
			return true
		}
	}
	return false
}

// backToStrayName goes back over a name in the middle of a line that only seemed to start a statement.
func (r *repairer) backToStrayName() {
	start := int(r.state.start)
	if start <= r.floor || start != r.pos-1 {
		return
	}
	token, before := r.Tokens[start], r.Tokens[start-1]
	if token.Kind == scan.Name && !token.Has(scan.Contextual) && !token.StartsLine && before.Kind.EndsOperand() {
		r.Tokens[start].Flags = 0
		r.rewind(start)
	}
}

// insertMissing puts the missing tokens in, each as an empty one at the end of the token before.
func (r *repairer) insertMissing() {
	if len(r.missing) == 0 {
		return
	}
	tokens, meant := make([]scan.Token, 0, len(r.Tokens)+len(r.missing)), map[int]string{}
	end := int32(0)
	for i, token := range r.Tokens {
		for ; len(r.missing) > 0 && r.missing[0].before == i; r.missing = r.missing[1:] {
			c := r.missing[0].class
			kind := scan.Kind(c)
			if isWord(c) {
				kind, meant[len(tokens)] = scan.Name, c.String()
			}
			tokens = append(tokens, scan.Token{Kind: kind, Flags: r.missing[0].flags, Start: end, End: end})
		}
		if word, ok := r.meant[i]; ok {
			meant[len(tokens)] = word
		}
		tokens, end = append(tokens, token), token.End
	}
	r.Tokens, r.meant = tokens, meant
}
