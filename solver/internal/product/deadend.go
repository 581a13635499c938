package product

import "example.com/compc/solver/internal/automaton"

// A trial keeps a costly test in use for as long as it succeeds now and then.
type trial struct {
	tests, successes int
}

// A trial makes freeTests tests before it needs a success, or wideTests if each reads a wide space.
const (
	freeTests = 256
	wideTests = 32
)

// admit reports whether to make one more test.
func (t *trial) admit(free int) bool {
	const perSuccess = 16
	if t.tests > free+perSuccess*t.successes {
		return false
	}
	t.tests++
	return true
}

func (sp *Space) liveLandmarks() *automaton.Landmarks {
	if sp.landmarks == nil {
		sp.landmarks = automaton.NewLandmarks(sp.Automaton)
	}
	return sp.landmarks
}

func (sp *Space) isDeadEnd(v *view) bool {
	free := freeTests
	if sp.wide != nil {
		free = wideTests
	}
	if sp.rules&DeadEnds == 0 || v.isLost || v.barred == 0 || !sp.deadEnds.admit(free) {
		return false
	}
	if !sp.liveLandmarks().Hopeless(v.state(), v.effects) {
		return false
	}
	sp.deadEnds.successes++
	sp.Fired |= DeadEnds
	return true
}
