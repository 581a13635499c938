#compdef compc
# Completion of compc for zsh. In ~/.zshrc, after compinit: eval "$(compc completion zsh)"
# Or save it as _compc in a folder of $fpath.

_compc() {
  local -a typed answer whole open
  local line entry
  typed=("${(@Q)words[2,CURRENT-1]}" "${(Q)PREFIX}")
  answer=("${(@f)$(${(Q)~words[1]} completion zsh "--word=${^typed[@]}" 2>/dev/null)}")
  [[ $PREFIX == --*=* ]] && compset -P 1 '*='

  if [[ $answer[1] == files* ]]; then
    _files -g "*${answer[1]#files }(-.)"
    return
  fi
  for line in "${(@)answer[2,-1]}"; do
    entry=${${${line%%$'\t'*}//\\/\\\\}//:/\\:}
    [[ -n ${line#*$'\t'} ]] && entry+=:${line#*$'\t'}
    # A value follows a constant's "=" with no space.
    if [[ ${line%%$'\t'*} == *= ]]; then open+=("$entry"); else whole+=("$entry"); fi
  done
  _describe compc whole -- open -S ''
}

if [[ $funcstack[1] == _compc ]]; then
  _compc "$@"
else
  compdef _compc compc
fi
