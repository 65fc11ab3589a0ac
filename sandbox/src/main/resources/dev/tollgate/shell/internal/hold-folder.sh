# Keeps a run's tmpfs alive until the server closes this input, or dies.
# Arguments: the tmpfs, and the system call filter in octal escapes.
set -e
cd "$1"
mkdir work tmp shm
printf "$2" >filter
echo 'sandbox:x:65534:65534::/work:/bin/bash' >passwd
echo 'sandbox:x:65534:' >group
echo '127.0.0.1 localhost sandbox' >hosts
echo "ready $$"
read -r _
