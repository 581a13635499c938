// A probability of 1 is not a guarantee. Dialling again and again gets through in the end, with
// probability 1, yet no number of attempts is sure to be enough.

// The chance that one attempt connects.
const signal = 25%

// A failed attempt leads back to `idle`, which makes a loop.
service radio {
  initial final state idle { dial -> linked: signal | idle: 1 - signal cost 1 }
  state linked { send -> idle cost 1 }
}

service courier {
  initial final state idle { send -> idle cost 100 }
}

// `using` limits a task to some of the services. `F send` means that a `send` comes at some point.
task by_radio using radio {
  require F send
  expect almost_sure
  expect probability == 1
  // It takes four attempts on average, and one more step to send.
  expect cost == 5
}

// The courier makes a guarantee available. The radio is as likely to succeed and is cheaper on
// average, so the orchestrator still uses it. Build with --worst-case to get the courier.
task by_any_means {
  require F send
  expect realizable
  expect cost <= 100
}
