// The chance that a job breaks its machine.
const risk = 5%
const batch = 2 * (1 + 1) - -1 / 1

/* A machine that may break after each job. */
template machine(job: action, price: number) {
  initial final state idle { job -> idle: 1 - risk | broken: risk cost price }
  // It needs a repair.
  state broken { repair -> idle cost 20 }
}

service lathe = machine(turn, 2)
service press[3] = machine(stamp, 1.5)

service inspector {
  initial final state ready {
    "final check" -> ready
    rest -> away | gone cost 0
  }
  state away { return -> ready }
  state gone
}

formula then(first, second) = F(first & X F second)
formula stamped = at_least(batch, stamp)

task bracket using lathe, press, inspector {
  ignore repair, rest
  require then(turn, stamp) & stamped
  require chain_response(stamp, "final check") | !turn U last
  expect possible
  expect cost <= 100
}
