package plan

import (
	"slices"

	"example.com/compc/solver/internal/machine"
)

const (
	// A machine of a greater size is not asked for its costs, and gets no home.
	maxQuoted = 1 << 12
	// maxHomes is the number of states that are tried as a machine's home.
	maxHomes = 6
	// maxRepeats is the longest series of one job over which a machine's cost is averaged.
	maxRepeats = 32
	noHome     = -1
)

// A quote estimates what a job costs on one unit, with the chores around it. Where that risks
// failure it includes the same share of the planner's penalty.
type quote struct {
	job int32
	// The job is the unit's only one, or its first, or in between, or its last. Between two jobs
	// the unit is at home, and after the last it is in a final state.
	only, first, middle, last float64
	// average is the least cost per job over any series of this job alone.
	average float64
	// series has what it adds to do this job alone once, twice and so on.
	series []float64
}

// A supplier is a unit with its quotes, in the order of the jobs.
type supplier struct {
	quotes []quote
	home   int32
	// idle is the cost of finishing with no job.
	idle float64
}

// quoteAll returns the supplier of each unit.
func (p *planner) quoteAll(w *workload) []supplier {
	suppliers := make([]supplier, len(p.Units))
	for id, j := range w.jobs {
		for _, letter := range j.letters {
			for _, u := range p.offerers[letter] {
				p.budget.Tick(8)
				if s := &suppliers[u]; len(s.quotes) == 0 || s.quotes[len(s.quotes)-1].job != int32(id) {
					s.quotes = append(s.quotes, quote{job: int32(id)})
				}
			}
		}
	}
	for u := range suppliers {
		suppliers[u].home = noHome
		if m := p.machines[u]; m != nil && suppliers[u].quotes != nil {
			e := estimator{Machine: m, workload: w, penalty: p.penalty}
			for _, state := range p.Units[u].States {
				for _, move := range state.Moves {
					e.notChore = append(e.notChore, slices.Repeat([]bool{!w.isChore(p.Units[u], move)}, len(move.Letters))...)
				}
			}
			e.fill(&suppliers[u])
		}
	}
	return suppliers
}

// An estimator works out the quotes of one machine.
type estimator struct {
	*machine.Machine
	workload *workload
	penalty  float64
	notChore []bool // by outcome
}

// toReach returns the cost from each state to one that passes a test.
func (e *estimator) toReach(test func(s int) bool, skipped []bool) []float64 {
	exits := e.NewExits(e.penalty)
	for s := range exits.At {
		if test(s) {
			exits.At[s] = 0
		}
	}
	return e.Estimate(&exits, skipped)
}

// toDo returns the cost from each state of doing a job, given the cost from each state after it.
func (e *estimator) toDo(id int32, after []float64) []float64 {
	j, exits, skipped := &e.workload.jobs[id], e.NewExits(e.penalty), slices.Clone(e.notChore)
	for _, moves := range e.Moves {
		for _, move := range moves {
			if !slices.ContainsFunc(e.Outcomes[move.First:move.End], func(o machine.Outcome) bool { return j.has(o.Letter) }) {
				continue
			}
			for o := move.First; o < move.End; o++ {
				skipped[o] = false
				if to := e.Outcomes[o].To; to != machine.Doomed {
					exits.After[o] = after[to]
				}
			}
		}
	}
	return e.Estimate(&exits, skipped)
}

func (e *estimator) fill(s *supplier) {
	toFinish := e.toReach(func(state int) bool { return e.Final[state] }, nil)
	s.idle = toFinish[0]
	closing := make([][]float64, len(s.quotes))
	for i := range s.quotes {
		q := &s.quotes[i]
		closing[i] = e.toDo(q.job, toFinish)
		q.only, q.first, q.middle, q.last, q.average = closing[i][0], e.penalty, e.penalty, e.penalty, closing[i][0]-s.idle
		series := closing[i]
		q.series = []float64{q.average}
		for n := 2; n <= min(e.workload.jobs[q.job].count, maxRepeats); n++ {
			series = e.toDo(q.job, series)
			q.series, q.average = append(q.series, series[0]-s.idle), min(q.average, (series[0]-s.idle)/float64(n))
		}
	}
	// A home is worth having if some job can be done from it, and is likely to lead back there.
	least := (float64(len(s.quotes)) - 0.5) * e.penalty
	for _, home := range e.homes() {
		toReturn := e.toReach(func(state int) bool { return state == home }, e.notChore)
		quotes, total := slices.Clone(s.quotes), 0.0
		for i := range quotes {
			round := e.toDo(quotes[i].job, toReturn)
			quotes[i].first, quotes[i].middle, quotes[i].last = round[0], round[home], closing[i][home]
			total += round[home]
		}
		if total < least*(1-1e-9) {
			least, s.home, s.quotes = total, int32(home), quotes
		}
	}
}

// homes returns the first few states that are final or offer a job, the final ones first.
func (e *estimator) homes() []int {
	var finals, others []int
	for s, moves := range e.Moves {
		offers := func(move machine.Move) bool { return e.workload.isJob[e.Outcomes[move.First].Letter] }
		if e.Final[s] {
			finals = append(finals, s)
		} else if slices.ContainsFunc(moves, offers) {
			others = append(others, s)
		}
	}
	finals = append(finals, others...)
	return finals[:min(len(finals), maxHomes)]
}
