// Header.

import "lib.comp"
const a = -(1 + 2) * -3 / 4 // trailing
const b = a

/* About m. */
template m(job: action, p: number) {
  initial final state idle { job -> idle: 1 - p | broken: p cost (p) }

  state broken {
    repair -> idle
    scrap -> gone
  }
  state gone {}
  state noted { // why
    a -> gone
  }
  state wide {
    spin -> first_long_state: 1 / 3 | second_long_state: 1 / 3 | third_long_state: 1 / 3 cost 2 * p
  }
  // last word
}

service s[2] = m(go, 5%)
formula f(x, y) = !F(x && X[!] y) U ◇ y
task empty {}

task t using s, s {
  require f(go, go) // one
    & go
  require response(first_long_action, second_long_action)
    & (precedence(first_long_action, second_long_action)
      | chain_response(first_long_action, second_long_action))
    & go
  ignore first_long_action, second_long_action, third_long_action, fourth_long_action,
    fifth_long_action, sixth
  expect cost <= 1
}
// The end.
