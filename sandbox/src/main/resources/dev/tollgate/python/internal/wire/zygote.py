"""The first process in the sandbox. For each interpreter it forks a supervisor, which forks the interpreter.

The zygote never reads a request, so no fork inherits an earlier call's data. Only the supervisor holds the server's
pipes, so a script can neither read a later request nor claim to be a fresh interpreter.

Some supervisors are forked ahead. Each waits for a byte from the one before, which comes when that one's interpreter can
run no more and the scratch folder is empty.
"""

import gc
import json
import os
import select
import shutil
import signal
import socket
import sys

HEAVY_MODULES = ("numpy", "pandas", "matplotlib.pyplot")
QUIET_SECONDS = 0.2
WATCH_SECONDS = 0.05
FORKS_AHEAD = 3
SCRIPT_FRAMES = (b"O", b"E", b"C", b"I", b"D")


def fork(work: "Callable[[], None]") -> int:
    pid = os.fork()
    if pid == 0:
        try:
            work()
            os._exit(0)
        except BaseException as problem:
            os.write(2, f"{problem}\n".encode())
        finally:
            os._exit(1)
    return pid


def wipe_scratch() -> None:
    for entry in os.scandir("/tmp"):
        if entry.is_dir(follow_symlinks=False):
            shutil.rmtree(entry.path)
        else:
            os.unlink(entry.path)
    os.utime("/tmp")


class Supervisor:
    """Passes frames between the server and one interpreter, and never waits for the interpreter."""

    def __init__(self, settings: dict, turn: int, next_turn: int) -> None:
        self.settings, self.turn, self.next_turn = settings, turn, next_turn
        self.channel, theirs = (end.detach() for end in socket.socketpair())
        self.raw_output, raw_input = os.pipe()

        def become_interpreter() -> None:
            os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
            os.dup2(raw_input, 1)
            os.dup2(raw_input, 2)
            for descriptor in (self.channel, self.raw_output, raw_input, turn, next_turn):
                os.close(descriptor)
            confine(settings)
            serve_scripts(theirs)

        self.pid = fork(become_interpreter)
        os.close(theirs)
        os.set_blocking(self.channel, False)
        self.incoming, self.outgoing = bytearray(), bytearray()
        self.running = False

    def serve(self) -> None:
        read_exactly(self.turn, 1)
        while True:
            sources = [0, self.channel, self.raw_output] if self.pid else [0]
            targets = [self.channel] if self.pid and self.outgoing else []
            readable, writable, _ = select.select(sources, targets, [], WATCH_SECONDS if self.running else None)
            if 0 in readable:
                kind, payload = read_frame(0)
                if kind == b"Z":
                    break
                self.take_order(kind, payload)
            if self.raw_output in readable:
                write_all(1, frame(b"O", os.read(self.raw_output, CHUNK)))
            try:
                if writable:
                    del self.outgoing[: os.write(self.channel, self.outgoing)]
                if self.channel in readable:
                    self.relay()
            except ConnectionError:
                self.report_end("")
            if self.running:
                usage = os.statvfs("/tmp")
                if usage.f_files - usage.f_ffree > self.settings["files"] + 1:
                    self.report_end("scratch")
        # Freeing a process takes milliseconds, which the next call need not wait for once this one is at rest.
        if self.pid and not self.running:
            os.kill(self.pid, signal.SIGSTOP)
            if not os.WIFSTOPPED(os.waitpid(self.pid, os.WUNTRACED)[1]):
                self.pid = 0
            else:
                os.kill(self.pid, signal.SIGKILL)
        else:
            self.stop()
        wipe_scratch()
        usage = os.statvfs("/tmp")
        if usage.f_bfree < usage.f_blocks or usage.f_files - usage.f_ffree > 1:
            self.stop()  # It still holds files open, and their room.
        os.write(self.next_turn, b".")
        self.stop()

    def take_order(self, kind: bytes, payload: bytes) -> None:
        if kind == b"R":
            write_all(1, frame(b"S"))
            if not self.pid:
                return self.report_end("")
            os.kill(self.pid, signal.SIGCONT)
            self.running = True
        self.outgoing += frame(kind, payload)

    def relay(self) -> None:
        data = os.read(self.channel, CHUNK)
        if not data:
            return self.report_end("")
        self.incoming += data
        while len(self.incoming) >= HEADER.size:
            kind, length = HEADER.unpack_from(self.incoming)
            if kind not in SCRIPT_FRAMES or length > self.settings["frame"]:
                return self.report_end("")
            end = HEADER.size + length
            if len(self.incoming) < end:
                return
            if kind == b"D":
                # An interpreter that is kept gets no processor time between calls.
                os.kill(self.pid, signal.SIGSTOP)
                self.running = False
            write_all(1, self.incoming[:end])
            del self.incoming[:end]

    def stop(self) -> int:
        if not self.pid:
            return 0
        os.kill(self.pid, signal.SIGKILL)
        status = os.waitpid(self.pid, 0)[1]
        self.pid, self.running = 0, False
        return os.waitstatus_to_exitcode(status)

    def report_end(self, limit: str) -> None:
        write_all(1, frame(b"G", ("memory" if self.stop() == OUT_OF_MEMORY else limit).encode()))


def preload(name: str) -> None:
    try:
        __import__(name)
    except Exception:
        pass  # It is not installed, or is broken: a script that imports it will be told.


def main() -> None:
    settings = json.loads(sys.argv[1])
    if settings["probe"]:
        return confine(settings)
    # A library that prints as it loads must not write among the frames.
    sys.stdout = sys.stderr
    sys.path.insert(0, "/python/deps")
    for name in COMMON_MODULES:
        preload(name)
    write_all(1, frame(b"Y"))
    heavy = list(HEAVY_MODULES)
    turn, first = os.pipe()
    os.write(first, b".")
    os.close(first)
    forks = 0
    while True:
        # Only while no script runs: these imports read the scratch folder.
        while heavy and not select.select([0], [], [], QUIET_SECONDS)[0]:
            preload(heavy.pop(0))
            wipe_scratch()
        gc.freeze()
        while forks < (1 if heavy else 1 + FORKS_AHEAD):
            later, next_turn = os.pipe()
            fork(lambda: os.close(later) or Supervisor(settings, turn, next_turn).serve())
            os.close(turn)
            os.close(next_turn)
            turn, forks = later, forks + 1
        if os.wait()[1] != 0:
            os._exit(1)
        forks -= 1


main()
