// The robots of garden.comp, when nobody knows how often the cleaner's bin fills up. With no
// probabilities, compc plans for the worst and finds the least cost that it can guarantee.
//
// The robots, figures and first task are the running example of De Giacomo, Favorito and Silo,
// "Composition of Nondeterministic and Stochastic Services for LTLf Task Specifications".

// Outcomes with no probabilities are nondeterministic: either may come, every time.
service cleaner {
  initial final state ready { clean -> ready | full cost 0.1 }
  state full { empty -> ready cost 0.1 }
}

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

service picker {
  initial final state ready { pluck -> loaded cost 1 }
  state loaded { empty -> ready cost 1 }
}

// At worst the bin fills up, and emptying it costs 0.1 more.
task tend {
  require clean
  require clean U (water & X pluck | pluck & X water)
  expect realizable
  expect cost == 3.2
}

// If the first cleaning fills the bin, the very next step cannot be another.
task clean_twice {
  require clean & X clean
  expect possible
}

// Actions under `ignore` still happen and cost, but the formulas do not see them.
task clean_twice_between_chores {
  ignore empty
  require clean & X clean
  expect realizable
  expect cost == 0.4
}
