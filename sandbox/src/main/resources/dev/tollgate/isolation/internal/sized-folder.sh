# Arguments: the options of a tmpfs, where to mount it, and the command to run then.
/bin/mount -n -t tmpfs -o "nosuid,nodev,mode=755,$1" tmpfs "$2" || exit
shift 2
exec "$@"
