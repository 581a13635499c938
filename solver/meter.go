package solver

import (
	"slices"
	"time"

	"example.com/compc/solver/internal/product"
)

const heartbeat = 150 * time.Millisecond

// A meter keeps the statistics and reports progress.
type meter struct {
	progress func(Progress)
	ledger   *ledger
	counts   []*product.Count
	// winner names the engine that ended the race, unless that was enumeration.
	winner string
	growth string

	phases          []Phase
	phase           string
	since, lastBeat time.Time
}

func newMeter(progress func(Progress), l *ledger) *meter {
	return &meter{progress: progress, ledger: l, lastBeat: time.Now()}
}

func (m *meter) watch(space *product.Space) { m.counts = append(m.counts, space.Count) }

// enter starts a phase, and returns the one that it ends.
func (m *meter) enter(phase string) (previous string) {
	now := time.Now()
	if m.phase != "" {
		at := slices.IndexFunc(m.phases, func(p Phase) bool { return p.Name == m.phase })
		if at < 0 {
			at, m.phases = len(m.phases), append(m.phases, Phase{Name: m.phase})
		}
		m.phases[at].Time += now.Sub(m.since)
	}
	previous, m.phase, m.since = m.phase, phase, now
	return previous
}

func (m *meter) total() (total product.Count) {
	for _, count := range m.counts {
		total.States, total.Fired = total.States+count.States, total.Fired|count.Fired
	}
	return total
}

func (m *meter) beat() {
	if m.progress != nil && time.Since(m.lastBeat) >= heartbeat {
		m.progress(Progress{m.phase, m.total().States, m.ledger.result()})
		m.lastBeat = time.Now()
	}
}

func (m *meter) stats() Stats {
	m.enter("")
	total := m.total()
	stats := Stats{Rules: total.Fired.Names(), States: total.States, Phases: m.phases, Growth: m.growth}
	if m.winner != "" {
		stats.Rules = append(stats.Rules, m.winner)
	}
	return stats
}
