// An electric motor: three parts in any order, then assembly, then one of two tests. Any job can
// wear its machine, which a repair mends, or wreck it, which nothing does.
//
// The process and its constraints are from the experiments of "LTLf Goal-oriented Service
// Composition". The probabilities and costs are made up for this example.

const wear = 10%
const wreck = 1%
const repair_cost = 9.9

// A template is a service with parameters. `wrecked` is not final and has no way out, so a run
// that gets there has failed.
template machine(job: action, price: number, danger: number) {
  initial final state idle {
    job -> idle: 1 - wear - danger | worn: wear | wrecked: danger cost price
  }
  state worn { repair -> idle cost repair_cost }
  state wrecked
}

service stator_winder = machine(build_stator, 4, wreck)
service rotor_press = machine(build_rotor, 3, wreck)
service inverter_line = machine(build_inverter, 5, wreck)
service assembler = machine(assemble, 2, wreck)

// One test is cheap and risky, the other dear and safe.
service electric_bench = machine(electric_test, 1, wreck)
service static_bench = machine(static_test, 6, 0)

// A named formula: `later` does not happen until `first` has, and `first` does happen.
formula before(first, later) = !later U first

// compc maximises the probability first, and only then minimises the cost. So it takes the safe
// test, whatever that costs, and just four risky jobs are left.
task produce {
  for part in [build_stator, build_rotor, build_inverter] { require before(part, assemble) }
  require before(assemble, electric_test | static_test)
  require F(electric_test | static_test)
  expect possible
  expect probability == (1 - wreck) * (1 - wreck) * (1 - wreck) * (1 - wreck)
  // The cost is the average over the runs that succeed, in which wear is a little likelier.
  expect cost == 20 + repair_cost * (4 * wear / (1 - wreck) + wear)
}
