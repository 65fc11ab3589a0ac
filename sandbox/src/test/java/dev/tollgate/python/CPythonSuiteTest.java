package dev.tollgate.python;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ByteSize;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Resources;
import dev.tollgate.testkit.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * CPython's own tests, in the sandbox. One that passes on {@code cpython} must pass on {@code graalpy}, or stand in
 * {@code cpython-differences.txt}. {@code -Dsuite=all}, or a list of modules, runs more than the quick ones.
 */
@Tag("judge")
class CPythonSuiteTest {
    private static final Path TESTS = Path.of("/usr/lib/python3.11/test");
    private static final String QUICK = "base64 binascii calendar format hmac re strftime strptime time zlib";
    private static final String SLOWER = "bytes bz2 cmath codecs complex csv datetime decimal fileio float fractions"
            + " glob gzip hashlib int json logging long lzma math memoryio minidom pyexpat queue random sax shutil"
            + " statistics struct tarfile tempfile textwrap threading unicode unicodedata xml_etree zipfile zoneinfo";
    private static final String SCRIPT = Resources.text(CPythonSuiteTest.class, "cpython_suite.py");
    private static final Map<String, String> REPORT = new TreeMap<>();

    private static PythonSandbox cpython;
    private static PythonSandbox graalpy;

    @BeforeAll
    static void open() {
        Needs.that(Files.exists(TESTS.resolve("test_re.py")), "libpython3.11-testsuite");
        cpython = open(Pythons.cpython());
        graalpy = open(Pythons.graalpy());
    }

    private static PythonSandbox open(PythonToolset.Builder engine) {
        return PythonSandbox.open(engine.mount("test", TESTS)
                .timeout(Duration.ofMinutes(5))
                .memory(ByteSize.mebibytes(1024))
                .maxOutput(ByteSize.mebibytes(4))
                .maxThreads(128));
    }

    @AfterAll
    static void report() throws IOException {
        if (graalpy != null) {
            cpython.close();
            graalpy.close();
            List<String> lines = new ArrayList<>(List.of(
                    "| Module | Tests | Pass | Rate | 3.12 differs | Wording | Loud | No counting | Other |",
                    "| --- |" + " ---: |".repeat(8)));
            lines.addAll(REPORT.values());
            Files.write(Path.of("target/cpython-suite.md"), lines);
        }
    }

    static Stream<String> modules() {
        String wanted = System.getProperty("suite", QUICK);
        return Stream.of((wanted.equals("all") ? QUICK + " " + SLOWER : wanted).split("[ ,]"));
    }

    @ParameterizedTest
    @MethodSource("modules")
    void whatPassesOnCPythonPassesOnGraalPyOrIsAKnownDifference(String module) {
        Map<String, String> known = differences(module);
        Map<String, Object> reference = run(cpython, module, List.of());
        List<String> leftOut = new ArrayList<>(failures(reference).keySet());
        known.keySet().stream().filter(test -> known.get(test).equals("slow")).forEach(leftOut::add);
        Map<String, Object> outcome = run(graalpy, module, leftOut);

        List<Object> passed = Json.asList(outcome.get("passed"));
        Map<String, Integer> counts = new HashMap<>();
        Map<String, Object> unknown = new TreeMap<>();
        for (Object test : Json.asList(reference.get("passed"))) {
            Object failure = failures(outcome).get(test.toString());
            String kind = known.get(test.toString().replaceFirst(".*\\.", ""));
            // The rest are tests of CPython's insides, which skip themselves elsewhere.
            if (passed.contains(test) || failure != null || "slow".equals(kind)) {
                counts.merge(passed.contains(test) ? "pass" : String.valueOf(kind), 1, Integer::sum);
            }
            if (failure != null && kind == null) {
                unknown.put(test.toString(), failure);
            }
        }
        REPORT.put(module, row(module, counts));
        assertThat(unknown.entrySet().stream().map(failure -> "\n" + module + " " + failure))
                .isEmpty();
        assertThat(counts).containsKey("pass");
    }

    private static String row(String module, Map<String, Integer> counts) {
        int all = counts.values().stream().mapToInt(count -> count).sum();
        int passed = counts.getOrDefault("pass", 0);
        StringBuilder row = new StringBuilder(
                "| `%s` | %d | %d | %d%% |".formatted(module, all, passed, 100 * passed / Math.max(1, all)));
        int rest = all - passed;
        for (String kind : List.of("version", "wording", "loud", "counting")) {
            rest -= counts.getOrDefault(kind, 0);
            row.append(counts.containsKey(kind) ? " " + counts.get(kind) + " |" : " |");
        }
        return row + (rest > 0 ? " " + rest + " |" : " |");
    }

    /** The kind of difference of each test method of a module. */
    private static Map<String, String> differences(String module) {
        Map<String, String> kinds = new HashMap<>();
        Resources.text(CPythonSuiteTest.class, "cpython-differences.txt")
                .lines()
                .map(line -> List.of(line.replaceFirst(" *#.*", "").split(" ")))
                .filter(words -> words.get(0).equals(module))
                .forEach(words -> words.stream().skip(2).forEach(test -> kinds.put(test, words.get(1))));
        return kinds;
    }

    private static Map<String, Object> run(PythonSandbox engine, String module, List<String> leftOut) {
        PythonSandbox.Result result = engine.eval(SCRIPT, Map.of("module", module, "left_out", leftOut));
        assertThat(result.error()).as(module).isEmpty();
        return Json.asObject(result.value());
    }

    private static Map<String, Object> failures(Map<String, Object> outcome) {
        return Json.asObject(outcome.get("failed"));
    }
}
