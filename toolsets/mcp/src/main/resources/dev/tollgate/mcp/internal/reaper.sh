# Ends a server's processes when its input ends, which it does even if Tollgate is killed outright.
# It reads the server's process id. $1 is a variable, NAME=value, that all of those processes inherit.
trap '' HUP INT TERM
read -r pid
while read -r _; do :; done

below() {
  for child in $(pgrep -P "$1"); do
    echo "$child"
    below "$child"
  done
}

known=${pid:+$pid $(below "$pid")}

# Its group and its descendants; then whatever has left both, by the variable.
signal() {
  found=1
  for target in ${pid:+-$pid} $known $(grep -lsF "$2" /proc/[0-9]*/environ | cut -d/ -f3); do
    kill -s "$1" -- "$target" && found=0
  done
  return $found
}

signal TERM "$1" || exit 0
for _ in 1 2 3 4 5 6 7 8 9 10; do
  sleep 0.1
  signal 0 "$1" || exit 0
done
signal KILL "$1"
signal KILL "$1"
