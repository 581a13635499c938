// Names that are Go's keywords, collide once mangled, have no capital, or could end a comment.
service "func" {
  initial final state "state" { "type" -> "a \"b\" */ \\": 50% | "state": 25% | "1": 25% }
  state "a \"b\" */ \\" {
    "final check" -> "state"
    final_check -> "state" cost 2
    read_byte -> "state" cost 2
    "MarshalJSON" -> "state" cost 2
  }
  state "1" { "*/ `" -> "1" }
}

service run {
  initial final state "+" { "切る" -> "-" }
  final state "-"
}

service press[2] {
  initial state "new" { "stamp %d" -> "2" }
  final state "2"
}

service press1 {
  initial final state _
}

service "工場" {
  initial final state "待機" { "ß" -> "待機" }
}

task "go" {
  require "type" & X("final check" & X("切る" & X "ß"))
}
