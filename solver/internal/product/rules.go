package product

// Rules is a set of reductions.
type Rules uint8

// The reductions. Each keeps the verdict and the values of every state. A problem's limits count
// totals, which no rule raises in a run that succeeds. What else a rule needs is stated with it.
const (
	// Symmetry counts identical services. It comes with the problem: see [problem.Unit].
	Symmetry Rules = 1 << iota

	// ForcedMoves makes a move at once, and no other, if it is the only one of a service that is
	// not in a final state and its letters are allowed now and quiet.
	//
	// Every successful run has that move, and the trace is accepted with the letter here instead
	// of there. The outcome does not depend on when the move is made. So an orchestrator can make
	// it now, note the outcome, and then act as any other would, skipping the move when its turn
	// comes. The successful runs then match one to one, with equal probabilities and amounts.
	//
	// A run that fails may lack the move. It still meets what is ensured, but pays for nothing.
	// So the rule needs a problem with no worth, and leaves lost states alone.
	ForcedMoves

	// Retirement never moves a service out of a final state once all its letters are quiet, and
	// so need not tell its final states apart. In a lost run, any state will do.
	//
	// Deleting the service's moves from a run leaves a trace that is accepted, or meets what is
	// ensured, if it did before, and no amount grows. An orchestrator can therefore imagine their
	// outcomes instead of asking for them, and loses nothing. Quiet letters stay quiet, so the
	// service stays retired.
	Retirement

	// DeadEnds makes no move where the conjuncts, though each alive, need an action, or one of
	// several, that they have ruled out for good. No run succeeds from there. See
	// [automaton.Landmarks].
	DeadEnds

	// CommutingMoves lets one order of moves stand for all, where the task notices them but an
	// earlier turn does it no harm. It is a partial-order reduction, in four cases.
	//
	// A service has one move, and must make it: it is not in a final state, or it alone has the
	// letters of a landmark. If taking any of the move's letters to the front of a trace keeps that
	// accepted, the argument of ForcedMoves holds as it stands. Where failing runs are paid for,
	// the landmark must come from the ensured conjuncts, so that those runs have the move too.
	//
	// A service has only a chore left: whatever it does on the way to its one final state, its
	// letters are inert. Every successful run has such a walk. Nothing else depends on how it went,
	// so the walk that is best by itself is best whenever it is made, and it can be made now.
	//
	// A landmark is a job, and can be taken to the front. Only memoryless services have a job's
	// letter: each has one final state, inert letters otherwise, and does the job at most once
	// between two visits to that state. Replace them with one certain move, which has the
	// probability and amounts of the best way to get the job done from their final states. That is
	// no worse, since every walk costs at least that for each job that it does. It is no better,
	// since the best way can be followed in one go. And that one move must be made, and can be made
	// now. So while they are all in their final states only they move, and then only the one that
	// has begun.
	//
	// Some service with a landmark's letters must move, they are all in their one final state, and
	// whichever does makes a round trip. Each of those, made in one go, leaves the automaton in the
	// same state, and from there it accepts the rest of a trace that had the trip at any later time.
	// So an orchestrator can make the trip that is best by itself now, and imagine the first that it
	// would have asked for. This covers machines whose breakdowns a formula sees.
	//
	// The last three cases leave a choice, which is made before other outcomes are known. So they
	// need a problem with no limit and no worth, and a service in which no run goes on after doom.
	CommutingMoves

	// UselessMoves leaves out a move that begins a detour which the task can do without: deleting
	// the letters of any walk, from that move until the service is back, keeps a trace accepted and
	// keeps what is ensured. If the walk can end in a final state, the service is in one now.
	//
	// As under Retirement, an orchestrator can imagine the walk instead of asking for it. Each run
	// then ends as well as it did, in fewer steps and with no greater amounts. Fewer steps mean
	// that this cannot go on for ever, so all such moves can be left out at once.
	UselessMoves

	// Local has the rules that need no more than the effect of each letter.
	Local = ForcedMoves | Retirement
	// All has every rule.
	All = Local | DeadEnds | CommutingMoves | UselessMoves
)

// Names lists the rules in the user's words.
func (r Rules) Names() []string {
	var names []string
	for i, name := range []string{"symmetry", "forced moves", "retired services", "dead ends", "commuting moves", "useless moves"} {
		if r&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return names
}
