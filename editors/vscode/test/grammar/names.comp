// SYNTAX TEST "source.comp" "names that resemble other things, and comments"

  Fill costly tasks stateé éF step2 possible action
//^^^^ variable.other.comp
//     ^^^^^^ variable.other.comp
//            ^^^^^ variable.other.comp
//                  ^^^^^^ variable.other.comp
//                         ^^ variable.other.comp
//                            ^^^^^ variable.other.comp
//                                  ^^^^^^^^ variable.other.comp
//                                           ^^^^^^ variable.other.comp

  "task \" // F" cost
// ^^^^ string.quoted.double.comp - storage.type.comp
//      ^^ constant.character.escape.comp
//         ^^^^ - comment.line.double-slash.comp
//               ^^^^ keyword.control.comp - string.quoted.double.comp

  "never closed
// ^^^^^ string.quoted.double.comp

  require a // task "b
//^^^^^^^ keyword.control.comp - string.quoted.double.comp
//          ^^^^^^^^^^ comment.line.double-slash.comp

  /* service
//   ^^^^^^^ comment.block.comp - storage.type.comp

  still */ ignore
//^^^^^^^^ comment.block.comp
//         ^^^^^^ keyword.control.comp - comment.block.comp
