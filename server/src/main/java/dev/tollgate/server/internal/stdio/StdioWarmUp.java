package dev.tollgate.server.internal.stdio;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.Tool;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.json.Json;
import dev.tollgate.server.internal.mcp.McpService;
import dev.tollgate.server.internal.mcp.ServerLimits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Map;
import org.slf4j.LoggerFactory;

/**
 * Sends calls through a throwaway gate while the client is idle, so that the JIT compiler has done its work before the
 * first real ones. It touches no toolset and no store of the user's.
 */
public final class StdioWarmUp {
    /** Somewhat more than the calls after which the JVM compiles a method. */
    private static final int CALLS = 400;

    private static final int BATCH = 20;
    private static final Duration QUIET = Duration.ofMillis(300);

    private StdioWarmUp() {}

    public static void whileIdle(StdioServer real) {
        Tool echo = Tool.builder("echo")
                .argument("text", "string", "")
                .readOnly(true)
                .build((arguments, call) -> arguments);
        byte[] batch = (Json.write(Json.object(
                                "jsonrpc",
                                "2.0",
                                "id",
                                1,
                                "method",
                                "tools/call",
                                "params",
                                Map.of("name", "echo", "arguments", Map.of("text", "\"x\""))))
                        + "\n")
                .repeat(BATCH)
                .getBytes(UTF_8);
        try (Gate gate = Gate.builder().inMemoryStore().tool(echo).build()) {
            for (int done = 0; done < CALLS; done += BATCH) {
                while (real.idleTime().compareTo(QUIET) < 0) {
                    Thread.sleep(QUIET.toMillis());
                }
                ServerLimits limits = new ServerLimits();
                limits.concurrentCalls = 1;
                new StdioServer(new McpService(gate, limits), OutputStream.nullOutputStream(), null)
                        .serve(new ByteArrayInputStream(batch));
            }
        } catch (IOException | InterruptedException | RuntimeException e) {
            LoggerFactory.getLogger(StdioWarmUp.class).debug("The rehearsal ended early", e);
        }
    }
}
