# Root is exempt from the limit on processes, and owns the host's devices, so the sandbox belongs to nobody.
# The pipes go with it, or /dev/stdout could not be opened. Arguments: setpriv, and the command.
chown 65534 "/proc/$$/fd/1" "/proc/$$/fd/2" || exit
setpriv=$1
shift
exec "$setpriv" --reuid 65534 --regid 65534 --clear-groups -- "$@"
