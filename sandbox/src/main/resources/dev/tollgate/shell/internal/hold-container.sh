# A container's first process. Each line of input ends all commands, with no new process needed; the end of input ends
# the container. The loop is a child, so that this shell waits, and reaps orphans.
echo "ready $$"
(
  while read -r _; do
    kill -9 -1 2>/dev/null
    echo swept
  done
)
exit 0
