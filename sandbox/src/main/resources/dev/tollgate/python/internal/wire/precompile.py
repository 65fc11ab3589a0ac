"""Compiles the standard library and the mends, for the bytecode that the build ships."""

import os
import py_compile

UNUSED = {"test", "idlelib", "lib2to3", "tkinter", "turtledemo", "ensurepip", "pydoc_data", "venv", "curses"}

for root in ("/python/lib", "/python/core", "/python/own"):
    # The mends travel in one jar with their bytecode, and their times change on the way.
    check = py_compile.PycInvalidationMode["UNCHECKED_HASH" if root == "/python/own" else "TIMESTAMP"]
    for folder, subfolders, files in os.walk(root):
        subfolders[:] = [name for name in subfolders if name not in UNUSED]
        for file in files:
            if file.endswith(".py"):
                py_compile.compile(os.path.join(folder, file), quiet=2, invalidation_mode=check)
