package dev.tollgate.python;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.Budget;
import dev.tollgate.ByteSize;
import dev.tollgate.CallChannel;
import dev.tollgate.Effect;
import dev.tollgate.Rule;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** One gate for all the tests of an engine, since a worker takes a while to start. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class EngineFixture {
    final Semaphore blocked = new Semaphore(0);
    final Semaphore released = new Semaphore(0);
    final Semaphore stopped = new Semaphore(0);
    final List<ToolCall> seen = new CopyOnWriteArrayList<>();
    Path host;
    Gate gate;

    abstract PythonToolset.Builder engine();

    @BeforeAll
    void open(@TempDir Path folder) throws IOException {
        host = folder;
        Path data = Files.createDirectories(folder.resolve("my data/sub")).getParent();
        Files.writeString(folder.resolve("secret.txt"), "hidden");
        Files.writeString(data.resolve("sub/pets.csv"), "name\nRex\n");
        Files.createSymbolicLink(data.resolve("inside"), Path.of("sub/pets.csv"));
        Files.createSymbolicLink(data.resolve("absolute"), folder.resolve("secret.txt"));
        Files.createSymbolicLink(data.resolve("relative"), Path.of("../secret.txt"));
        Files.createSymbolicLink(data.resolve("up"), Path.of(".."));
        gate = withTools(engine().mount("data", data)
                .timeout(Duration.ofMinutes(3))
                .memory(ByteSize.mebibytes(256))
                .maxOutput(ByteSize.kibibytes(32))
                .maxScratch(ByteSize.mebibytes(4))
                .maxSource(ByteSize.kibibytes(64))
                .maxThreads(8)
                .maxQueued(1)
                .maxToolCalls(5));
    }

    @AfterAll
    void close() {
        if (gate != null) {
            gate.close();
        }
    }

    Gate withTools(PythonToolset.Builder python) {
        return Gate.builder()
                .inMemoryStore()
                .toolset(python.tools("page", "say-hi", "block", "scarce").build())
                .tool(Tool.builder("page")
                        .description("Gives rows.\nAnd more to say.")
                        .optionalArgument("from", "integer", "")
                        .argument("size", "integer", "")
                        .build((arguments, context) -> {
                            seen.add(context.call());
                            return Map.of(
                                    "rows", List.of(List.of(arguments.get("size"), 1.5, "żółw")), "given", arguments);
                        }))
                .tool(Tool.builder("say-hi").build((arguments, context) -> "hi"))
                .tool(Tool.builder("scarce").build((arguments, context) -> 1))
                .tool(Tool.builder("unlisted").build((arguments, context) -> "unlisted ran"))
                .tool(Tool.builder("block").build((arguments, context) -> {
                    blocked.release();
                    try {
                        released.acquire();
                    } catch (InterruptedException e) {
                        stopped.release();
                    }
                    return "late";
                }))
                .rule(Rule.of(Effect.DENY, "page").when("args.size > 100"))
                .budget("scarce", Budget.of(2))
                .build();
    }

    String run(String code) {
        ToolResult result = gate.call(Pythons.call(code));
        assertThat(result.isError()).as(result.text()).isFalse();
        return result.text();
    }

    void assertReturns(String code, String value) {
        assertThat(run(code)).isEqualTo(Pythons.returning(value));
    }

    void assertSucceeds(String code) {
        assertThat(run(code)).isEqualTo("<status>success</status>");
    }

    static void await(Semaphore semaphore, int permits) throws InterruptedException {
        assertThat(semaphore.tryAcquire(permits, 3, TimeUnit.MINUTES)).isTrue();
    }

    static CompletableFuture<ToolResult> inBackground(Gate gate, ToolCall call, CallChannel channel) {
        return CompletableFuture.supplyAsync(() -> gate.call(call, channel), work -> new Thread(work).start());
    }
}
