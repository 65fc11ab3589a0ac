package dev.tollgate.python;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.tollgate.internal.text.Resources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Each paragraph of the files in {@code scripts} is a whole script. In a fresh call on {@code graalpy} it must print what
 * the machine's CPython prints, and end in the same exception.
 */
@Tag("judge")
class EverydayScriptsTest {
    private static final String TOPICS =
            "archives dates files formats hashes language logging numbers regex sqlite text threads";
    /** Marks a script whose exception has the same type on both, but another message. */
    private static final String ANY_WORDS = "# in any words";

    private static final String TRACEBACK = "Traceback (most recent call last):";

    private static PythonSandbox graalpy;

    @TempDir
    Path folders;

    private record Ending(List<String> output, String exception) {}

    @BeforeAll
    static void open() {
        graalpy = PythonSandbox.open(Pythons.graalpy().timeout(Duration.ofMinutes(3)));
    }

    @AfterAll
    static void close() {
        graalpy.close();
    }

    @TestFactory
    Stream<DynamicTest> scriptEndsAsOnCPython() {
        Path python = Pythons.systemPython();
        List<String> scripts = Stream.of(TOPICS.split(" "))
                .map(topic -> Resources.text(EverydayScriptsTest.class, "scripts/" + topic + ".txt"))
                .flatMap(text -> Stream.of(text.strip().split("\n\n")))
                .toList();
        assertThat(scripts).hasSizeGreaterThan(300);
        return scripts.stream()
                .map(script -> dynamicTest(
                        script, () -> assertThat(onGraalPy(script)).as(script).isEqualTo(onCPython(python, script))));
    }

    private static Ending onGraalPy(String script) {
        PythonSandbox.Result result = graalpy.eval(script + "\npass");
        return new Ending(result.output(), exception(script, result.error().orElse("")));
    }

    private Ending onCPython(Path python, String script) throws IOException, InterruptedException {
        Path file = Files.writeString(folders.resolve("main.py"), script);
        ProcessBuilder command = new ProcessBuilder(python.toString(), "-I", "-u", "-X", "utf8", file.toString())
                .directory(Files.createTempDirectory(folders, "call").toFile())
                .redirectErrorStream(true);
        command.environment().clear();
        command.environment().putAll(Map.of("TZ", "UTC", "LC_ALL", "C.UTF-8"));
        Process process = command.start();
        String text = new String(process.getInputStream().readAllBytes(), UTF_8);
        int end = process.waitFor() == 0 ? text.length() : text.indexOf(TRACEBACK);
        assertThat(end).as("the script is valid Python: " + text).isNotNegative();
        List<String> lines = new ArrayList<>(List.of(text.substring(0, end).split("\n", -1)));
        if (lines.get(lines.size() - 1).isEmpty()) {
            lines.remove(lines.size() - 1);
        }
        return new Ending(lines, exception(script, text.substring(end)));
    }

    /** The first line of the last exception. */
    private static String exception(String script, String traceback) {
        String last = traceback.substring(Math.max(0, traceback.lastIndexOf(TRACEBACK)));
        String line = last.lines()
                .filter(text -> !text.startsWith(" ") && !text.equals(TRACEBACK))
                .findFirst()
                .orElse("");
        return script.contains(ANY_WORDS) ? line.replaceFirst(":.*", "") : line;
    }
}
