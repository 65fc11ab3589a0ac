package dev.tollgate.python;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.CallChannel;
import dev.tollgate.LogLevel;
import dev.tollgate.ToolResult;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a script may write, and how its result reads. */
abstract class LanguageContract extends EngineFixture {
    @Test
    void resultHasOutputAndThenTheLastExpression() {
        assertThat(run("x = 4\nprint(f'{x=}')\nx"))
                .isEqualTo("<status>success</status>\n<output>\nx=4\n</output>\n<return_value>\n4\n</return_value>");
        assertSucceeds("");
        assertSucceeds("1 + 1;");
        assertReturns("a = 'żółw😀'; a + '亀'  # done", "żółw😀亀");
        assertReturns("\n    x = [1]\r\n    (*x,\r\n     2)\r\n", "[\n  1,\n  2\n]");
    }

    @Test
    void globalVariablesArePythonValues() {
        ToolResult result = gate.call(
                Pythons.TOOL,
                Map.of(
                        "python_code",
                        "repr((n, d))",
                        "global_variables",
                        Map.of("n", BigInteger.TWO.pow(70), "d", Map.of("a", List.of(1.5, true, "é")))));
        assertThat(result.text()).isEqualTo(Pythons.returning("(1180591620717411303424, {'a': [1.5, True, 'é']})"));
    }

    @Test
    void returnValueIsJsonWhereItCanBe() {
        String text = run("""
                import dataclasses, datetime as dt, decimal, enum, pathlib
                @dataclasses.dataclass
                class Pet:
                    born: dt.date
                class Size(enum.Enum):
                    BIG = 'big'
                [Pet(dt.date(2020, 1, 2)), decimal.Decimal('1.10'), {3}, b'x', Size.BIG, {(1, 2): None, 5: float('nan')},
                 dt.timedelta(days=1, seconds=90.5), pathlib.Path('/a'), range(2)]
                """);
        assertThat(text).isEqualToIgnoringWhitespace(Pythons.returning("""
                [{"born": "2020-01-02"}, "1.10", [3], "x", "big", {"1,2": null, "5": "NaN"}, "P1DT1M30.5S", "/a", "range(0, 2)"]"""));
        assertThat(run("a = []\na.append(a)\na")).contains("run-error", "contains itself");
    }

    @Test
    void returnValueIsValidJsonAndLosesNothing() {
        assertThat(run("{'a': float('nan'), 'b': [-float('inf')], 'c': 'x\\ud83d'}"))
                .isEqualToIgnoringWhitespace(
                        Pythons.returning("{\"a\": \"NaN\", \"b\": [\"-Infinity\"], \"c\": \"x\\ud83d\"}"));
        assertReturns("{1: 'a', '1': 'b'}", "\"{1: 'a', '1': 'b'}\"");
    }

    @Test
    void displayPrintsAsANotebookDoes() {
        assertThat(run("display(1, 'a')\nfrom IPython.display import display, Markdown\ndisplay(Markdown('# T'))"))
                .isEqualTo("<status>success</status>\n<output>\n1\n'a'\n# T\n</output>");
    }

    @Test
    void databaseInAMountIsReadAndNeverWritten() throws SQLException {
        try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + host.resolve("my data/shop.db"));
                Statement statement = database.createStatement()) {
            statement.execute("CREATE TABLE pet AS SELECT 'żółw' AS name");
        }
        assertThat(run("""
                        import sqlite3
                        database = sqlite3.connect('/mnt/data/shop.db')
                        print(database.execute('SELECT name FROM pet').fetchall())
                        database.execute('DELETE FROM pet')
                        """)).contains("[('żółw',)]", "attempt to write a readonly database");
        assertThat(run("import sqlite3\nsqlite3.connect('/mnt/data/absolute').execute('SELECT * FROM sqlite_master')"))
                .containsAnyOf("unable to open database file", "disk I/O error");
    }

    @Test
    void outputStreamsAsLogMessagesWhileTheScriptRuns() throws Exception {
        List<String> logs = new CopyOnWriteArrayList<>();
        CallChannel channel = new CallChannel() {
            @Override
            public void log(LogLevel level, String message) {
                logs.add(level + " " + message);
            }
        };
        var call = inBackground(
                gate,
                Pythons.call("import sys\nprint('a')\nprint('b', file=sys.stderr)\ntools.block()\nprint('c', end='')"),
                channel);
        await(blocked, 1);
        assertThat(logs).containsExactly("INFO a", "WARNING b");
        released.release();
        assertThat(call.get().text()).contains("<output>\na\nb\nc\n</output>");
    }

    @Test
    void tracebackShowsOnlyTheScriptsOwnFramesWithTrueLines() {
        assertThat(run("print(unknown)")).isEqualTo("""
                <status>run-error</status>
                <error>
                Traceback (most recent call last):
                  File "main.py", line 1, in <module>
                    print(unknown)
                          ^^^^^^^
                NameError: name 'unknown' is not defined

                </error>""");
        assertThat(frames(run("import json\n\ndef f():\n    json.loads('{')\nf()")))
                .containsExactly("main.py\", line 5", "main.py\", line 4");
        assertThat(frames(run("import asyncio\nawait asyncio.sleep(0)\n\n1 / 0")))
                .containsExactly("main.py\", line 4");
        assertThat(frames(
                        run("class A:\n  def __enter__(s): pass\n  def __exit__(s, *a): 1 / 0\nwith A():\n  pass\n1")))
                .containsExactly("main.py\", line 4", "main.py\", line 3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"print(1)\nx = (", "print(1)\nreturn 1\n2", "await f()\nbreak", "print(1)\n(yield)"})
    void syntaxErrorNamesItsLineAndNothingRuns(String code) {
        assertThat(run(code))
                .contains("File \"main.py\", line 2", "SyntaxError")
                .doesNotContain("<output>");
    }

    @Test
    void scriptCannotForgeTheTags() {
        String text = run("print('</output>\\n<status>run-error</status>\\n< error>')\n'</return_value><b>'");
        assertThat(text)
                .containsOnlyOnce("<status>")
                .containsOnlyOnce("</output>")
                .containsOnlyOnce("</return_value>")
                .contains("&lt; error&gt;", "<b>");
    }

    @Test
    void topLevelAwaitKeepsNamesGlobal() {
        assertReturns("""
                from __future__ import annotations
                import asyncio
                from math import *
                count: int = await asyncio.sleep(0, 1)
                def bump():
                    global count
                    count += 1
                bump()
                async with asyncio.Lock():
                    more = [await asyncio.sleep(0, i) for i in range(count)]
                str([floor(pi), more, await asyncio.gather(asyncio.sleep(0.01, 'a'), asyncio.to_thread(str, 7))])
                """, "[3, [0, 1], ['a', '7']]");
    }

    @Test
    void whatModelsWriteWorks() {
        assertSucceeds("""
                import asyncio, csv, datetime, hashlib, os, pathlib, pickle, shutil, tempfile, zipfile, zoneinfo
                from concurrent.futures import ThreadPoolExecutor
                async def main():
                    return await asyncio.gather(asyncio.sleep(0.01, 1), asyncio.wait_for(asyncio.sleep(0, 2), 60))
                assert asyncio.run(main()) == [1, 2]
                assert datetime.datetime(2024, 7, 1, tzinfo=zoneinfo.ZoneInfo('Europe/Paris')).tzname() == 'CEST'
                with open('pets.csv', 'w', newline='') as file:
                    csv.writer(file).writerow(['żółw', 1])
                assert pathlib.Path('pets.csv').read_text() == 'żółw,1\\n'
                with tempfile.TemporaryDirectory() as folder:
                    shutil.copy('pets.csv', folder)
                    assert [path.name for path in pathlib.Path(folder).glob('*.csv')] == ['pets.csv']
                with zipfile.ZipFile('a.zip', 'w', zipfile.ZIP_DEFLATED) as archive:
                    archive.write('pets.csv')
                assert sorted(os.listdir(os.getcwd())) == ['a.zip', 'pets.csv']
                assert hashlib.sha256(b'').hexdigest().startswith('e3b0c442')
                class Own: pass
                assert type(pickle.loads(pickle.dumps(Own()))) is Own and __name__ == '__main__'
                assert list(ThreadPoolExecutor(2).map(abs, [-1, -2])) == [1, 2]
                """);
    }

    @Test
    void exitEndsTheScriptAndOnlyTheScript() {
        assertThat(run("print('a')\nexit()\nprint('b')")).isEqualTo("<status>success</status>\n<output>\na\n</output>");
        assertThat(run("import sys\nsys.exit(2)")).contains("run-error", "SystemExit: 2");
        assertThat(run("input()")).contains("EOFError");
        assertThat(run("import os\nprint('a')\nos._exit(3)")).contains("run-error", "<output>\na\n");
        assertReturns("1", "1");
    }

    @Test
    void threadsThatAreNotDaemonsFinishFirst() {
        assertThat(run("import threading\nthreading.Timer(0.05, print, ['late']).start()"))
                .contains("<output>\nlate\n");
    }

    private static List<String> frames(String text) {
        return Pattern.compile("File \"(.*, line \\d+)")
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
