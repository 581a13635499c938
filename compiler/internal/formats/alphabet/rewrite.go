package alphabet

import (
	"context"
	"slices"
	"strconv"

	"example.com/compc/lang/model"
)

const (
	// maxValuations bounds the letters of one step class.
	maxValuations = 1 << 10
	// maxCells bounds the letters times the propositions.
	maxCells = 1 << 22
)

// traits tell what a formula has in it.
type traits struct{ temporal, seesStates bool }

// A rewriter turns formulas into ones whose actions are the letters' indexes, in decimal.
type rewriter struct {
	ctx    context.Context
	offers *Offers
	terms  terms
	traits map[*model.Formula]traits
	// atoms are the Action and ActionBy formulas, each once.
	atoms []*model.Formula
	// propositions are the largest subformulas that see states and have no temporal operator.
	propositions []*model.Formula

	letters []Letter
	// byStep lists the letters of a step class and, under no service, all those of an action.
	byStep map[Step][]int
	// unusual lists the letters at which a proposition differs from its value on the empty trace.
	unusual map[*model.Formula][]int
	done    map[*model.Formula]*model.Formula
}

func newRewriter(ctx context.Context, offers *Offers, formulas []*model.Formula) *rewriter {
	r := &rewriter{
		ctx: ctx, offers: offers, terms: terms{}, traits: map[*model.Formula]traits{},
		byStep: map[Step][]int{}, unusual: map[*model.Formula][]int{}, done: map[*model.Formula]*model.Formula{},
	}
	for _, f := range formulas {
		r.survey(f)
		r.propose(f)
	}
	return r
}

func (r *rewriter) survey(f *model.Formula) traits {
	t, ok := r.traits[f]
	if ok || f == nil {
		return t
	}
	left, right := r.survey(f.Left), r.survey(f.Right)
	t = traits{left.temporal || right.temporal, left.seesStates || right.seesStates}
	switch f.Op {
	case model.Action, model.ActionBy:
		if r.terms[*f] == nil {
			r.atoms = append(r.atoms, r.terms.intern(*f))
		}
	case model.InState, model.InRange:
		t.seesStates = true
	case model.True, model.False, model.Not, model.And, model.Or, model.Implies, model.Iff:
	default:
		t.temporal = true
	}
	if t.temporal {
		r.propose(f.Left)
		r.propose(f.Right)
	}
	r.traits[f] = t
	return t
}

// propose notes a formula that is not part of a larger proposition, if it is one itself.
func (r *rewriter) propose(f *model.Formula) {
	if _, known := r.unusual[f]; !known && r.traits[f] == (traits{seesStates: true}) {
		r.unusual[f] = nil
		r.propositions = append(r.propositions, f)
	}
}

func (r *rewriter) listLetters() error {
	usual := make([]bool, len(r.propositions))
	for i, p := range r.propositions {
		usual[i] = onEmptyTrace(p)
	}
	for _, step := range r.offers.steps(r.atoms) {
		if err := r.ctx.Err(); err != nil {
			return err
		}
		residues, conditions := r.residues(step)
		valuations := r.valuations(conditions)
		if valuations == nil || (len(r.letters)+len(valuations))*len(r.propositions) > maxCells {
			return ErrTooLarge
		}
		for _, facts := range valuations {
			letter := r.add(Letter{step, facts})
			for i, residue := range residues {
				if p := r.propositions[i]; holds(residue, facts) != usual[i] {
					r.unusual[p] = append(r.unusual[p], letter)
				}
			}
		}
	}
	return nil
}

func (r *rewriter) add(l Letter) int {
	index, action := len(r.letters), Step{Action: l.Action}
	r.letters = append(r.letters, l)
	r.byStep[action] = append(r.byStep[action], index)
	if l.Service != "" {
		r.byStep[l.Step] = append(r.byStep[l.Step], index)
	}
	return index
}

// residues returns what is left of each proposition once the step is known, and the conditions
// among those.
func (r *rewriter) residues(step Step) (residues, conditions []*model.Formula) {
	done := map[*model.Formula]*model.Formula{}
	for _, p := range r.propositions {
		residue := r.terms.atStep(p, step, done)
		residues = append(residues, residue)
		if residue.Op == model.Not {
			residue = residue.Left
		}
		if !isConstant(residue) && !slices.Contains(conditions, residue) {
			conditions = append(conditions, residue)
		}
	}
	return residues, conditions
}

// valuations lists the truth values that the conditions can have together, or nil if they are too
// many. Conditions on one service take only the values that its states give them.
func (r *rewriter) valuations(conditions []*model.Formula) [][]Fact {
	valuations := [][]Fact{nil}
	var subjects []string
	about := map[string][]*model.Formula{}
	var factors [][][]Fact
	for _, c := range conditions {
		subject, alone := soleSubject(c)
		switch {
		case !alone:
			factors = append(factors, [][]Fact{{{c, false}}, {{c, true}}})
			continue
		case about[subject] == nil:
			subjects = append(subjects, subject)
		}
		about[subject] = append(about[subject], c)
	}
	for _, subject := range subjects {
		factors = append(factors, valuationsIn(r.offers.services[subject], about[subject]))
	}
	for _, factor := range factors {
		if len(valuations)*len(factor) > maxValuations {
			return nil
		}
		var product [][]Fact
		for _, first := range valuations {
			for _, second := range factor {
				product = append(product, slices.Concat(first, second))
			}
		}
		valuations = product
	}
	return valuations
}

func valuationsIn(service *model.Service, conditions []*model.Formula) (valuations [][]Fact) {
	seen := map[string]bool{}
	for state := 0; state < len(service.States) && len(valuations) <= maxValuations; state++ {
		facts, key := make([]Fact, len(conditions)), make([]byte, len(conditions))
		for i, c := range conditions {
			facts[i] = Fact{c, evaluate(c, func(atom *model.Formula) bool { return service.Holds(atom, state) })}
			if facts[i].Holds {
				key[i] = 1
			}
		}
		if !seen[string(key)] {
			seen[string(key)] = true
			valuations = append(valuations, facts)
		}
	}
	return valuations
}

func holds(residue *model.Formula, facts []Fact) bool {
	if residue.Op == model.Not {
		return !holds(residue.Left, facts)
	}
	return residue.Op == model.True || slices.Contains(facts, Fact{residue, true})
}

func (r *rewriter) rewrite(f *model.Formula) *model.Formula {
	result, ok := r.done[f]
	if ok || f == nil {
		return result
	}
	switch letters, isProposition := r.unusual[f]; {
	case isProposition && onEmptyTrace(f):
		result = &model.Formula{Op: model.Not, Left: anyOf(letters)}
	case isProposition:
		result = anyOf(letters)
	case f.Op == model.Action || f.Op == model.ActionBy:
		result = anyOf(r.byStep[Step{f.Name, f.Service}])
	default:
		result = &model.Formula{Op: f.Op, Count: f.Count, Left: r.rewrite(f.Left), Right: r.rewrite(f.Right)}
	}
	r.done[f] = result
	return result
}

func anyOf(letters []int) *model.Formula {
	switch len(letters) {
	case 0:
		return &model.Formula{Op: model.False}
	case 1:
		return &model.Formula{Op: model.Action, Name: strconv.Itoa(letters[0])}
	}
	return &model.Formula{Op: model.Or, Left: anyOf(letters[:len(letters)/2]), Right: anyOf(letters[len(letters)/2:])}
}
