// Start here. Three robots look after a garden: it must be cleaned first, and then watered and
// plucked in either order. Which robot should do what?
//
//     compc examples/garden.comp
//
// The robots, figures and task are the running example of De Giacomo, Favorito and Silo,
// "Composition of Nondeterministic and Stochastic Services for LTLf Task Specifications".

// The chance that cleaning fills the cleaner's bin. Try another with --set risk=50%.
const risk = 20%

// A service is a state machine. It starts in its `initial` state and must be left in a `final`
// one. Here `clean` has two outcomes, and chance picks between them.
service cleaner {
  initial final state ready { clean -> ready: 1 - risk | full: risk cost 0.1 }
  state full { empty -> ready cost 0.1 }
}

// The gardener can water and pluck, but it is costly to empty.
service gardener {
  initial final state ready {
    water -> ready cost 1
    pluck -> loaded cost 1
  }
  state loaded {
    water -> loaded cost 1
    empty -> ready cost 5
  }
}

// The picker only plucks, and is cheap to empty.
service picker {
  initial final state ready { pluck -> loaded cost 1 }
  state loaded { empty -> ready cost 1 }
}

// A task says what the sequence of actions must look like, and not who does them.
task tend {
  // The first step is `clean`.
  require clean
  // Clean until (U) water is followed by (X) pluck, or pluck by water.
  require clean U (water & X pluck | pluck & X water)

  // An `expect` is a test of the answer, which compc decides exactly.
  expect realizable
  expect probability == 1
  // Clean, water, pluck and empty the picker; empty the cleaner if need be. That makes 3.12.
  expect cost == 3.1 + risk * 0.1
}
