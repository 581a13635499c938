package solver

import (
	"example.com/compc/solver/budget"
	"example.com/compc/solver/internal/finding"
	"example.com/compc/solver/internal/graph"
	"example.com/compc/solver/internal/intern"
	"example.com/compc/solver/internal/optimum"
	"example.com/compc/solver/internal/problem"
	"example.com/compc/solver/internal/product"
)

// solveGuessing answers the graph of a space whose automaton is an NFA.
//
// The best policy there may go on after a success, since it has guessed another way to accept. A
// run ends at its first success, so the answer is what that policy attains when the deterministic
// automaton follows it. That is built only as far as the policy leads.
func (j *job) solveGuessing(b *budget.Budget, space *product.Space, g *graph.Graph, root int32) {
	q := j.request.Question(b, space.Problem, space, g, root)
	q.Criterion = optimum.WorstCase
	if j.ledger.stochastic {
		q.Criterion = optimum.Expected
	}
	q.Progress = func(phase string, _ *optimum.Solution) { j.meter.enter(phase) }
	j.meter.enter("verdict")
	guessing := optimum.Solve(b, q)
	verdict := guessing.Verdict(root)
	j.ledger.record(finding.Finding{AtLeast: verdict})

	j.meter.enter("product")
	r := &replay{Space: product.New(b, space.Determinized(b), 0), pairs: intern.New(b, 1)}
	runs, start := r.follow(b, space, guessing.Policy, root)
	j.solveGraph(b, r, j.request.Question(b, space.Problem, r, runs, start), verdict)
}

// A replay numbers pairs of a state in which a policy is and the true state of the run.
type replay struct {
	*product.Space
	pairs *intern.Table
}

func (r *replay) pair(guessed, actual int32) int32 {
	if actual < graph.First {
		return actual
	}
	id, _ := r.pairs.Add([]uint64{uint64(guessed)<<32 | uint64(actual)})
	return graph.First + id
}

func (r *replay) split(s int32) (guessed, actual int32) {
	key := r.pairs.Key(s - graph.First)[0]
	return int32(key >> 32), int32(key)
}

// follow returns the graph of the runs of a policy on the guessing space, and its start.
func (r *replay) follow(b *budget.Budget, guessing *product.Space, policy graph.Policy, root int32) (runs *graph.Graph, start int32) {
	runs = &graph.Graph{Labels: r.Labels, Rows: budget.Make[[]int32](b, graph.First)}
	start = r.pair(root, r.Root())
	for len(runs.Rows) < r.Len() {
		guessed, actual := r.split(int32(len(runs.Rows)))
		var row, choice graph.Choice
		if policy != nil {
			choice = policy(guessed)
		}
		switch {
		case choice == nil:
		case choice.Label() == graph.Link:
			row = graph.Choice{choice[0], r.pair(choice[1], actual)}
		default:
			row = r.Choice(actual, guessing.Move(guessed, choice.Label()))
			for i := 1; i < len(row); i++ {
				row[i] = r.pair(choice[i], row[i])
			}
		}
		b.Reserve(4 * cap(row))
		runs.Rows = budget.Append(b, runs.Rows, []int32(row))
	}
	return runs, start
}

func (r *replay) Len() int { return graph.First + r.pairs.Len() }

func (r *replay) actual(s int32) int32 {
	if s < graph.First {
		return s
	}
	_, actual := r.split(s)
	return actual
}

func (r *replay) Move(s, label int32) *problem.Move { return r.Space.Move(r.actual(s), label) }
func (r *replay) Spent(u, s int32) bool             { return r.Space.Spent(u, r.actual(s)) }
func (r *replay) MayGiveUp(s int32) bool            { return r.Space.MayGiveUp(r.actual(s)) }
