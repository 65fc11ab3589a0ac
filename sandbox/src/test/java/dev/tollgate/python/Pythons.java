package dev.tollgate.python;

import dev.tollgate.ToolCall;
import dev.tollgate.gate.Gate;
import dev.tollgate.testkit.Needs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What the tests of both engines share. */
public final class Pythons {
    static final String TOOL = "run_python_code";

    private Pythons() {}

    /** Debian's Python, for which the distribution packages numpy, pandas and matplotlib. */
    public static Path systemPython() {
        Needs.program("bwrap");
        Path python = Path.of("/usr/bin/python3");
        Needs.that(Files.isExecutable(python), python.toString());
        return python;
    }

    static PythonToolset.Builder cpython() {
        return PythonToolset.builder().cpython(systemPython());
    }

    static PythonToolset.Builder graalpy() {
        return PythonToolset.builder().graalpy();
    }

    static Gate gate(PythonToolset.Builder python) {
        return Gate.builder().inMemoryStore().toolset(python.build()).build();
    }

    static ToolCall call(String code) {
        return ToolCall.of(TOOL, Map.of("python_code", code));
    }

    static String returning(String value) {
        return "<status>success</status>\n<return_value>\n" + value + "\n</return_value>";
    }

    /** The processes of this JVM's workers, without the one that fills the cache. */
    static List<ProcessHandle> workers(ProcessHandle server) {
        return server.descendants()
                .filter(process -> !commandLine(process).contains("PrimerMain"))
                .toList();
    }

    static String commandLine(ProcessHandle process) {
        try {
            return Files.readString(Path.of("/proc/" + process.pid() + "/cmdline"));
        } catch (IOException e) {
            return "";
        }
    }

    static long residentMebibytes() throws IOException {
        long kibibytes = 0;
        for (ProcessHandle process : workers(ProcessHandle.current())) {
            try (Stream<String> lines = Files.lines(Path.of("/proc/" + process.pid() + "/status"))) {
                kibibytes += lines.filter(line -> line.startsWith("VmRSS"))
                        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                        .sum();
            } catch (NoSuchFileException | UncheckedIOException e) {
                // It ended meanwhile.
            }
        }
        return kibibytes / 1024;
    }
}
