# Completion of compc for bash. In ~/.bashrc: eval "$(compc completion bash)"

# Sets REPLY to a word without its quotes and backslashes, and quote to the quote left open.
_compc_unquote() {
  local i char
  REPLY='' quote=''
  for ((i = 0; i < ${#1}; i++)); do
    char=${1:i:1}
    if [[ $char == \\ && $quote != \' ]]; then
      i=$((i + 1))
      REPLY+=${1:i:1}
    elif [[ $char == "$quote" ]]; then
      quote=''
    elif [[ -z $quote && $char == [\"\'] ]]; then
      quote=$char
    else
      REPLY+=$char
    fi
  done
}

_compc() {
  local line=${COMP_LINE:0:COMP_POINT} words=() i word rest quote REPLY
  # Bash splits words at = and : too, so join the pieces that touch.
  for ((i = 0; i <= COMP_CWORD; i++)); do
    rest=${line#"${line%%[![:space:]]*}"}
    word=${rest:0:${#COMP_WORDS[i]}}
    if ((i > 0)) && [[ $rest == "$line" ]]; then
      words[${#words[@]} - 1]+=$word
    else
      words+=("$word")
    fi
    line=${rest:${#word}}
  done

  local query=()
  for word in "${words[@]:1}"; do
    _compc_unquote "$word"
    query+=("--word=$REPLY")
  done
  local current=$REPLY open=$quote
  [[ $current == --*=* ]] && current=${current#*=}
  # Bash replaces only the last piece, which it gives as $2.
  _compc_unquote "$open$2"
  local kept=$((${#current} - ${#REPLY}))
  ((kept >= 0)) || return 0

  local kind extension
  COMPREPLY=()
  {
    read -r kind extension
    if [[ $kind == files ]]; then
      compopt -o filenames 2>/dev/null
      while IFS= read -r word; do
        [[ $word == *"$extension" || -d ${word/#\~\//$HOME/} ]] && COMPREPLY+=("${word:kept}")
      done < <(compgen -f -- "$current")
    else
      while IFS=$'\t' read -r word _; do
        [[ $word == *= ]] && compopt -o nospace 2>/dev/null
        word=${word:kept}
        case $open in
          \') word=${word//\'/\'\\\'\'} ;;
          \") for rest in \\ \" \$ \`; do word=${word//"$rest"/\\$rest}; done ;;
          *) printf -v word %q "$word" ;;
        esac
        COMPREPLY+=("$word")
      done
    fi
  } < <("${1/#\~\//$HOME/}" completion bash "${query[@]}" 2>/dev/null)
  return 0
}

complete -F _compc compc
