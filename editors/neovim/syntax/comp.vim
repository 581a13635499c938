if exists('b:current_syntax')
  finish
endif

syntax case match

" Where two matches start together, the later one wins.
syntax match compOperator /<->\|->\|\.\.\|[-+*/=<>!~&|¬∧∨→↔]/
syntax match compNumber /\<\d\+\%(\.\d\+\)\=\%([eE][-+]\=\d\+\)\=%\=/
syntax match compCall /\<\K\k*\ze\s*(/
syntax match compTemporal /\<X\[!\]\|\<\%(WX\|[XFGUWR]\)\>\|[○●◇◊□]/
syntax match compType /\%(:\s*\)\@20<=\%(action\|number\)\ze\s*\%([,)]\|$\)/
" These words are names too. One is a keyword where it follows no operator, and an operand follows it.
let s:unreserved = '\<\%(table\|var\|for\|in\|where\|when\|is\|ensure\|minimize\|minimise\|limit\|worth\)\>'
let s:after_operand = '\%(\%(^\|\k\|[{})\]"%]\)\s*\)\@200<='
      \ . '\%(\<\%(require\|ignore\|using\|expect\|cost\|ensure\|when\|where\|is\|in\|X\|WX\|F\|G\|U\|W\|R\)\s\+\)\@200<!'
let s:before_operand = '\ze\s\+\%(\%([UWR]\|when\|where\|is\|in\)\s\|!=\|->\)\@!\%(\k\|["([!~¬○●◇◊□-]\)'
execute 'syntax match compKeyword /' . s:after_operand . s:unreserved . s:before_operand . '/'
" Right after a dot, a reserved word is a name.
syntax match compMember /\.\@1<!\.\K\k*/
syntax region compQuoted start=/"/ skip=/\\./ end=/"\|$/
syntax match compComment +//.*+ contains=@Spell
syntax region compComment start=+/\*+ end=+\*/+ contains=@Spell

syntax keyword compImport import
syntax keyword compDeclaration const formula template service task state nextgroup=compName skipwhite
syntax match compName /\K\k*/ contained
syntax keyword compModifier initial final
syntax keyword compKeyword using require ignore cost
syntax keyword compKeyword expect nextgroup=compExpected skipwhite
syntax keyword compExpected realizable almost_sure possible impossible probability contained
syntax keyword compConstant true false last

syntax sync ccomment compComment minlines=100

highlight default link compCall Function
highlight default link compComment Comment
highlight default link compConstant Boolean
highlight default link compDeclaration Structure
highlight default link compExpected Constant
highlight default link compImport Include
highlight default link compKeyword Keyword
highlight default link compModifier StorageClass
highlight default link compName Identifier
highlight default link compNumber Number
highlight default link compOperator Operator
highlight default link compQuoted String
highlight default link compTemporal Special
highlight default link compType Type

let b:current_syntax = 'comp'
