"""Compiles the standard library, for the cache of bytecode."""

import os
import py_compile

UNUSED = {"test", "idlelib", "lib2to3", "tkinter", "turtledemo", "ensurepip", "pydoc_data", "venv", "curses"}

for root in ("/python/lib", "/python/core", "/python/own"):
    for folder, subfolders, files in os.walk(root):
        subfolders[:] = [name for name in subfolders if name not in UNUSED]
        for file in files:
            if file.endswith(".py"):
                py_compile.compile(os.path.join(folder, file), quiet=2)
