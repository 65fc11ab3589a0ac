# One call, inside the sandbox. What the agent wrote arrives on standard input, and never among the arguments.

others_run() {
  for process in /proc/[0-9]*; do
    [ "$process" != "/proc/$$" ] && [ -O "$process" ] && return 0
  done
  return 1
}

end_jobs() {
  if others_run; then
    kill -9 -1
    echo 'tollgate: background jobs were ended with the command. Use `wait` to let them finish.' >&3
  fi
  exit "$status"
}

read_path() {
  IFS= read -r path
  case $path in /*) ;; \~/*) path=$HOME/${path#??} ;; *) path=./$path ;; esac
}

fail() {
  echo "$1" >&2
  exit 1
}

case $1 in
  run)
    text=$(cat && echo .) || exit 125
    shell=sh
    command -v bash >/dev/null && shell=bash
    # This shell's own remarks, such as "Killed", are not the command's.
    exec 3>&2 2>/dev/null
    (exec "$shell" -c -- "${text%.}" </dev/null 2>&3 3>&-)
    status=$?
    # A trap, as this shell exits if the jobs have left it no process for sleep.
    trap end_jobs EXIT
    # The reader in `tee >(wc)` ends just after its shell.
    for _ in 1 2 3 4 5; do
      others_run && sleep 0.05
    done
    ;;
  write)
    read_path
    [ ! -e "$path" ] || [ -f "$path" ] || fail 'It is not a plain file.'
    mkdir -p "${path%/*}/" || exit
    cat >"$path" || fail 'The file may be incomplete.'
    ;;
  read)
    read_path
    [ -e "$path" ] || fail 'There is no such file.'
    [ -f "$path" ] || fail 'It is not a plain file.'
    wc -c <"$path" || exit
    tail -c "+$2" <"$path" | head -c "$3"
    ;;
esac
