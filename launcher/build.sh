# Sourced by the launcher in a source tree. Sets `lib` to the jars of a build of the sources as they are now.
# Each build gets a folder of its own under .build, so that none changes the jars under a running server.

builds=$root/.build
modules="testkit core toolsets/hook toolsets/sql toolsets/semantic toolsets/context toolsets/web toolsets/mcp toolsets/http toolsets/all sandbox server"

sources() {
  echo pom.xml bom/pom.xml .mvn
  for module in $modules; do
    echo "$module/pom.xml" "$module/src/main"
  done
}

is_current() {
  [ -f "$builds/current" ] && read -r build <"$builds/current" && [ -d "$builds/$build/lib" ] &&
    [ -z "$(cd "$root" && find $(sources) -newer "$builds/$build/started" -print -quit)" ]
}

# A link is made atomically, and names the process that holds the lock.
lock() {
  told=
  until ln -s $$ "$builds/lock" 2>/dev/null; do
    holder=$(readlink "$builds/lock") || continue
    if ! kill -0 "$holder" 2>/dev/null && [ "$(readlink "$builds/lock")" = "$holder" ]; then
      rm -f "$builds/lock"
    else
      [ -n "$told" ] || echo "tollgate: waiting for the build that process $holder started..." >&2
      told=yes
      sleep 1
    fi
  done
}

run_build() {
  command -v mvn >/dev/null || fail "building needs Maven. Install it, or use a release archive."
  echo "tollgate: building; the first time, Maven downloads the libraries..." >&2
  work=$(mktemp -d "$builds/build.XXXXXX")
  : >"$work/started"
  mkdir "$work/tree"
  (cd "$root" && tar cf - $(sources)) | (cd "$work/tree" && tar xf -)
  (cd "$work/tree" && JAVA_HOME=$jdk mvn -B -Dquick -Dmaven.test.skip package </dev/null 2>&1 && : >"$work/built") |
    tee "$builds/log" | while IFS= read -r line; do
      case $line in
        '[INFO] Building '*/*']') set -f -- $line && echo "tollgate:   $3" >&2 ;;
      esac
    done
  if [ ! -f "$work/built" ]; then
    rm -rf "$work"
    grep '^\[ERROR\]' "$builds/log" | head -n 15 >&2
    fail "the build failed. Its whole log is in $builds/log"
  fi
  mv "$work/tree/server/target/lib" "$work/lib"
  rm -rf "$work/tree"
  build=${work##*/}
  echo "$build" >"$builds/next"
  mv "$builds/next" "$builds/current"
  remove_unused_builds
}

remove_unused_builds() {
  running=$(ps -A -ww -o args= 2>/dev/null) || return 0
  for old in "$builds"/build.*; do
    case "$running $work" in
      *"${old##*/}"*) ;;
      *) rm -rf "$old" ;;
    esac
  done
}

if ! is_current; then
  mkdir -p "$builds" 2>/dev/null && [ -w "$builds" ] || fail "cannot build, as $root is read-only. Use a release archive."
  lock
  trap 'rm -f "$builds/lock"' EXIT
  trap 'exit 130' INT TERM HUP
  is_current || run_build
  rm -f "$builds/lock"
  trap - EXIT INT TERM HUP
fi
lib=$builds/$build/lib
