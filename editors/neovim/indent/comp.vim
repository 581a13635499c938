if exists('b:did_indent')
  finish
endif
let b:did_indent = 1

setlocal autoindent indentexpr=CompIndent() indentkeys=0},0),!^F,o,O
let b:undo_indent = 'setlocal autoindent< indentexpr< indentkeys<'

function! s:InText() abort
  return synIDattr(synID(line('.'), col('.'), 0), 'name') =~# 'Comment\|Quoted'
endfunction

" One level deeper than the line of the bracket that is still open.
function! CompIndent() abort
  call cursor(v:lnum, 1)
  if s:InText() && getline(v:lnum) !~# '^\%(/[/*]\|"\)'
    return -1
  endif
  let opening = searchpair('[{(]', '', '[})]', 'bnW', 's:InText()')
  if opening <= 0
    return 0
  endif
  return indent(opening) + (getline(v:lnum) =~# '^\s*[})]' ? 0 : shiftwidth())
endfunction
