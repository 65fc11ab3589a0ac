package dev.tollgate.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ByteSize;
import dev.tollgate.CallChannel;
import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.json.Json;
import dev.tollgate.testkit.Eventually;
import dev.tollgate.testkit.Together;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What holds in bubblewrap and in a container alike. */
abstract class ShellContract {
    @TempDir
    Path folder;

    private final List<Gate> gates = new ArrayList<>();

    abstract ShellToolset.Builder shell() throws Exception;

    @BeforeEach
    void letTheSandboxUserIn() throws IOException {
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    }

    @AfterEach
    void closeGates() {
        gates.forEach(Gate::close);
    }

    Gate gate(ShellToolset.Builder shell) {
        Gate gate = Gate.builder().inMemoryStore().toolset(shell.build()).build();
        gates.add(gate);
        return gate;
    }

    static ToolCall command(String text) {
        return ToolCall.of("run_command", Map.of("command", text));
    }

    static Map<String, Object> run(Gate gate, String text) {
        ToolResult result = gate.call(command(text));
        assertThat(result.isError()).as(result.text()).isFalse();
        return Json.asObject(result.value());
    }

    static String output(Gate gate, String text) {
        Map<String, Object> result = run(gate, text);
        assertThat(result.get("exit_code")).as(result.toString()).hasToString("0");
        return Json.string(result, "stdout");
    }

    /** A number of seconds that tells a test's own sleep from any other. */
    static String mark() {
        return "9" + Long.toString(System.nanoTime() % 100_000_000);
    }

    static boolean sleeps(String mark) {
        return ProcessHandle.allProcesses()
                .anyMatch(process -> process.info().commandLine().orElse("").endsWith(" " + mark));
    }

    @Test
    void filesBelongToOnePrincipalsRunAndTheirLossIsTold() throws Exception {
        Gate gate = gate(shell().maxRuns(2));
        assertThat(gate.call(command("echo mine > a")).notes())
                .singleElement()
                .asString()
                .contains("new, empty");
        ToolCall ann = command("ls; touch b").withPrincipal(Principal.named("ann"));
        assertThat(gate.call(ann).text()).contains("\"stdout\":\"\"");
        assertThat(gate.call(ann.withRun("other")).text()).contains("\"stdout\":\"\"");
        assertThat(gate.call(ann).notes()).singleElement().asString().contains("lost, because only 2 runs");
        assertThat(output(gate, "cat a")).isEqualTo("mine\n");
        gate.call("reset_shell", Map.of());
        ToolResult after = gate.call(command("ls"));
        assertThat(after.text()).contains("\"stdout\":\"\"");
        assertThat(after.notes()).singleElement().asString().contains("it was reset");
    }

    @Test
    void filesAreWrittenAndReadAsTheyAreAndInParts() throws Exception {
        Gate gate = gate(shell().maxOutput(ByteSize.kibibytes(1)));
        String path = "-d $(x)/it's \"é\" \\ *.txt ";
        String content = "$HOME `id` \\n\r\n\0\u0010\u0011" + "日本😀".repeat(250) + "\n\n";
        assertThat(gate.call("write_shell_file", Map.of("path", path, "content", content))
                        .text())
                .startsWith("Wrote");
        StringBuilder read = new StringBuilder();
        ToolResult part;
        do {
            int offset = read.toString().getBytes(UTF_8).length;
            part = gate.call("read_shell_file", Map.of("path", path, "offset", offset));
            read.append(part.text());
        } while (part.notes()
                .toString()
                .contains("with offset " + read.toString().getBytes(UTF_8).length));
        assertThat(read.toString()).isEqualTo(content);
        gate.call("write_shell_file", Map.of("path", "~/.rc", "content", "home"));
        assertThat(output(gate, "cat ~/.rc")).isEqualTo("home");
        assertThat(gate.call("read_shell_file", Map.of("path", "none")).text()).contains("no such file");
        assertThat(gate.call("write_shell_file", Map.of("path", "/bin/x", "content", ""))
                        .isError())
                .isTrue();
        assertThat(gate.call("read_shell_file", Map.of("path", "a\nb")).error()).contains(ErrorCode.INVALID_ARGUMENTS);
        assertThat(gate.call(command("seq 1000; printf '\\377' >&2")).notes().toString())
                .contains("first 1024 of 3893 bytes", "stderr is not all UTF-8");
        assertThat(output(gate, "#" + "x".repeat(120_000) + "\necho long")).isEqualTo("long\n");
        assertThat(gate.call(command("x".repeat(130_000))).text()).contains("120KiB");
    }

    @Test
    void deadlineEndsEveryProcessAndKeepsTheFiles() throws Exception {
        Gate gate = gate(shell().timeout(Duration.ofSeconds(4)));
        String mark = mark();
        Future<ToolResult> call = Together.start(() -> gate.call(
                command("echo kept > a; echo begun; trap '' TERM HUP; setsid sleep " + mark + " & sleep 1000")));
        Eventually.holds("the job runs", () -> sleeps(mark));
        assertThat(call.get().error()).contains(ErrorCode.TIMEOUT);
        assertThat(call.get().text()).contains("4s", "begun");
        assertThat(sleeps(mark)).isFalse();
        assertThat(run(gate, "cat a; sleep " + mark + " &").toString()).contains("kept", "background jobs were ended");
        assertThat(sleeps(mark)).isFalse();
        assertThat(run(gate, "true")).containsEntry("stderr", "");
    }

    @Test
    void cancellingEndsTheCommandAndKeepsTheFiles() throws Exception {
        Gate gate = gate(shell());
        String mark = mark();
        CallChannel channel = new CallChannel();
        Future<ToolResult> call =
                Together.start(() -> gate.call(command("echo kept > a; sleep " + mark + "; true"), channel));
        Eventually.holds("the command runs", () -> sleeps(mark));
        channel.cancel();
        assertThat(call.get().error()).contains(ErrorCode.CANCELLED);
        assertThat(output(gate, "cat a")).isEqualTo("kept\n");
        assertThat(sleeps(mark)).isFalse();
    }

    @Test
    void diskProcessesAndMemoryAreLimited() throws Exception {
        Gate gate = gate(shell().maxDisk(ByteSize.mebibytes(2)).maxProcesses(32).memory(ByteSize.mebibytes(64)));
        assertThat(run(gate, "dd if=/dev/zero of=big bs=1M count=3").toString()).contains("No space left");
        assertThat(gate.call("write_shell_file", Map.of("path", "more", "content", "x"))
                        .isError())
                .isTrue();
        output(gate, "rm big");
        assertThat(run(gate, "sh -c 'for i in $(seq 60); do sleep 30 & done; echo all'"))
                .containsEntry("stdout", "")
                .extractingByKey("stderr")
                .asString()
                .contains("fork");
        assertThat(output(gate, "sh -c 'for i in $(seq 60); do sleep 30 & done'; echo status kept"))
                .isEqualTo("status kept\n");
        assertThat(run(gate, "dd if=/dev/zero of=/dev/null bs=200M count=1").get("exit_code"))
                .asString()
                .isNotEqualTo("0");
        assertThat(output(gate, "dd if=/dev/zero of=/dev/null bs=20M count=1 && echo fits"))
                .isEqualTo("fits\n");
    }

    @Test
    void hostIsOutOfReachAndMountsAreReadOnly() throws Exception {
        Path secret = Files.writeString(folder.resolve("secret"), "hidden");
        Path data = Files.createDirectory(folder.resolve("data"));
        Files.setPosixFilePermissions(data, PosixFilePermissions.fromString("rwxrwxrwx"));
        Files.writeString(data.resolve("shown"), "shown");
        Files.createSymbolicLink(data.resolve("link"), secret);
        Gate gate = gate(shell().mount("data", data));
        assertThat(run(gate, "cat /mnt/data/shown /mnt/data/link " + secret)).containsEntry("stdout", "shown");
        assertThat(gate.call("read_shell_file", Map.of("path", "/mnt/data/link"))
                        .isError())
                .isTrue();
        assertThat(run(gate, "touch /mnt/data/new").toString()).contains("Read-only");
        assertThat(output(gate, "env")).doesNotContain(System.getenv("PATH")).doesNotContain("MAVEN");
        assertThat(output(gate, "id -u; grep CapEff /proc/self/status"))
                .isEqualTo("65534\nCapEff:\t0000000000000000\n");
        String mark = mark();
        Process other = new ProcessBuilder("sleep", mark).start();
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThat(run(gate, "cat /proc/[0-9]*/cmdline").toString())
                    .contains("cmdline")
                    .doesNotContain(mark);
            assertThat(run(gate, connect(server.getLocalPort())).toString()).contains("refused");
        } finally {
            other.destroyForcibly();
        }
    }

    /** A command that connects to this port on loopback. */
    abstract String connect(int port);

    @Test
    void nothingOutlivesAServerThatIsKilled() throws Exception {
        String mark = mark();
        String image = this instanceof ContainerShellTest ? ContainerShellTest.image() : "";
        Process server = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        SleepingServer.class.getName(),
                        mark,
                        image)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        List<ProcessHandle> started;
        try {
            Eventually.holds("the command runs", () -> sleeps(mark));
            started = server.descendants().toList();
        } finally {
            server.destroyForcibly();
        }
        assertThat(started).isNotEmpty();
        Eventually.holds(
                "all have ended",
                () -> !sleeps(mark)
                        && started.stream()
                                .noneMatch(process -> process.info().command().isPresent()));
    }
}
