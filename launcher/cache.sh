# Sourced by the launcher. Sets `cache_option` to the JVM's start-up cache for this JDK and these jars, and has a
# missing or damaged one made in the background. The JVM could check the cache itself, but takes ten times as long as cksum.

if [ "$major" -ge 25 ]; then
  use_cache=-XX:AOTCache=
  make_cache=-XX:AOTCacheOutput=
  # Cached machine code would tie the cache to this processor, and a home folder may be shared.
  options="$options -XX:+UnlockDiagnosticVMOptions -XX:-AOTAdapterCaching"
else
  use_cache=-XX:SharedArchiveFile=
  make_cache=-XX:ArchiveClassesAtExit=
fi

if [ -d "$root/lib" ]; then
  caches=${TOLLGATE_HOME:-${HOME:-/nonexistent}/.tollgate}/cache/jvm
else
  caches=${lib%/lib}/jvm
fi

# The draft is also the lock. One that a killed or failed run left behind is taken over after an hour.
train() {
  umask 077
  mkdir -p "$caches" || return 0
  find "$caches" -name '*.draft' -mmin +60 -prune -exec rm -rf {} +
  mkdir "$cache.draft" || return 0
  set -f
  nice -n "$1" "$jdk/bin/java" $options ${TOLLGATE_JAVA_OPTS:-} "$make_cache$cache.draft/classes" -cp "$classpath" \
    dev.tollgate.server.internal.cli.StartupTraining "$cache.draft" || return 0
  set +f
  cksum <"$cache.draft/classes" >"$cache.draft/made" || return 0
  rm -rf "$cache"
  mv "$cache.draft" "$cache"
  ls -td "$caches"/*[0-9] | tail -n +4 | while IFS= read -r old; do rm -rf "$old"; done
}

is_sound() {
  [ -s "$cache/classes" ] && read -r sum <"$cache/made" && [ "$(cksum <"$cache/classes")" = "$sum" ]
}

# The JVM refuses a cache whose jars have other times than in training, and npm gives files the time of their install.
has_trained_times() {
  read -r seconds stamp <"$cache/time" &&
    { [ "$(date -r "$lib/${jars##* }" +%s)" = "$seconds" ] ||
      (LC_ALL=C && TZ=UTC0 touch -c -t "$stamp" "$lib"/*.jar); }
}

# A bundle's own cache fits its jars and the default options.
fits_bundle() {
  [ "$jdk" = "$root/jdk" ] && [ -z "${TOLLGATE_JAVA_OPTS:-}" ] && read -r jars <"$cache/jars" &&
    [ "$(LC_ALL=C && cd "$lib" && echo *.jar)" = "$jars" ] && has_trained_times && is_sound
}

cache=$root/cache
if fits_bundle 2>/dev/null; then
  # With over 64 GB of memory, the JVM would choose wider pointers than the cache has.
  options="$options -XX:+UseCompressedOops"
  cache_option=$use_cache$cache/classes
  return 0
fi

identity=$({ echo "$options ${TOLLGATE_JAVA_OPTS:-}"; ls -lnL "$jdk/lib/modules" "$lib"/*.jar; } | cksum)
cache=$caches/$release-${identity%% *}
cache_option=-Xshare:auto
if ! is_sound 2>/dev/null; then
  case " $* " in
    *" check "*)
      echo "tollgate: making the start-up cache..." >&2
      (train 0) </dev/null >/dev/null 2>&1 || true
      ;;
    *" stdio "* | *" streamable-http"* | *" example "* | *" call "* | *" tools "*)
      # Twice removed, so that it is no child of the server, and holds none of the client's pipes.
      ( (trap '' HUP && train 19) </dev/null >/dev/null 2>&1 &)
      ;;
  esac
else
  cache_option=$use_cache$cache/classes
fi
