const steps = 2
const price = [3, 1.5]

service m[i in 1..steps, side in [left, right] where i < steps | side == right] {
  var wear: 0..2 = 0
  initial final state idle {
    step[i] when wear < 2 -> idle(wear = wear + 1): 1 - wear / 4 | broken: wear / 4 cost price[i]
    for d in [1, 2] { oil[d] when wear >= d -> idle(wear = max(wear - d, 0)), time d }
  }
  state broken { repair -> idle(wear = 0) cost 20, time 60 }
}

formula worn = any(i in 1..steps: m[i, right].wear == 2)

task order using m {
  require sequence(i in 1..steps: step[i]) & !end(worn)
  for i in 2..steps {
    ensure G(m[i, right] is broken -> F m[i, right].repair)
    ignore oil[i]
  }
  limit time <= 100
  minimize cost + 0.5 * time, time
  worth 500
  expect time < 9
}
