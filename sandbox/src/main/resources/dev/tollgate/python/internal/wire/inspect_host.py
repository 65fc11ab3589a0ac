"""Describes the interpreter that runs it, as one line of JSON."""

import json
import os
import site
import sys
import sysconfig

sites = [folder for folder in site.getsitepackages() if os.path.isdir(folder)]
packages = {}
for folder in reversed(sites):
    for entry in os.listdir(folder):
        stem, suffix = os.path.splitext(entry)
        if suffix in (".dist-info", ".egg-info"):
            name, _, version = stem.partition("-")
            packages[name.lower().replace("_", "-").replace(".", "-")] = version.partition("-")[0]
libraries = os.path.join(sys.base_prefix, "lib")
description = {
    "implementation": sys.implementation.name,
    "version": list(sys.version_info[:3]),
    "executable": sys.executable,
    "libraries": libraries,
    "files": [libraries, sysconfig.get_path("stdlib"), *sites, os.path.join(sys.prefix, "pyvenv.cfg")],
    "packages": packages,
}
print("\n" + json.dumps(description))
