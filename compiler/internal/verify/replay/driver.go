package replay

import "example.com/compc/lang/model"

// visiting is the transition of a state in which the driver visits a part.
var visiting = &model.Transition{Outcomes: make([]model.Outcome, 1)}

// followDriver explores the driver's graph, in which a visit is one step. It returns false if the
// moment of success could depend on several parts, and else the first state with a fault, or -1.
//
// Where the goal holds of the driver, only the parts' states keep the run from succeeding. From
// there on it must do nothing but visit them, for the moment of success to be that of its end.
func (e *explorer) followDriver() (faulty int32, independent bool) {
	for s := int32(0); int(s) < len(e.positions); s++ {
		switch p := e.positions[s]; {
		case p.node >= 0 && e.nodes[p.node].Recall != "":
			after, ok := e.afterVisit(p)
			if !ok {
				return -1, false
			}
			e.graph.open(s, nil, visiting)
			e.graph.successors = append(e.graph.successors, e.reach(s, after[0]))
			// The nodes that follow are the same for the others, so they need only be checked.
			for _, other := range after[1:] {
				e.reach(s, other)
			}
		case p.node >= 0 && e.holds(p):
			return -1, false
		case e.expand(s) != "":
			return s, true
		}
	}
	return -1, true
}

// afterVisit returns the positions after a visit, which differ in the formulas' states alone. It
// follows every edge of the visit, whether or not the services can take it.
func (e *explorer) afterVisit(start position) (after []position, ok bool) {
	finishing := e.holds(start)
	ok = true
	walk(start, func(p position) (next []position) {
		e.budget.Tick(64)
		switch node := &e.nodes[p.node]; {
		case node.Store != "":
			p.node = e.division.exits[start.node]
			ok = ok && (!finishing || e.holds(p))
			after = append(after, p)
			return nil
		case node.End != "":
			ok = ok && e.ensured.Accepts(p.ensured)
			return nil
		}
		ok = ok && e.holds(p) == finishing
		e.division.holdsAt[p.node] = e.division.holdsAt[p.node] || finishing
		if asked := e.flow.requests[p.node]; asked.service >= 0 {
			event := model.Event{Service: int(asked.service), Action: asked.action}
			p.required, p.ensured = e.required.after(p.required, event), e.ensured.after(p.ensured, event)
		}
		e.division.holdsAfter[p.node] = e.division.holdsAfter[p.node] || e.holds(p)
		for _, p.node = range e.flow.successors(p.node) {
			next = append(next, p)
		}
		return next
	})
	return after, ok
}
