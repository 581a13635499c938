// Trade-offs with several corners, for Storm's multi-objective queries.
template seller(price: number, risk: number, days: number) {
  initial final state open { buy -> sold: 1 - risk | out: risk cost price, time days }
  final state sold
  final state out
}

service near = seller(10, 50%, 6)
service far = seller(25, 30%, 9)
service dear = seller(40, 10%, 1)
service maker { initial final state idle { make -> made: 75% | idle: 25% cost 45, time 3 } final state made }

task by_worth using near, far, dear {
  require F(near is sold | far is sold | dear is sold)
  worth 100
}

task cost_and_time { require F(near is sold | far is sold | dear is sold | maker is made) }
