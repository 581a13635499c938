// Names that are quoted, not ASCII, or spelt like words that the language gained later.
const limit = 20%
const time = 3

template table(worth: number) {
  initial final state "in" { "première passe" -> var: 1 - limit | when: limit cost worth }
  state var { ensure -> "in" cost time }
  final state when
}

service buffer[2] = table(2)
service "for all" { initial final state is { minimize -> is cost 1 / 3 } }

formula cycle = F("première passe" & X ensure)

task sequence {
  require cycle & F minimize
  expect probability == 0.96
}
