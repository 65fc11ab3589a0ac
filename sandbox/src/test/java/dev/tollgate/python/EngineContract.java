package dev.tollgate.python;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ByteSize;
import dev.tollgate.CallChannel;
import dev.tollgate.Content;
import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.Tool;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.testkit.Eventually;
import dev.tollgate.testkit.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** All that both engines promise: this class adds the limits and the life of workers. */
abstract class EngineContract extends IsolationContract {
    /** How many calls show whether memory stays flat. */
    abstract int manyCalls();

    static Stream<Arguments> limits() {
        return Stream.of(
                Arguments.of("bytearray(2**34)", "memory limit of 256MiB"),
                Arguments.of("a = []\nwhile 1: a.append(bytearray(2**20))", "memory limit of 256MiB"),
                Arguments.of("eval('[' * 10000 + ']' * 10000)", "limit on nesting"),
                Arguments.of("def f(): f()\nf()", "limit on nesting and recursion"),
                Arguments.of("while 1: print('y' * 5000)", "output limit of 32KiB"),
                Arguments.of("'y' * 40000", "output limit of 32KiB"),
                Arguments.of("f = open('big', 'wb')\nwhile 1: f.write(bytes(2**20))", "scratch space limit of 4MiB"),
                Arguments.of("import itertools\nfor i in itertools.count(): open(str(i), 'w').close()", "10000 files"),
                Arguments.of(
                        "import threading\nwhile 1: threading.Thread(target=threading.Event().wait).start()",
                        "limit of 8 threads"));
    }

    @ParameterizedTest
    @MethodSource("limits")
    void limitIsNamedOutputIsKeptAndTheNextCallWorks(String code, String limit) {
        assertThat(run("print('so far')\n" + code))
                .startsWith("<status>run-error</status>\n<output>\nso far\n")
                .contains(limit)
                .hasSizeLessThan(34 * 1024);
        assertReturns("1", "1");
    }

    @Test
    void hugeOrDeepSourceIsRefused() {
        assertThat(run("#".repeat(65 * 1024))).contains("run-error", "source size limit of 64KiB");
        assertThat(run("[".repeat(10_000) + "]".repeat(10_000)))
                .contains("run-error", "limit on nesting")
                .hasSizeLessThan(1000);
    }

    @Test
    void scriptIsKilledAtItsDeadlineWhateverItDoes() throws Exception {
        try (Gate hasty = withTools(engine().timeout(Duration.ofSeconds(4)))) {
            assertThat(hasty.call(Pythons.call("print('so far', end='')\n7 ** (10 ** 9 // 2)"))
                            .text())
                    .contains("run-error", "<output>\nso far\n", "time limit of 4s");
            assertThat(hasty.call(Pythons.call("tools.block()")).text()).contains("time limit of 4s");
            await(blocked, 1);
            await(stopped, 1);
        }
    }

    @Test
    void concurrentCallsSeeTheirOwnOutputAndTooManyAreBusy() throws Exception {
        Function<Integer, CompletableFuture<ToolResult>> start = mark -> inBackground(
                gate, Pythons.call("print(%d)\ntools.block()\nprint(%d)".formatted(mark, mark)), new CallChannel());
        List<CompletableFuture<ToolResult>> running =
                Stream.of(0, 1, 2, 3).map(start).toList();
        await(blocked, 4);
        List<CompletableFuture<ToolResult>> extra = Stream.of(9, 9).map(start).toList();
        ToolResult refused =
                (ToolResult) CompletableFuture.anyOf(extra.get(0), extra.get(1)).get();
        assertThat(refused.error()).contains(ErrorCode.BUSY);
        assertThat(refused.text()).contains("busy", "4 concurrent calls");
        released.release(5);
        for (int mark = 0; mark < 4; mark++) {
            assertThat(running.get(mark).get().text()).contains("<output>\n" + mark + "\n" + mark + "\n</output>");
        }
        assertThat(extra.stream().map(CompletableFuture::join).filter(result -> !result.isError()))
                .hasSize(1);
        await(blocked, 1);
    }

    @Test
    @Tag("judge")
    void memoryStaysFlatOverManyCalls() throws IOException {
        Needs.that(Files.isDirectory(Path.of("/proc/self")), "/proc");
        long early = 0;
        for (int i = 0; i < manyCalls(); i++) {
            assertReturns("import re, decimal, datetime\n" + i, String.valueOf(i));
            early = i == manyCalls() / 4 ? Pythons.residentMebibytes() : early;
        }
        assertThat(Pythons.residentMebibytes()).isLessThan(early + 150);
    }

    @Test
    void deadWorkerIsReplaced() throws Exception {
        assertReturns("1", "1");
        List<ProcessHandle> workers = Pythons.workers(ProcessHandle.current());
        workers.forEach(ProcessHandle::destroyForcibly);
        Eventually.holds(
                "the workers end",
                () -> workers.stream()
                        .allMatch(worker -> Pythons.commandLine(worker).isEmpty()));
        assertReturns("2", "2");
    }

    @Test
    void warmUpDuringTheFirstCallStartsNoSecondWorker() {
        PythonToolset python =
                engine().tools("warm_up").timeout(Duration.ofMinutes(3)).build();
        Tool warmUp = Tool.builder("warm_up").build((arguments, context) -> {
            List<ProcessHandle> before = Pythons.workers(ProcessHandle.current());
            python.warmUp();
            return Pythons.workers(ProcessHandle.current()).stream()
                    .filter(worker -> !before.contains(worker))
                    .count();
        });
        try (Gate fresh =
                Gate.builder().inMemoryStore().toolset(python).tool(warmUp).build()) {
            assertThat(fresh.call(Pythons.call("tools.warm_up()")).text()).isEqualTo(Pythons.returning("0"));
        }
    }

    @Test
    void keptStateBelongsToOnePrincipalAndRunAndItsLossIsTold() {
        try (Gate keeping = Pythons.gate(engine().keepState(true)
                .maxStates(1)
                .maxOutput(ByteSize.kibibytes(1))
                .timeout(Duration.ofMinutes(3)))) {
            BiFunction<String, String, ToolResult> as = (who, code) -> keeping.call(Pythons.call(code)
                    .withPrincipal(Principal.named(who.substring(0, 3)))
                    .withRun(who.substring(4)));
            assertThat(as.apply("ann/1", "x = 1\ndef fail():\n  1 / 0\nopen('note', 'w').write('kept')")
                            .text())
                    .contains("success");
            assertThat(as.apply("ann/1", "fail()").text())
                    .contains("\"main_2.py\", line 1", "\"main.py\", line 3", "1 / 0");
            assertThat(as.apply("ann/1", "x += 1\nopen('note').read() * x").content())
                    .containsExactly(new Content.Text(Pythons.returning("keptkept")));
            assertThat(as.apply("bob/1", "x").text()).contains("NameError");
            assertThat(as.apply("ann/1", "x").content().toString())
                    .contains("NameError", "were lost, because only 1 runs");
            assertThat(as.apply("ann/1", "x = 1").text()).contains("success");
            assertThat(as.apply("ann/2", "x").text()).contains("NameError");
            assertThat(as.apply("ann/2", "y = 1\nwhile 1: print(y)").content().toString())
                    .contains("were lost, because the script had to be stopped");
            assertThat(as.apply("ann/2", "y").text()).contains("NameError");
        }
    }

    @Test
    void noWorkerOutlivesAKilledServer() throws Exception {
        Needs.that(Files.isDirectory(Path.of("/proc/self")), "/proc");
        Process server = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-verbose:class",
                        "-cp",
                        System.getProperty("java.class.path"),
                        SpinningServer.class.getName(),
                        getClass().getSimpleName())
                .redirectErrorStream(true)
                .start();
        try {
            assertThat(server.inputReader()
                            .lines()
                            .takeWhile(line -> !line.equals("spinning"))
                            .toList())
                    .anyMatch(line -> line.contains("dev.tollgate.python.PythonToolset"))
                    .noneMatch(line -> line.contains(" org.graalvm.") || line.contains(" com.oracle."));
            List<ProcessHandle> workers = server.descendants().toList();
            assertThat(workers).isNotEmpty();
            server.destroyForcibly();
            Eventually.holds(
                    "the workers end",
                    () -> workers.stream()
                            .allMatch(worker -> Pythons.commandLine(worker).isEmpty()));
        } finally {
            server.destroyForcibly();
        }
    }
}
