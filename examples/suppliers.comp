// A buyer needs one delivery of castings. Asking a supplier costs a fee, and the supplier may turn
// out to be too late, in which case another can be asked. Only the delivery is paid for.
//
// The figures are made up for this example. For the price of each further percent, run
//   compc tradeoff examples/suppliers.comp --task at_any_price

table offers = "suppliers.csv"
const budget = 650

service supplier[r in offers] {
  initial final state open { ask -> on_time: 1 - r.late | too_late: r.late cost r.fee }
  final state on_time { buy -> delivered cost r.price }
  final state too_late
  final state delivered
}

// It asks every supplier before it gives up.
task at_any_price {
  require F buy
  expect probability == 1 - 25% * 10% * 8% * 1%
}

// A run that spends more than the budget counts as a failure, which rules `west` out.
task within_budget {
  require F buy
  limit cost <= budget
  expect probability == 1 - 25% * 10% * 8%
}

// It goes on only while the chance of a delivery is worth what it costs.
task if_worth_it {
  require F buy
  worth 550
  expect probability == 1 - 25% * 10%
}
