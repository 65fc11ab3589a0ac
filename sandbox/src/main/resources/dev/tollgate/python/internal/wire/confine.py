"""Puts a forked CPython under the limits that the kernel enforces, for good."""

import ctypes
import errno
import mmap
import os
import resource
import struct

# The audit architecture, and the column of syscalls.txt.
ARCHITECTURES = {"x86_64": (0xC000003E, 2), "aarch64": (0xC00000B7, 3)}
LOAD, AND, IF_EQUAL, RETURN = 0x20, 0x54, 0x15, 0x06
ALLOW, FAIL_WITH, KILL = 0x7FFF0000, 0x00050000, 0x80000000
PR_SET_SECCOMP, PR_SET_NO_NEW_PRIVS, SECCOMP_MODE_FILTER = 22, 38, 2
CLONE_THREAD = 0x10000
OPEN_FILES = 256

libc = ctypes.CDLL(None, use_errno=True)


def step(code: int, operand: int, skip_if_true: int = 0, skip_if_false: int = 0) -> bytes:
    return struct.pack("HBBI", code, skip_if_true, skip_if_false, operand)


def by_argument(index: int, mask: int, values: "tuple[int, ...]", if_among: int, otherwise: int) -> "list[bytes]":
    tests = [step(IF_EQUAL, value, len(values) - position) for position, value in enumerate(values)]
    return [step(LOAD, 16 + 8 * index), step(AND, mask), *tests, step(RETURN, otherwise), step(RETURN, if_among)]


def system_call_filter(table: str) -> bytes:
    machine = os.uname().machine
    if machine not in ARCHITECTURES or struct.calcsize("P") != 8:
        raise SystemExit(f"There is no system call filter for this Python on {machine}; only for 64-bit x86 and Arm.")
    architecture, column = ARCHITECTURES[machine]
    refuse, whole = FAIL_WITH | errno.EPERM, 0xFFFFFFFF
    rules = {
        "allow": [step(RETURN, ALLOW)],
        "refuse": [step(RETURN, refuse)],
        "unsupported": [step(RETURN, FAIL_WITH | errno.ENOTSUP)],
        # A server that runs as root owns the host's /dev/null, whose mode must stay as it is.
        "pretend": [step(RETURN, FAIL_WITH | 0)],
        "own_process": by_argument(0, whole, (os.getpid(),), ALLOW, refuse),
        "own_limits": by_argument(0, whole, (0,), ALLOW, refuse),
        "threads": by_argument(0, CLONE_THREAD, (CLONE_THREAD,), ALLOW, refuse),
        # A datagram socket could write to a socket file in a mounted folder.
        "stream_pair": by_argument(1, 0xF, (1,), ALLOW, refuse),
        # Shared anonymous pages outlive their mapping, and so escape the memory limit.
        "private_memory": by_argument(3, 0x21, (0x21,), refuse, ALLOW),
        # Flags, duplicates and locks, but nothing that signals another process or grows a pipe.
        "plain_fcntl": by_argument(1, whole, (0, 1, 2, 3, 4, 5, 6, 7, 1030), ALLOW, FAIL_WITH | errno.EINVAL),
        # FIONREAD, FIONBIO, FIONCLEX and FIOCLEX.
        "plain_ioctl": by_argument(1, whole, (0x541B, 0x5421, 0x5450, 0x5451), ALLOW, FAIL_WITH | errno.ENOTTY),
    }
    program = [step(LOAD, 4), step(IF_EQUAL, architecture, 1), step(RETURN, KILL), step(LOAD, 0)]
    for row in (line.split() for line in table.splitlines() if not line.startswith("#")):
        if row[column] != "-":
            rule = rules[row[1]]
            program += [step(IF_EQUAL, int(row[column]), 0, len(rule)), *rule]
    return b"".join([*program, step(RETURN, FAIL_WITH | errno.ENOSYS)])


def address_space_in_use() -> int:
    """Found by trying limits, as the sandbox has no /proc."""
    original = resource.getrlimit(resource.RLIMIT_AS)
    low, high = 0, 1 << 40 if original[1] == resource.RLIM_INFINITY else original[1]
    while high - low > 1 << 20:
        middle = (low + high) // 2
        try:
            resource.setrlimit(resource.RLIMIT_AS, (middle, original[1]))
            mmap.mmap(-1, 4096, flags=mmap.MAP_PRIVATE).close()
            high = middle
        except (OSError, MemoryError):
            low = middle
        resource.setrlimit(resource.RLIMIT_AS, original)
    return high


def lower_limit(kind: int, value: int) -> None:
    hard = resource.getrlimit(kind)[1]
    value = value if hard == resource.RLIM_INFINITY else min(value, hard)
    resource.setrlimit(kind, (value, value))


def confine(settings: dict) -> None:
    program = system_call_filter(settings["syscalls"])
    lower_limit(resource.RLIMIT_CORE, 0)
    lower_limit(resource.RLIMIT_NOFILE, OPEN_FILES)
    # Older kernels count all of the user's threads on the host. The margin is for the supervisors.
    if tuple(int(part) for part in os.uname().release.replace("-", ".").split(".")[:2]) >= (5, 14):
        lower_limit(resource.RLIMIT_NPROC, settings["threads"] + 14)
    lower_limit(resource.RLIMIT_AS, address_space_in_use() + settings["memory"])
    steps = ctypes.create_string_buffer(program, len(program))
    header = struct.pack("HP", len(program) // 8, ctypes.addressof(steps))
    word = ctypes.c_ulong
    if libc.prctl(PR_SET_NO_NEW_PRIVS, word(1), word(0), word(0), word(0)) or libc.prctl(
        PR_SET_SECCOMP, word(SECCOMP_MODE_FILTER), header, word(0), word(0)
    ):
        raise SystemExit("The kernel refused the system call filter: " + os.strerror(ctypes.get_errno()))
