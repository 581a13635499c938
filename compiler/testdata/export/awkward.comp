// Names and numbers that an export could get wrong: keywords, markup, other scripts, names that
// collide once they are simplified, and values that no float or 32-bit integer holds.
service module {
  initial final state init { endmodule -> init: 1 / 3 | "*/ // \"x\"": 2 / 3 cost 1 / 7 }
  state "*/ // \"x\"" { "a b" -> init cost 3e12 }
}

service "<b>&amp;\\N" {
  initial state "</text><script>alert(1)</script>" { a_b -> "x\\" cost 0 }
  final state "x\\" { "`#quot;` $$a$$ %%{}" -> "x\\": 1 - 1e-30 | "</text><script>alert(1)</script>": 1e-30 }
}

service 旋盤 {
  initial final state 待機 { 削る -> 待機: 90% | 故障: 10% }
  state 故障 { 直す -> 待機: 1 / 30000000001 | 廃棄: 30000000000 / 30000000001 }
  state 廃棄
}

service 研磨 {
  initial final state "מוכן" { 磨く -> "מוכן" cost 0 }
}

task "mdp \"all\" <i>" {
  ignore "a b"
  require exactly(2, endmodule) & chain_response(a_b, "`#quot;` $$a$$ %%{}")
  require F(endmodule & X endmodule)
}

task risky using 旋盤, 研磨 {
  require F(削る & X F 磨く)
  require !F endmodule
}

task free using 研磨 {
  require F 磨く
}

task nothing_to_do using 研磨 {}

task everything_ignored using 研磨 {
  ignore 磨く
  require F true
}

task contradiction using module {
  require F endmodule & !F endmodule
  require false
}
