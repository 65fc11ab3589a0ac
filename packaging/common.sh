# Sourced by the packaging scripts, with `root` set. Sets `version`, and `platform` as Node.js names this machine.

fail() {
  echo "packaging: $*" >&2
  exit 2
}

version=$(sed -n 's|^  <version>\(.*\)</version>|\1|p' "$root/pom.xml")

case $(uname -sm) in
  'Linux x86_64') platform=linux-x64 ;;
  'Linux aarch64') platform=linux-arm64 ;;
  'Darwin x86_64') platform=darwin-x64 ;;
  'Darwin arm64') platform=darwin-arm64 ;;
  *) fail "there is no bundle for $(uname -sm), only for Linux and macOS on x64 and arm64. Use the archive of mvn package." ;;
esac
