"""The forked CPython that runs a script. It talks to its supervisor in frames, over one socket."""

import _thread
import base64
import io
import os
import struct
import sys

HEADER = struct.Struct(">cI")
CHUNK = 1 << 16
THREAD_STACK = 2 << 20
OUT_OF_MEMORY = 213
SCALED = b"~"


def frame(kind: bytes, payload: bytes = b"") -> bytes:
    return HEADER.pack(kind, len(payload)) + payload


def write_all(descriptor: int, data: bytes) -> None:
    rest = memoryview(data)
    while rest:
        rest = rest[os.write(descriptor, rest) :]


def read_exactly(descriptor: int, length: int) -> bytes:
    """Never reads ahead: what follows may be meant for another process."""
    data = bytearray()
    while len(data) < length:
        data += os.read(descriptor, min(length - len(data), CHUNK)) or os._exit(1)
    return bytes(data)


def read_frame(descriptor: int) -> "tuple[bytes, bytes]":
    kind, length = HEADER.unpack(read_exactly(descriptor, HEADER.size))
    return kind, read_exactly(descriptor, length)


class Channel:
    def __init__(self, descriptor: int) -> None:
        self.descriptor = descriptor
        self.sending = _thread.RLock()

    def send(self, kind: bytes, payload: bytes) -> None:
        with self.sending:
            write_all(self.descriptor, frame(kind, payload))

    def ask(self, request: str) -> str:
        self.send(b"C", request.encode())
        return read_frame(self.descriptor)[1].decode()


class Stream(io.RawIOBase):
    """Standard output or error as frames, so that the two keep their order."""

    def __init__(self, channel: Channel, kind: bytes, number: int) -> None:
        self.channel, self.kind, self.number = channel, kind, number

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self.number

    def write(self, data: bytes) -> int:
        data = bytes(data)
        for start in range(0, len(data), CHUNK):
            self.channel.send(self.kind, data[start : start + CHUNK])
        return len(data)


def serve_scripts(descriptor: int) -> None:
    channel = Channel(descriptor)
    for name, kind, number in (("stdout", b"O", 1), ("stderr", b"E", 2)):
        text = io.TextIOWrapper(Stream(channel, kind, number), "utf-8", "backslashreplace", write_through=True)
        setattr(sys, name, text)
        setattr(sys, f"__{name}__", text)

    figures = Figures(lambda png, scaled: channel.send(b"I", (SCALED if scaled else b"") + base64.b64encode(png)))

    def adapt_pyplot(pyplot: "ModuleType") -> None:
        # pyplot sets attributes on this, which a bound method does not take.
        pyplot.show = lambda *positional, **named: figures.show(*positional, **named)

    adapters = {"matplotlib.pyplot": adapt_pyplot, "pandas": show_whole_tables}
    for name in [name for name in adapters if name in sys.modules]:
        adapters.pop(name)(sys.modules[name])
    sys.meta_path.insert(0, AfterImport(adapters))
    if "numpy.random" in sys.modules:
        sys.modules["numpy.random"].seed()  # Unlike `random`, it is not seeded anew by a fork.
    _thread.stack_size(THREAD_STACK)
    runner = Runner(channel.ask, figures)
    try:
        while True:
            channel.send(b"D", runner.run(read_frame(descriptor)[1].decode()).encode())
    except MemoryError:
        os._exit(OUT_OF_MEMORY)
