# Completion for bash, and for zsh after `autoload -U bashcompinit && bashcompinit`.
# The words come from the program's own help, so they cannot go stale.

_batchwright_listed() {
  "$1" list | sed -n "/^$2/,/^\$/s/^  \([^ ]*\).*/\1/p"
}

_batchwright() {
  # zsh passes no arguments.
  local program=${COMP_WORDS[0]} command=${COMP_WORDS[1]} words=
  local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
  if ((COMP_CWORD == 1)); then
    words="--help --version $("$program" --help | sed -n '/^Commands/,/^$/s/^  \([a-z]*\).*/\1/p')"
  elif [[ $previous == --method ]]; then
    words=$(_batchwright_listed "$program" Methods)
  elif [[ $previous == --formulation ]]; then
    words="$(_batchwright_listed "$program" Formulations) $(compgen -G "$word*.mod")"
  elif [[ $previous == --solver ]]; then
    words=$(_batchwright_listed "$program" Solvers)
  elif [[ $previous == --format ]]; then
    words=$("$program" "$command" --help | sed -n 's/.*one of: //p' | tr -d ,)
  elif [[ $word == -* ]]; then
    words=$("$program" "$command" --help | sed -n '/^Options/,/^$/s/^.\{6\}\(--[a-z-]*\).*/\1/p')
  fi
  # shellcheck disable=SC2207 # zsh has no mapfile, and the words hold no spaces
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}

complete -o default -F _batchwright batchwright
