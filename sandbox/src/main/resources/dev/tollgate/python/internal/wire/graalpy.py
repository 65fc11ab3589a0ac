"""Adapts GraalPy to a context that has no sockets and no Java."""

import _ast
import sys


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

    from_tree: "set[str]" = set()

    def execute(self, source: str, name: str, tree: _ast.Module, has_value: bool) -> object:
        if ("await" in source or "async" in source) and awaits_at_top_level(tree):
            check_as_function(source, name)
            return self.complete(self.as_function(name, tree, has_value)())
        if not has_value:
            return exec(compile(source, name, "exec", dont_inherit=True), vars(self.main))
        last, lines = tree.body[-1], source.split("\n")
        row = last.lineno - 1
        # Only another statement on the same line can come first. Blanks take its place, to keep the columns.
        before = lines[row].encode()[: last.col_offset].decode()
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

        self.from_tree = {*self.from_tree, name}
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


def prepare(ask: "Callable[[str], str]") -> Runner:
    sys.meta_path.insert(0, AfterImport({"asyncio": adapt_asyncio}))
    # The context denies what these offer. Without them, the refusal is a plain ImportError.
    sys.modules.update(java=None, jarray=None)
    sys.path.append("/python/deps")
    return GraalPyRunner(ask)
