"""Runs one module of CPython's own tests from /mnt/test. The globals name it, and the tests to leave out."""

import importlib
import importlib.machinery
import importlib.util
import io
import os
import sys
import time
import unittest
import warnings

module, left_out = globals()["module"], set(globals()["left_out"])

spec = importlib.machinery.ModuleSpec("test", None, is_package=True)
spec.submodule_search_locations = ["/mnt/test"]
sys.modules["test"] = importlib.util.module_from_spec(spec)
support = importlib.import_module("test.support")
# With no resources, no test asks for the network.
support.use_resources = []
support.verbose = 0
support.has_subprocess_support = support.has_fork_support = support.has_socket_support = False
if module == "tarfile":
    # The sandbox has no list of users.
    sys.modules.update(pwd=None, grp=None)
if sys.implementation.name == "graalpy":
    # This waits for finished threads to be freed, which takes reference counting.
    importlib.import_module("test.support.threading_helper").threading_cleanup = lambda *before: None
    # Python 3.12 keeps these for its tests alone.
    support.__path__.append("/python/lib/test/support")
    for name in ("asyncore", "asynchat", "smtpd") if module == "logging" else ():
        sys.modules[name] = importlib.import_module("test.support." + name)


def name_of(test):
    return ".".join(test.id().split(".")[-2:])


class Outcomes(unittest.TestResult):
    def __init__(self):
        super().__init__()
        self.passed, self.failed = [], {}

    def stopTest(self, test):
        # A test whose TZ is refused leaves it set.
        if os.environ.pop("TZ", None):
            time.tzset()

    def addSuccess(self, test):
        self.passed.append(name_of(test))

    def addError(self, test, error):
        self.failed.setdefault(name_of(test), ascii(f"{error[0].__name__}: {error[1]}"[:300]))

    addFailure = addError

    def addSubTest(self, test, subtest, error):
        if error:
            self.addError(test, error)


def cases(suite):
    for test in suite:
        yield from cases(test) if isinstance(test, unittest.TestSuite) else [test]


def run(suite):
    wanted = [test for test in cases(suite) if not {name_of(test), name_of(test).split(".")[-1]} & left_out]
    unittest.TestSuite(wanted).run(outcomes)


def run_classes(*classes):
    run(unittest.TestSuite(map(unittest.defaultTestLoader.loadTestsFromTestCase, classes)))


outcomes = Outcomes()
sys.stdout = sys.stderr = io.StringIO()
warnings.simplefilter("ignore")
tests = importlib.import_module("test.test_" + module)
if hasattr(tests, "test_main"):
    support.run_unittest = tests.run_unittest = run_classes
    support.run_doctest = tests.run_doctest = lambda *modules, **options: None
    tests.test_main()
else:
    run(unittest.defaultTestLoader.loadTestsFromModule(tests))
sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
{"passed": outcomes.passed, "failed": outcomes.failed}
