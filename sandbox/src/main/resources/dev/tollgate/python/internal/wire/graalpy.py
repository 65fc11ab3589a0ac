"""Adapts GraalPy to a context that has no sockets and no Java."""

import _ast
import builtins
import io
import sys

DEPS = "/python/deps"
# The bytecode is kept on the heap.
DEPS_SOURCE_BYTES = 16 << 20
NATIVE_PACKAGES = ("numpy", "pandas", "matplotlib", "scipy", "sklearn", "PIL", "polars", "pyarrow", "seaborn", "lxml")
WAY_OUT = "The graalpy engine cannot do this. Do it another way, or ask the operator for engine: cpython.\n"


def adapt_asyncio(asyncio: "ModuleType") -> None:
    """The standard event loop wakes itself through a socket pair. This one waits on an event."""
    import threading

    class Selector:
        def __init__(self) -> None:
            self.woken = threading.Event()

        def select(self, timeout: "float | None") -> tuple:
            if timeout != 0:
                self.woken.wait(timeout)
            self.woken.clear()
            return ()

    class EventLoop(asyncio.BaseEventLoop):
        def __init__(self) -> None:
            super().__init__()
            self._selector = Selector()

        def _process_events(self, events: tuple) -> None:
            pass

        def _write_to_self(self) -> None:
            self._selector.woken.set()

    asyncio.DefaultEventLoopPolicy._loop_factory = EventLoop


def adapt_zoneinfo(zoneinfo: "ModuleType") -> None:
    zoneinfo.reset_tzpath(["/usr/share/zoneinfo"])
    # Its repr names the class as the one in C does.
    zoneinfo.ZoneInfo.__name__ = "zoneinfo.ZoneInfo"


def write_files_through() -> None:
    """Scripts count on `open(path, "w").write(text)` closing the file at once, which takes reference counting."""
    buffered_open = io.open
    # The other files that are being written are flushed whenever a file is opened.
    buffered: "list[IO]" = []

    def open(
        file: object,
        mode: str = "r",
        buffering: int = -1,
        encoding: "str | None" = None,
        errors: "str | None" = None,
        newline: "str | None" = None,
        closefd: bool = True,
        opener: "Callable | None" = None,
    ) -> "IO":
        for earlier in buffered[:]:
            try:
                earlier.flush()
            except (OSError, ValueError):
                if earlier in buffered:
                    buffered.remove(earlier)
        if buffering != -1 or mode not in ("w", "wt", "wb", "a", "at", "ab", "x", "xt", "xb"):
            opened = buffered_open(file, mode, buffering, encoding, errors, newline, closefd, opener)
            if buffering != 0 and opened.writable():
                buffered.append(opened)
            return opened
        if "b" in mode:
            return buffered_open(file, mode, 0, encoding, errors, newline, closefd, opener)
        raw = buffered_open(file, mode[0] + "b", 0, closefd=closefd, opener=opener)
        text = io.TextIOWrapper(raw, encoding, errors, newline, write_through=True)
        text.mode = mode
        return text

    # Like a built-in function, this does not become a method when a class holds it.
    builtins.open = io.open = staticmethod(open)


def compile_deps() -> "Iterator[bool]":
    """Compiles the installed packages a file at a time, without running them, for all of the worker's interpreters."""
    import os

    done = os.path.join(sys.pycache_prefix, "deps-compiled")
    if not os.path.isdir(DEPS) or os.path.exists(done):
        return
    import importlib.util
    import py_compile

    room = DEPS_SOURCE_BYTES
    for folder, subfolders, files in os.walk(DEPS):
        subfolders[:] = [name for name in subfolders if name != "tests"]
        for path in (os.path.join(folder, name) for name in files if name.endswith(".py")):
            room -= os.path.getsize(path)
            if room > 0 and not os.path.exists(importlib.util.cache_from_source(path)):
                py_compile.compile(path, quiet=2)
            yield True
    open(done, "w").close()


def lift_to_function(statements: list, name: str) -> None:
    """Rewrites what only a module may hold, so that it does the same in a function whose names are all global."""
    import ast

    for index, node in enumerate(statements):
        if isinstance(node, ast.AnnAssign):
            node.simple = 0
        elif isinstance(node, ast.ImportFrom) and node.names[0].name == "*":
            call = ast.parse(f"exec({ast.unparse(node)!r}, globals())", name).body[0]
            statements[index] = ast.increment_lineno(call, node.lineno - 1)
        elif not isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)):
            for field in ("body", "orelse", "finalbody", "handlers", "cases"):
                lift_to_function(getattr(node, field, []), name)


def check_as_function(source: str, name: str) -> None:
    """Raises the syntax errors that the script has as the body of a coroutine."""
    lines = [" " + line.replace("import *", "import _") for line in source.split("\n")]
    try:
        compile("\n".join(["async def _():", *lines]).replace("__future__", "__future_x"), name, "exec", dont_inherit=True)
    except SyntaxError as error:
        line = error.lineno - 1
        raise SyntaxError(error.msg, (name, line, None, source.split("\n")[line - 1])) from None


def awaits_at_top_level(node: _ast.AST) -> bool:
    import ast

    if isinstance(node, (ast.Await, ast.AsyncFor, ast.AsyncWith)) or getattr(node, "is_async", False):
        return True
    if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)):
        return False
    return any(map(awaits_at_top_level, ast.iter_child_nodes(node)))


class GraalPyRunner(Runner):
    """GraalPy cannot compile a top-level await. It also loses errors and positions in a syntax tree, so it gets text."""

    def __init__(self, ask: "Callable[[str], str]") -> None:
        super().__init__(ask)
        self.from_tree: "set[str]" = set()
        self.compiling = compile_deps()

    def preload_next(self) -> bool:
        return super().preload_next() or next(self.compiling, False)

    def way_out(self, error: BaseException) -> str:
        if isinstance(error, ModuleNotFoundError) and error.name in NATIVE_PACKAGES:
            return f"The graalpy engine has no native packages. For {error.name}, ask the operator for engine: cpython.\n"
        text = str(error)
        if isinstance(error, OSError):
            lacking = "not supported" in text
        else:
            # A script's own NotImplementedError is raised in a frame of its own.
            lacking = isinstance(error, (SystemError, NotImplementedError)) and not self.raised_by_script(error)
            lacking = lacking or any(words in text for words in ("POSIX backend", "index-sized integer", "to Java int", "to C long"))
        return WAY_OUT if lacking and "engine: cpython" not in text else ""

    def raised_by_script(self, error: BaseException) -> bool:
        import traceback

        return any((frame.line or "").count("raise ") and self.shows(frame) for frame in traceback.extract_tb(error.__traceback__)[-1:])

    def execute(self, source: str, name: str, tree: _ast.Module, has_value: bool) -> object:
        Mending.prepare_for(source)
        if ("await" in source or "async" in source) and awaits_at_top_level(tree):
            check_as_function(source, name)
            return self.complete(self.as_function(name, tree, has_value)())
        if not has_value:
            return exec(compile(source, name, "exec", dont_inherit=True), vars(self.main))
        last, lines = tree.body[-1], source.split("\n")
        row = last.lineno - 1
        # Only another statement on the same line can come first. Blanks take its place, to keep the columns.
        before = lines[row][: last.col_offset]
        body = "\n".join([*lines[:row], before])
        text = "\n".join([lines[row][len(before) :], *lines[row + 1 :]])
        if before or isinstance(last.value, _ast.Tuple):
            text = "(" + " " * (len(before) - 1) + text + "\n)"
        try:
            parts = [compile(part, name, mode, dont_inherit=True) for part, mode in ((body, "exec"), ("\n" * row + text, "eval"))]
        except SyntaxError:
            compile(source, name, "exec", dont_inherit=True)
            parts = None
        if parts is None:
            return super().execute(source, name, tree, has_value)
        return [eval(part, vars(self.main)) for part in parts][-1]

    def shows(self, frame: "FrameSummary") -> bool:
        # The end of a `with` that was compiled from a tree has this made-up position.
        made_up = (frame.lineno, frame.end_lineno, frame.colno, frame.end_colno) == (1, 1, 0, 1)
        return super().shows(frame) and not (made_up and frame.filename in self.from_tree)

    def as_function(self, name: str, tree: _ast.Module, has_value: bool) -> "Callable":
        import ast

        self.from_tree.add(name)
        futures = [node for node in tree.body if isinstance(node, ast.ImportFrom) and node.module == "__future__"]
        statements = [node for node in tree.body if node not in futures]
        if has_value:
            statements[-1] = ast.copy_location(ast.Return(statements[-1].value), statements[-1])
        lift_to_function(statements, name)
        function = ast.parse("async def _(): pass", name).body[0]
        function.name, function.body = "<module>", statements
        module = ast.Module([*futures, function], [])

        def define() -> "Callable":
            defined: "dict[str, Callable]" = {}
            exec(compile(module, name, "exec", dont_inherit=True), vars(self.main), defined)
            return defined["<module>"]

        code = define().__code__
        if names := [*code.co_varnames, *code.co_cellvars]:
            statements.insert(0, ast.copy_location(ast.Global(names), function))
        return define()


def prepare(ask: "Callable[[str], str]", host: "Callable") -> Runner:
    start_mending(host)
    sys.meta_path.insert(0, AfterImport({"asyncio": adapt_asyncio, "zoneinfo": adapt_zoneinfo}))
    write_files_through()
    # The context denies what these offer. Without them, the refusal is a plain ImportError.
    sys.modules.update(java=None, jarray=None)
    sys.path.append(DEPS)
    return GraalPyRunner(ask)
