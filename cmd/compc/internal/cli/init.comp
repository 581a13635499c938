// A workshop cuts a part and paints it. Make it your own, and try, with this file as FILE:
//
//   compc FILE                    the verdict, the best chance and the least cost
//   compc FILE --set jam=50%      the same for another figure: now the laser is cheaper
//   compc build FILE -o out.json  the orchestrator that achieves them

// Numbers are exact. Write 10%, 0.1 or 1/10.
const jam = 10%

// A service is a state machine. It starts in its initial state, and must be left in a final one.
service saw {
  // In this state it offers cut, which has two outcomes and costs 2.
  initial final state idle { cut -> idle: 1 - jam | jammed: jam cost 2 }
  state jammed { clear -> idle cost 8 }
}

// Where several services offer an action, the orchestrator chooses.
service laser {
  initial final state idle { cut -> idle cost 5 }
}

// An action costs 1 unless it says otherwise.
service booth {
  initial final state clean { paint -> dirty cost 3 }
  state dirty { wash -> clean }
}

// A task says what the sequence of actions must look like.
task part {
  // The formulas do not see these chores.
  ignore clear, wash

  // In LTLf, F is "now or later", G is "from now on", X is "at the next step" and U is "until".
  require F paint

  // The DECLARE templates are built in. This one says: no paint before the first cut.
  require precedence(cut, paint)

  // Solving fails if an expectation does not hold, so the file is its own test.
  expect realizable
  expect cost <= 9
}
