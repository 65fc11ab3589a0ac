"""Says which file of `_mends` makes which part of GraalPy answer as CPython does, and loads it at first use."""

import sys
from _frozen_importlib import BuiltinImporter, FrozenImporter, ModuleSpec  # type: ignore[import]
from _frozen_importlib_external import PathFinder, spec_from_file_location  # type: ignore[import]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import ModuleType
    from typing import Any

MENDS = "/python/own/_mends"
# These files stand in for a module.
SUPPLIED = {
    "_bz2": "bz2_module",
    "_lzma": "lzma_module",
    "_sqlite3": "sqlite_module",
    **dict.fromkeys(
        ["_multibytecodec", *(f"_codecs_{n}" for n in ("cn", "hk", "iso2022", "jp", "kr", "tw"))], "multibyte_module"
    ),
    **dict.fromkeys("_cpython_sre _ctypes _curses _symtable _tkinter audioop grp syslog termios".split(), "missing"),
}
# The `mend` of these files gets the module when it has loaded.
MENDED = {
    "_compression": "decompress_reader",
    "_datetime": "dates",
    "_locale": "c_locale",
    "binascii": "ascii_codes",
    "hashlib": "hashes",
    "hmac": "hmac_keys",
    "math": "math_functions",
    "os": "open_flags",
    "pyexpat": "xml_feeding",
    "time": "clock",
    "unicodedata": "unicode_properties",
    "zlib": "zlib_formats",
}
# The `mend` of these runs before the module, which binds what they supply.
PREPARED = {
    f"encodings.{name}": "codec_functions" for name in ("utf_16", "utf_32", "unicode_escape", "raw_unicode_escape")
}
# No import tells of these, and every script would pay for them. They are loaded when a script has the word.
BY_WORD = {
    "Scanner": "regex_scanner",
    "splitlines": "string_methods",
    "swapcase": "string_methods",
    "z.": "zero_format",
}


def load_mend(name: str) -> "Any":
    if "_mends" not in sys.modules:
        spec = spec_from_file_location("_mends", MENDS + "/__init__.py", submodule_search_locations=[MENDS])
        sys.modules["_mends"] = package = sys.modules["_frozen_importlib"].module_from_spec(spec)
        vars(package)["host"] = Mending.host
        package.__loader__.exec_module(package)
    return __import__("_mends." + name, fromlist=["*"]) if name else None


class MendingLoader:
    def __init__(self, loader: "Any", mend: str) -> None:
        self.loader, self.mend = loader, mend

    def __getattr__(self, name: str) -> object:
        return getattr(self.loader, name)

    def exec_module(self, module: "ModuleType") -> None:
        self.loader.exec_module(module)
        # A built-in module is the same object each time that it is imported.
        if not vars(module).get("__mended__"):
            vars(module)["__mended__"] = self.loader is BuiltinImporter
            load_mend(self.mend).mend(module)


class Mending:
    """A finder for `sys.meta_path`."""

    host: object = None
    done: "set[str]" = set()

    @staticmethod
    def find_spec(name: str, path: "Any" = None, target: object = None) -> "ModuleSpec | None":
        if name in SUPPLIED:
            load_mend("")
            return spec_from_file_location(name, f"{MENDS}/{SUPPLIED[name]}.py")
        if name in PREPARED:
            Mending.once(PREPARED[name])
        if name not in MENDED:
            return None
        spec: "Any" = (
            BuiltinImporter.find_spec(name) or FrozenImporter.find_spec(name) or PathFinder.find_spec(name, path)
        )
        spec.loader = MendingLoader(spec.loader, MENDED[name])
        return spec

    @staticmethod
    def once(mend: str) -> None:
        if mend not in Mending.done:
            Mending.done.add(mend)
            load_mend(mend).mend()

    @staticmethod
    def prepare_for(source: str) -> None:
        for word, mend in BY_WORD.items():
            if word in source:
                Mending.once(mend)


def sys_attribute(name: str) -> int:
    """Scripts take `sys.maxsize` for infinity. Libraries take it for the largest length, which is Java's here."""
    if name != "maxsize":
        raise AttributeError(f"module 'sys' has no attribute {name!r}")
    return 2**31 - 1 if sys._getframe(1).f_code.co_filename.startswith("/python/") else 2**63 - 1


def start_mending(host: object) -> None:
    Mending.host = host
    sys.meta_path.insert(0, Mending)
    del vars(sys)["maxsize"]
    vars(sys).update(__getattr__=sys_attribute, getdefaultencoding=staticmethod(lambda: "utf-8"))
    decoder = sys.modules["json"].JSONDecoder
    own_decode = decoder.raw_decode

    def raw_decode(self: object, s: str, idx: int = 0) -> object:
        has_surrogates = isinstance(s, str) and ("\\ud" in s or "\\uD" in s)
        return own_decode(load_mend("json_surrogates").reader_for(self, s) if has_surrogates else self, s, idx)

    decoder.raw_decode = raw_decode
