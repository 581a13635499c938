// A robot fetches two crates from the shelves of a warehouse. Its wheels can slip, which drains the
// battery and moves it nowhere, and it can charge only at its dock.
//
// The figures are made up for this example.

const width = 5
const depth = 4
const full = 16
const slip = 10%

// Variables stand for what would otherwise be hundreds of states.
service robot {
  var x: 1..width = 1
  var y: 1..depth = 1
  var battery: 0..full = full
  initial final state ready {
    for d in [-1, 1] {
      across[d] when battery > 0 & x + d >= 1 & x + d <= width
        -> ready(x = x + d, battery = battery - 1): 1 - slip
        | ready(battery = battery - 1): slip
      along[d] when battery > 0 & y + d >= 1 & y + d <= depth
        -> ready(y = y + d, battery = battery - 1): 1 - slip
        | ready(battery = battery - 1): slip
    }
    charge when x == 1 & y == 1 & battery < full -> ready(battery = full) cost 5
    pick -> ready cost 2
  }
}

formula docked = robot.x == 1 & robot.y == 1
formula fetched = F(pick & robot.x == 5 & robot.y == 2) & F(pick & robot.x == 2 & robot.y == 4)

// By default the best chance comes first, at any price: the robot recharges between the crates,
// and turns back after a bad start.
task fetch_at_any_price {
  require fetched & end(docked)
  expect possible
  expect probability > 0.999
}

// If the errand is worth 100, a small risk of a flat battery costs less than all that care.
task fetch {
  require fetched & end(docked)
  worth 100
  expect probability > 0.96
  expect cost < 23
}
