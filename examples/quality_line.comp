// A line casts, mills and paints five housings. Cost matters most, and among equally cheap plans
// the one with the fewest defects is wanted.
//
// The figures are made up for this example.

const housings = 5

// Any name after a comma is a measure. Here `defects` is the number to be expected from a job.
template station(job: action, price: number, flaws: number) {
  initial final state ready { job -> ready cost price, defects flaws }
}

service old_caster = station(cast, 6, 0.08)
service new_caster = station(cast, 6, 0.02)
service spray_booth = station(paint, 3, 0.05)
service paint_robot = station(paint, 5, 0.01)

// The cutter gets blunter with each housing, which shows in the defects.
service mill {
  var wear: 0..3 = 0
  initial final state ready {
    cut when wear < 3 -> ready(wear = wear + 1) cost 4, defects 0.01 + 0.03 * wear * wear
    sharpen when wear > 0 -> ready(wear = 0) cost 7
  }
}

formula made = cycle(cast, cut, paint) & exactly(housings, paint)

// The cutter must be sharpened once. That costs the same after two housings as after three.
task cheapest {
  require made
  minimize cost, defects
  expect cost == 72
  expect defects == 0.58
}

// If a defect costs 100 to put right, the robot and a second sharpening pay for themselves.
task with_rework {
  require made
  minimize cost + 100 * defects, cost
  expect cost == 89
}
