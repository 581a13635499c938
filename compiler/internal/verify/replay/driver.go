package replay

import "example.com/compc/lang/model"

// visiting is the transition of a state in which the driver visits a part.
var visiting = &model.Transition{Outcomes: make([]model.Outcome, 1)}

// followDriver explores the driver's graph, in which a visit is one step. It returns false if what
// happens within a part could change what follows, and else the first state with a fault, or -1.
//
// Where the goal holds of the driver, only the parts' states keep the run from succeeding. From
// there on it must do nothing but visit them, for the moment of success to be that of its end.
func (e *explorer) followDriver() (faulty int32, independent bool) {
	for s := int32(0); int(s) < len(e.positions); s++ {
		switch p := e.positions[s]; {
		case p.node >= 0 && e.nodes[p.node].Recall != "":
			after, ok := e.afterVisit(s)
			if !ok {
				return -1, false
			}
			e.graph.open(s, nil, visiting)
			e.graph.successors = append(e.graph.successors, e.reach(s, after))
		case p.node >= 0 && e.holds(p):
			return -1, false
		case e.expand(s) != "":
			return s, true
		}
	}
	return -1, true
}

// afterVisit returns the position after a visit, if the formulas cannot tell one way through it
// from another. It follows every edge of the visit, whether or not the services can take it.
func (e *explorer) afterVisit(s int32) (after position, ok bool) {
	start := e.positions[s]
	finishing, stored := e.holds(start), false
	ok = true
	walk(start, func(p position) (next []position) {
		e.budget.Tick(64)
		node := &e.nodes[p.node]
		if node.Store != "" {
			p.node = e.division.exits[start.node]
			ok = ok && (!stored || p == after) && (!finishing || e.holds(p))
			after, stored = p, true
			return nil
		}
		if node.End != "" {
			ok = ok && e.ensured.Accepts(p.ensured)
			return nil
		}
		ok = ok && e.holds(p) == finishing
		if asked := e.flow.requests[p.node]; asked.service >= 0 {
			event := model.Event{Service: int(asked.service), Action: asked.action}
			p.required, p.ensured = e.required.after(p.required, event), e.ensured.after(p.ensured, event)
		}
		if e.holds(p) {
			e.division.holdsAfter[[2]int32{s, p.node}] = true
		}
		for _, p.node = range e.flow.successors(p.node) {
			next = append(next, p)
		}
		return next
	})
	return after, ok
}
