"""Runs scripts inside an interpreter. A script can tamper with all of this, so no boundary rests on it."""

import _ast
import _thread
import builtins
import json
import sys

# The most used come first, as a worker stops when a script arrives. Large ones follow their parts, to keep steps short.
COMMON_MODULES = (
    "math collections itertools functools datetime decimal random statistics typing inspect dataclasses "
    "csv string textwrap pathlib hashlib base64 traceback logging concurrent.futures socket ssl subprocess asyncio"
).split()
CO_COROUTINE = 0x80
NO_SPACE = 28
MAX_ERROR = 40_000


class ToolError(Exception):
    """A tool refused the call or failed. `code` says why."""

    __module__ = "builtins"

    def __init__(self, message: str = "", code: str = "tool_failed") -> None:
        super().__init__(message)
        self.code = code


class ThreadLimitError(RuntimeError):
    __module__ = "builtins"


class AfterImport:
    """Calls a function with a module once it is imported, so that adapting it costs nothing until then."""

    def __init__(self, actions: "dict[str, Callable]") -> None:
        self.actions = actions

    def find_spec(self, name: str, path: object = None, target: object = None) -> "ModuleSpec | None":
        action = self.actions.get(name)
        spec = action and sys.modules["_frozen_importlib_external"].PathFinder.find_spec(name, path)
        if spec:
            load = spec.loader.exec_module

            def load_and_adapt(module: "ModuleType") -> None:
                load(module)
                action(module)

            spec.loader.exec_module = load_and_adapt
        return spec


def tools_module(signatures: "dict[str, list[str]]", ask: "Callable[[str], str]", max_bytes: int) -> "ModuleType":
    module = type(sys)("tools", "The server's tools, as functions.")
    one_at_a_time = _thread.allocate_lock()

    def bind(name: str, parameters: "list[str]") -> "Callable":
        def call(*positional: object, **named: object) -> object:
            if len(positional) > len(parameters) or any(key in named for key in parameters[: len(positional)]):
                raise TypeError(f"tools.{name}() takes these arguments, once each: {', '.join(parameters)}")
            # None stands for an argument that is left out, as the signatures show it.
            arguments = {key: value for key, value in (*zip(parameters, positional), *named.items()) if value is not None}
            request = json.dumps({"tool": name, "arguments": plain(arguments)})
            if len(request) > max_bytes:
                raise ToolError(f"The arguments are larger than the limit of {max_bytes} bytes.", "invalid_arguments")
            with one_at_a_time:
                answer = json.loads(ask(request))
            if "code" in answer:
                raise ToolError(answer["message"], answer["code"])
            return answer["value"]

        call.__name__ = call.__qualname__ = name
        return call

    def missing(name: str) -> None:
        raise AttributeError(f"Scripts cannot call {name!r}. They can call: {', '.join(signatures)}.")

    vars(module).update({name: bind(name, parameters) for name, parameters in signatures.items()})
    vars(module).update(ToolError=ToolError, __getattr__=missing)
    return module


def limit_behind(error: BaseException) -> str:
    if isinstance(error, MemoryError):
        return "recursion" if "too complex" in str(error) else "memory"
    if isinstance(error, OverflowError) and "index-sized integer" in str(error):
        return "memory"
    if isinstance(error, RecursionError) or (isinstance(error, SyntaxError) and "too many" in str(error.msg)):
        return "recursion"
    if isinstance(error, OSError) and (error.errno == NO_SPACE or "out of disk space" in str(error) or "No space left" in str(error)):
        return "scratch"
    return "threads" if isinstance(error, ThreadLimitError) else ""


def leave(code: object = None) -> None:
    raise SystemExit(code)


class Runner:
    def __init__(self, ask: "Callable[[str], str]", figures: "Figures | None" = None) -> None:
        self.ask = ask
        self.figures = figures
        self.to_preload = COMMON_MODULES[::-1]
        self.sources: "dict[str, str]" = {}
        self.main = type(sys)("__main__")
        self.loop = None
        self.reserve = bytes(2 << 20)  # Given up after an error, so that a MemoryError can be reported.
        self.max_threads = 0
        self.threads: "set[object]" = set()
        builtins.exit = builtins.quit = leave
        builtins.display = display
        sys.argv = ["main.py"]
        self.count_threads()

    def preload_next(self) -> bool:
        if self.to_preload:
            __import__(self.to_preload.pop())
        return bool(self.to_preload)

    def count_threads(self) -> None:
        def counted(start: "Callable") -> "Callable":
            def start_counted(function: "Callable", *arguments: object, **options: object) -> object:
                if len(self.threads) >= self.max_threads:
                    raise ThreadLimitError("can't start new thread")
                token = object()

                def run_counted(*positional: object, **named: object) -> None:
                    try:
                        function(*positional, **named)
                    finally:
                        self.threads.discard(token)

                self.threads.add(token)
                try:
                    return start(run_counted, *arguments, **options)
                except BaseException:
                    self.threads.discard(token)
                    raise

            return start_counted

        for name in ("start_new_thread", "start_joinable_thread"):
            for module, attribute in ((_thread, name), (sys.modules.get("threading"), "_" + name)):
                if hasattr(module, attribute):
                    setattr(module, attribute, counted(getattr(module, attribute)))

    def run(self, text: str) -> str:
        request = json.loads(text)
        self.max_threads = request.get("max_threads", 0)
        sys.dont_write_bytecode = True
        if self.figures:
            self.figures.begin(request["max_image_bytes"], request["max_images"])
        if not self.sources:
            sys.path.append("/tmp")
            sys.modules["__main__"] = self.main
            if request.get("tools"):
                sys.modules["tools"] = builtins.tools = tools_module(request["tools"], self.ask, request["max_arguments"])
                builtins.ToolError = ToolError
        vars(self.main).update(request.get("globals", {}), __name__="__main__")
        try:
            try:
                value = self.evaluate(request["code"])
            except SystemExit as stop:
                if stop.code not in (None, 0):
                    raise
                value = None
            self.join_threads()
            if self.figures:
                self.figures.finish()
            rendered = render(value, request.get("strict", False))
            report = {"value": rendered and rendered[: request.get("max_output", 100) + 1]}
        except BaseException as error:
            self.reserve = b""
            report = {"limit": limit_behind(error), "error": self.describe(error)}
        for stream in (sys.stdout, sys.stderr):
            try:
                stream.flush()
            except Exception:
                pass  # The script closed or replaced it.
        threading = sys.modules.get("threading")
        report["busy"] = bool(threading and threading.active_count() > 1 and self.threads)
        return json.dumps(report)

    def evaluate(self, source: str) -> object:
        source = source.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
        if source.lstrip("\n")[:1] in (" ", "\t"):
            import textwrap

            source = textwrap.dedent(source)
        # Functions of an earlier call keep their own file name, and so their own lines.
        name = f"main_{len(self.sources) + 1}.py" if self.sources else "main.py"
        self.sources[name] = source
        if "linecache" in sys.modules or "inspect" in source or "traceback" in source:
            self.publish_sources()
        if "IPython" in source:
            supply_ipython()
        tree = compile(source, name, "exec", _ast.PyCF_ONLY_AST, dont_inherit=True)
        has_value = bool(tree.body) and isinstance(tree.body[-1], _ast.Expr) and not source.rstrip().endswith(";")
        return self.execute(source, name, tree, has_value)

    def execute(self, source: str, name: str, tree: _ast.Module, has_value: bool) -> object:
        flags = _ast.PyCF_ALLOW_TOP_LEVEL_AWAIT
        last = [(_ast.Expression(tree.body.pop().value), "eval")] if has_value else []
        parts = [compile(part, name, mode, flags, dont_inherit=True) for part, mode in [(tree, "exec"), *last]]
        namespace = vars(self.main)
        if not any(part.co_flags & CO_COROUTINE for part in parts):
            return [eval(part, namespace) for part in parts][-1]

        async def evaluate_parts() -> object:
            for part in parts:
                value = eval(part, namespace)
                if part.co_flags & CO_COROUTINE:
                    value = await value
            return value

        return self.complete(evaluate_parts())

    def complete(self, coroutine: "Coroutine") -> object:
        import asyncio

        if self.loop is None or self.loop.is_closed():
            self.loop = asyncio.new_event_loop()
        return self.loop.run_until_complete(coroutine)

    def join_threads(self) -> None:
        """Waits as Python does at exit: for executors' queued work, and for threads that are not daemons."""
        if not self.threads or "threading" not in sys.modules:
            return
        threading = sys.modules["threading"]
        executors = sys.modules.get("concurrent.futures.thread")
        if executors:
            if self.loop:
                self.loop._default_executor = None
            executors._python_exit()
            executors._threads_queues.clear()
            executors._shutdown = False
        while waiting := [t for t in threading.enumerate() if not t.daemon and t is not threading.current_thread()]:
            waiting[0].join()

    def publish_sources(self) -> None:
        import linecache

        for name, source in self.sources.items():
            lines = [line + "\n" for line in source.split("\n")]
            linecache.cache[name] = (len(source), None, lines, name)

    def shows(self, frame: "FrameSummary") -> bool:
        return frame.filename in self.sources

    def way_out(self, error: BaseException) -> str:
        """What follows the traceback when the fault is the engine's."""
        return ""

    def describe(self, error: BaseException) -> str:
        """The traceback, with the script's own frames only."""
        try:
            import traceback

            self.publish_sources()
            # Thousands of equal frames would take seconds to format, and say no more.
            limit = 100 if isinstance(error, RecursionError) else None
            summary = traceback.TracebackException.from_exception(error, limit=limit)
            pending = [summary]
            while pending:
                link = pending.pop()
                link.stack[:] = [frame for frame in link.stack if self.shows(frame)]
                if len(getattr(link, "text", None) or "") > 1000:
                    link.text = None
                pending += filter(None, (link.__cause__, link.__context__, *(getattr(link, "exceptions", None) or ())))
            text = "".join(summary.format()) + self.way_out(error)
        except BaseException:
            text = type(error).__name__ + "\n"
        return text if len(text) <= MAX_ERROR else text[: MAX_ERROR // 2] + text[-MAX_ERROR // 2 :]
