package plan

import (
	"math"
	"slices"
)

// withQuotas returns the ordered schedule in which each job that repeats is shared out beforehand:
// one unit does it so many times, then the next. That is dearer than a pool, which sees how each unit
// wears, but the states do not multiply where several pools would take turns.
func (a *assignment) withQuotas() *schedule {
	s := a.schedule()
	s.workload, s.rosters = &workload{ordered: true, isJob: a.workload.isJob}, nil
	clear(s.roles)
	turns := make([][]int32, len(a.workload.jobs))
	for id := range turns {
		turns[id] = a.shareOut(int32(id))
	}
	numbers := map[[2]int32]int32{}
	for place, id := range a.workload.word {
		u := turns[id][0]
		turns[id] = turns[id][1:]
		number, known := numbers[[2]int32{id, u}]
		if !known {
			number = int32(len(s.jobs))
			numbers[[2]int32{id, u}] = number
			s.jobs, s.rosters = append(s.jobs, job{letters: a.workload.jobs[id].letters}), append(s.rosters, nil)
			s.enlist(number, u)
		}
		s.jobs[number].count++
		s.jobs[number].last, s.word = place, append(s.word, number)
	}
	return s
}

// shareOut returns the unit for each time that a job is done. No unit does more than it has quoted.
func (a *assignment) shareOut(id int32) (turns []int32) {
	count, units := a.workload.jobs[id].count, a.candidates[id]
	// least[n] is the cost of doing it n times with the units so far, of which quotas has the last's part.
	least := slices.Repeat([]float64{math.Inf(1)}, count+1)
	least[0] = 0
	quotas := make([][]uint8, len(units))
	for i, u := range units {
		series := a.quote(u, id).series
		a.budget.Tick(count * (1 + len(series)))
		quotas[i] = make([]uint8, count+1)
		for n := count; n > 0; n-- {
			for k, cost := range series[:min(n, len(series))] {
				if total := least[n-k-1] + cost; total < least[n] {
					least[n], quotas[i][n] = total, uint8(k+1)
				}
			}
		}
	}
	if count == 1 || math.IsInf(least[count], 1) {
		return slices.Repeat([]int32{a.unitOf[id]}, count)
	}
	for i, u := range slices.Backward(units) {
		turns = append(turns, slices.Repeat([]int32{u}, int(quotas[i][count-len(turns)]))...)
	}
	return turns
}
