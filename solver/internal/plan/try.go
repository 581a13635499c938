package plan

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"

	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/optimum"
)

// errNearEnough ends the solution of a restriction once fractions take long to settle its ties.
var errNearEnough = errors.New("the plan is near enough to the best of its schedule")

// An attempt is what came of a schedule.
type attempt struct {
	// fits tells that it had few enough states for the effort.
	fits   bool
	effort int
	// values are those of its plan, if it has one.
	values *optimum.Values
}

// try reports the best plan that a schedule allows, unless it has too many states or was tried before.
func (p *planner) try(s *schedule) *attempt {
	fingerprint := s.fingerprint(p.budget)
	if before := p.attempts[fingerprint]; before != nil && (before.fits || before.effort == p.effort) {
		return before
	}
	result := &attempt{effort: p.effort}
	budget.Put(p.budget, p.attempts, fingerprint, result)
	scope := p.budget.Scope()
	defer scope.Close()
	r := newRestriction(scope, p.Problem, s)
	result.fits = r.explore(p.effort * firstStates)
	if !result.fits {
		return result
	}
	report := func(solution *optimum.Solution) {
		f := finding.Finding{AtLeast: solution.Verdict(r.root), Plan: finding.NewPlan(r, r.root, solution)}
		p.verdict = max(p.verdict, f.AtLeast)
		if f.Plan != nil {
			// The copy does not keep the restriction in memory.
			values := f.Plan.Values
			result.values = &values
			p.note(&values)
		}
		p.request.Report(f)
	}
	question := p.request.Question(scope, p.Problem, r, &r.Graph, r.root)
	question.Exact = false
	question.Progress = func(_ string, sofar *optimum.Solution) {
		if sofar.Policy != nil {
			report(sofar)
			budget.Stop(errNearEnough)
		}
	}
	err := budget.Run(func() { report(optimum.Solve(scope, question)) })
	if err != nil && !errors.Is(err, errNearEnough) {
		budget.Stop(err)
	}
	return result
}

// fingerprint is equal for equal schedules.
func (s *schedule) fingerprint(b *budget.Budget) [sha256.Size]byte {
	var text []byte
	put := func(numbers ...int32) {
		text = binary.AppendUvarint(text, uint64(len(numbers)))
		for _, n := range numbers {
			text = binary.AppendVarint(text, int64(n))
		}
	}
	if s.ordered {
		put(s.word...)
	}
	for id, j := range s.jobs {
		put(j.letters...)
		put(s.rosters[id]...)
	}
	for _, r := range s.roles {
		text = append(text, byte(r))
	}
	put(s.homes...)
	b.Tick(4 * len(text))
	return sha256.Sum256(text)
}
