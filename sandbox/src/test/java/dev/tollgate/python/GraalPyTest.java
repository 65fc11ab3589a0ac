package dev.tollgate.python;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.internal.text.Resources;
import dev.tollgate.testkit.Needs;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GraalPyTest extends EngineContract {
    @Override
    PythonToolset.Builder engine() {
        return Pythons.graalpy();
    }

    /** Calls without a pause take about a tenth of a second each. */
    @Override
    int manyCalls() {
        return "true".equals(System.getenv("CI")) ? 500 : 40;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "import ctypes",
                "import numpy",
                "import sys; sys.getsizeof([])",
                "import hashlib; hashlib.blake2b(fanout=2)",
                "import os, time; os.environ['TZ'] = 'EST5EDT,M3.2.0,M11.1.0'; time.tzset()",
                "'a'.encode('hz')",
                "len(range(10**10))",
                "import shutil; shutil.disk_usage('.')",
                "import sqlite3; sqlite3.connect(':memory:').set_authorizer(print)"
            })
    void whatCannotBeMendedNamesTheWayOut(String code) {
        assertThat(run(code)).contains("run-error", "engine: cpython").doesNotContain("Exception", "java.");
    }

    @Test
    void libraryAndMendsLoadFromTheBytecodeThatTheBuildMade() {
        assertReturns("""
                import importlib.machinery
                compiled = []
                importlib.machinery.SourceFileLoader.source_to_code = lambda self, data, path: compiled.append(path) or compile(data, path, 'exec')
                import mailbox, sqlite3
                compiled
                """, "[]");
    }

    @Test
    void codeObjectGivesItsLinesOnEveryJdk() {
        assertReturns("def f():\n    return 1\nmax(line for _, _, line in f.__code__.co_lines() if line)", "2");
    }

    @Test
    void scriptsOwnErrorIsNotBlamedOnTheEngine() {
        assertThat(run("raise NotImplementedError('later')")).contains("later").doesNotContain("engine");
    }

    @Test
    void changeToABuiltInTypeEndsWithItsCall() {
        String title = "def title(text): return text.title()\n";
        assertReturns(
                "import time, _mends\n_mends.replace_methods(str, title=lambda text: 'mine')\n" + title + "title('a')",
                "mine");
        assertReturns(title + "title('a')", "A");
    }

    @Test
    void unfinishedDecompressorsHaveALimitAndEndWithTheCall() {
        String code = "import bz2\nfor _ in range(%d): bz2.BZ2Decompressor().decompress(b'BZh')";
        assertThat(run(code.formatted(300))).contains("limit of 256 unfinished");
        assertSucceeds(code.formatted(200));
        assertSucceeds("import bz2, io\ndata = bz2.compress(bytes(99999))\nfor _ in range(300):\n"
                + "    with bz2.open(io.BytesIO(data)) as file: assert file.read(1)");
    }

    @Test
    void databaseCountsAgainstTheScratchLimit() {
        assertThat(run("import sqlite3\nsqlite3.connect('a.db').execute('CREATE TABLE t AS SELECT zeroblob(9e6)')"))
                .contains("database or disk is full");
    }

    @Test
    void standardModulesThatAreMissingAreThoseInTheManual() throws IOException {
        String text = run(Resources.text(GraalPyTest.class, "missing_modules.py"));
        String manual = Files.readString(Needs.projectRoot().resolve("docs/python.md"));
        assertThat(text).contains("success");
        assertThat(manual.replaceAll("\\s+", " "))
                .contains("| `graalpy` | " + text.lines().toList().get(2) + " |");
    }
}
