package dev.tollgate.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import dev.tollgate.ByteSize;
import dev.tollgate.ErrorCode;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.json.Json;
import dev.tollgate.isolation.internal.SandboxResources;
import dev.tollgate.testkit.Eventually;
import dev.tollgate.testkit.Needs;
import dev.tollgate.testkit.Together;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BubblewrapShellTest extends ShellContract {
    @Override
    ShellToolset.Builder shell() {
        Needs.program("bwrap");
        return ShellToolset.builder();
    }

    @Override
    String connect(int port) {
        return "echo > /dev/tcp/127.0.0.1/" + port;
    }

    @Test
    void everydayPipelinesGiveWhatTheHostsShellGives() throws Exception {
        Gate gate = gate(shell());
        Path work = Files.createDirectory(folder.resolve("work"));
        List<String> pipelines =
                SandboxResources.read(getClass(), "pipelines.txt").lines().toList();
        assertThat(pipelines).isNotEmpty();
        assertSoftly(softly -> pipelines.forEach(pipeline ->
                softly.assertThat(Json.write(run(gate, pipeline))).as(pipeline).isEqualTo(onHost(pipeline, work))));
    }

    private static String onHost(String pipeline, Path work) {
        // Through a file, as the JVM's locale may have no UTF-8 for arguments.
        ProcessBuilder bash = new ProcessBuilder("/bin/sh", "-c", "exec bash -c -- \"$(cat ../command)\" </dev/null")
                .directory(work.toFile());
        bash.environment().clear();
        bash.environment().putAll(Map.of("PATH", "/usr/bin:/bin", "LANG", "C.UTF-8", "TZ", "UTC"));
        try {
            Files.writeString(work.resolveSibling("command"), pipeline);
            Process process = bash.start();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            String errors = new String(process.getErrorStream().readAllBytes(), UTF_8);
            return Json.write(Json.object("exit_code", process.waitFor(), "stdout", output, "stderr", errors));
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    @Test
    void memoryIsCountedOverAllProcesses() {
        Gate gate = gate(shell().memory(ByteSize.mebibytes(64)));
        ToolResult result =
                gate.call(command("for i in 1 2 3 4; do dd if=/dev/zero bs=30M count=1 | sleep 50 & done; wait"));
        assertThat(result.error()).contains(ErrorCode.TOOL_FAILED);
        assertThat(result.text()).contains("memory limit of 64MiB");
    }

    @Test
    void socketInAMountAndNewNamespacesAreRefused() throws Exception {
        try (ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
            server.bind(UnixDomainSocketAddress.of(folder.resolve("socket")));
            Files.setPosixFilePermissions(folder.resolve("socket"), PosixFilePermissions.fromString("rwxrwxrwx"));
            Gate gate = gate(shell().mount("data", folder));
            assertThat(run(
                                    gate,
                                    "python3 -c 'import socket; socket.socket(socket.AF_UNIX).connect(\"/mnt/data/socket\")'")
                            .toString())
                    .contains("PermissionError");
            assertThat(run(gate, "unshare --user true").toString()).contains("unshare failed");
        }
    }

    @Test
    void idleFolderEndsAndTheModelIsTold() throws Exception {
        List<ProcessHandle> before = ProcessHandle.current().children().toList();
        Gate gate = gate(shell().idleTimeout(Duration.ofMillis(100)));
        output(gate, "touch a");
        Eventually.holds(
                "the folder ended", () -> ProcessHandle.current().children().allMatch(before::contains));
        ToolResult result = gate.call(command("ls"));
        assertThat(result.text()).contains("\"stdout\":\"\"");
        assertThat(result.notes()).singleElement().asString().contains("not used for 100ms");
    }

    @Test
    void callsOfOneRunTakeTurns() throws Exception {
        Gate gate = gate(shell());
        Together.run(4, 12, i -> output(gate, "n=$(cat n || echo 0); sleep 0.01; echo $((n + 1)) > n"));
        assertThat(output(gate, "cat n")).isEqualTo("12\n");
    }
}
