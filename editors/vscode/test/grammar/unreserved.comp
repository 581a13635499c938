// SYNTAX TEST "source.comp" "words that are keywords only where a name could not stand"

  table routing = "routing.csv"
//^^^^^ keyword.control.comp

  service m[i in 1..n] { var wear: 0..3 = 0
//            ^^ keyword.control.comp
//               ^ constant.numeric.comp
//                ^^ keyword.operator.range.comp
//                       ^^^ keyword.control.comp

  for r in routing where r.job != "" { r.job when wear > 0 -> idle
//^^^ keyword.control.comp
//      ^^ keyword.control.comp
//                 ^^^^^ keyword.control.comp
//                        ^ punctuation.accessor.comp
//                             ^^ keyword.operator.comparison.comp
//                                           ^^^^ keyword.control.comp

  ensure G(m[1] is broken) limit time <= 9 minimize cost, time worth 5
//^^^^^^ keyword.control.comp
//              ^^ keyword.control.comp
//                         ^^^^^ keyword.control.comp
//                                         ^^^^^^^^ keyword.control.comp
//                                                             ^^^^^ keyword.control.comp

  state a { when -> table for -> a limit when x > 0 -> in var -> a }
//          ^^^^ variable.other.comp - keyword.control.comp
//                  ^^^^^ variable.other.comp - keyword.control.comp
//                        ^^^ variable.other.comp - keyword.control.comp
//                                 ^^^^^ variable.other.comp - keyword.control.comp
//                                       ^^^^ keyword.control.comp
//                                                     ^^ variable.other.comp - keyword.control.comp
//                                                        ^^^ variable.other.comp - keyword.control.comp

  require limit U worth & F ensure require is
//        ^^^^^ variable.other.comp - keyword.control.comp
//                ^^^^^ variable.other.comp - keyword.control.comp
//                          ^^^^^^ variable.other.comp - keyword.control.comp
//                                         ^^ variable.other.comp - keyword.control.comp

const c = r.cost + r.task
//          ^^^^ variable.other.comp - keyword.control.comp
//                   ^^^^ variable.other.comp - storage.type.comp
