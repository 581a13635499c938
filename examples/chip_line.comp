// A chip passes twelve machines in a fixed order, and each may break down after its job. Can the
// line promise to finish with every machine in working order, and at what cost at worst?
//
// The steps are from the experiments of "LTLf Goal-oriented Service Composition".

const steps = [wash, deposit_film, coat, expose, develop, etch, implant, activate, strip, assemble,
  test, pack]

// A family has one service for each step. A transition with no `cost` costs 1.
service machine[job in steps] {
  initial final state idle { job -> idle | broken }
  state broken { repair -> idle }
}

task produce {
  require sequence(job in steps: job)
  expect realizable
  // At worst, each of the twelve jobs is followed by a repair.
  expect cost == 2 * size(steps)
}
