// A chip supply chain, from raw materials to dicing. The task is written in DECLARE: rules that
// every run must keep, which leave the order open wherever they are silent.
//
// The figures and constraints are from the case study in the repository
// luusi/MDP-Planner-Chip-Production, with one service for each job.

const risk = 5%
const repair_cost = 20

// A supplier never fails.
template supplier(job: action) {
  initial final state ready { job -> ready }
}

// A machine is inspected after each job, which costs only if it broke.
template machine(job: action) {
  initial final state ready { job -> done: 1 - risk | broken: risk }
  state done { inspect -> ready cost 0 }
  state broken { inspect -> ready cost repair_cost }
}

// A tool must be set up before each job, and can break during the set-up too.
template tool(job: action) {
  initial final state ready { configure -> configured cost 0 }
  state configured { calibrate -> armed: 1 - risk | broken: risk cost 0 }
  state armed { job -> ready: 1 - risk | broken: risk }
  state broken { restore -> restored cost repair_cost }
  state restored { restart -> ready cost 0 }
}

service designer = supplier(design)
service silicon_supplier = supplier(silicon)
service impurity_supplier = supplier(impurities)
service resist_supplier = supplier(resist)
service chemical_supplier = supplier(chemicals)
service mask_writer = tool(mask)
service stepper = machine(lithography)
service implanter = machine(implantation)
service tester = supplier(testing)
service smart_tester = machine(smart_testing)
service quality_lab = machine(quality)
service saw = tool(dicing)
service packer = supplier(packaging)
service cooled_packer = supplier(cooled_packaging)

// `first` happens once, and `second` comes after it.
formula feeds(first, second) = exactly(1, first) & alternate_succession(first, second)

task produce {
  // Upkeep is the orchestrator's business: the rules below do not see it.
  ignore inspect, configure, calibrate, restore, restart

  // The design and the materials come before the mask, in any order.
  for input in [design, silicon, impurities, resist, chemicals] { require feeds(input, mask) }
  require feeds(mask, lithography)
  require feeds(lithography, implantation)
  require exactly(1, implantation)

  // Then one kind of test. The smart one needs a quality check too.
  require at_most(1, testing) & at_most(1, smart_testing) & at_most(1, quality)
  require not_coexistence(testing, smart_testing)
  require alternate_precedence(implantation, testing)
  require alternate_precedence(implantation, smart_testing)
  require alternate_succession(smart_testing, quality)

  // Only a tested wafer is diced.
  require exactly(1, dicing)
  require alternate_response(testing, dicing)
  require alternate_response(quality, dicing)
  require precedence(testing | quality, dicing)

  // Packaging is allowed afterwards, but no rule demands it, so the cheapest plan leaves it out.
  require at_most(1, packaging) & at_most(1, cooled_packaging)
  require not_coexistence(packaging, cooled_packaging)
  require alternate_precedence(dicing, packaging)
  require alternate_precedence(dicing, cooled_packaging)

  // Calibration could fail every time, so there is no guarantee.
  expect almost_sure
  expect cost == 306 / 19
}
