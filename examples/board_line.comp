// A circuit-board line. Each board is printed, populated, soldered and inspected, and is reworked
// until it passes. Which machines are worth setting up, and when is one worth repairing?
//
// The figures are made up for this example. Try `--set boards=2`, which sets up other machines.

table routing = "board_line.csv"
const boards = 20
const defects = 10%

// One machine for each row. It may be left switched off, or broken down.
service line[r in routing] {
  initial final state off { set_up -> idle cost r.setup }
  final state idle { r.job -> idle: 1 - r.risk | down: r.risk cost r.price }
  final state down { repair -> idle cost 30 }
}

service camera {
  initial final state passed { inspect -> passed: 1 - defects | failed: defects cost 2 }
  final state failed { inspect -> passed: 1 - defects | failed: defects cost 2 }
}

service bench {
  initial final state open {
    rework -> open cost 15
    ship -> open
  }
}

task order {
  // The rules below do not see upkeep, so it may come at any point.
  ignore set_up, repair
  require cycle(print, place, reflow, ship) & exactly(boards, ship)
  require chain_succession(reflow | rework, inspect)
  // `camera is failed` is about the state after the step.
  require G(inspect & camera is failed -> X rework)
  require G(inspect & camera is passed -> X ship)
  expect almost_sure
}
