package dev.tollgate.mcp.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.ToolContext;
import dev.tollgate.internal.client.RelayContext;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.LineReader;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.thread.Threads;
import dev.tollgate.mcp.internal.UpstreamFailure.Kind;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/** A server that is our child, with one message to a line. */
final class StdioUpstream implements UpstreamTransport {
    private static final int MAX_ERROR_LINE = 64 * 1024;
    private static final Duration LAST_WORDS = Duration.ofMillis(300);

    private final ChildProcess child;
    private final UpstreamRpc rpc;
    private final ReentrantLock writing = new ReentrantLock();

    StdioUpstream(UpstreamConfig config, Path directory, UpstreamRpc rpc, UpstreamLog log) throws UpstreamFailure {
        this.rpc = rpc;
        try {
            child = new ChildProcess(config, directory);
        } catch (IOException | InvalidPathException e) {
            throw new UpstreamFailure(Kind.NOT_SENT, "cannot be started: " + Texts.reason(e));
        }
        Process process = child.process;
        Thread errors = Threads.start(
                "upstream-errors",
                () -> read(
                        new LineReader(process.getErrorStream(), MAX_ERROR_LINE),
                        line -> log.line("", new String(line, UTF_8)),
                        ends -> log.note("wrote a line of over " + MAX_ERROR_LINE + " bytes to standard error")));
        Thread output = Threads.start("upstream-output", () -> {
            read(
                    new LineReader(
                            process.getInputStream(), config.messageLimit().bytes()),
                    line -> rpc.receive(line, null),
                    ends -> rpc.tooLarge(ends, null));
            ended(errors);
        });
        // A grandchild may keep the output open.
        Future<?> unused =
                process.onExit().thenRunAsync(() -> ended(output), task -> Threads.start("upstream-exit", task));
    }

    private void ended(Thread stillReading) {
        try {
            stillReading.join(LAST_WORDS.toMillis());
            rpc.end(
                    child.process.waitFor(LAST_WORDS.toMillis(), TimeUnit.MILLISECONDS)
                            ? "ended with status " + child.process.exitValue()
                            : "closed its output");
        } catch (InterruptedException e) {
            rpc.end("ended");
        }
    }

    private static void read(LineReader lines, Consumer<byte[]> each, Consumer<String> tooLong) {
        while (true) {
            try {
                Optional<byte[]> line = lines.next();
                if (line.isEmpty()) {
                    return;
                }
                each.accept(line.get());
            } catch (LineReader.TooLong e) {
                tooLong.accept(String.valueOf(e.getMessage()));
            } catch (IOException e) {
                return;
            } catch (RuntimeException e) {
                LoggerFactory.getLogger(StdioUpstream.class).warn("A message of another server was lost", e);
            }
        }
    }

    @Override
    public Runnable request(UpstreamRpc.Pending request, Map<String, Object> message, Map<String, String> headers)
            throws UpstreamFailure, InterruptedException {
        // Nothing interrupts a write to a full pipe, so a server that does not read by the deadline is replaced.
        RelayContext caller = request.caller();
        try (ToolContext.Registration ignored = caller == null
                ? () -> {}
                : caller.onCancel(() -> {
                    if (caller.remaining().isZero()) {
                        rpc.end("does not read its input");
                    }
                })) {
            send(message);
        }
        return () -> {};
    }

    @Override
    public void send(Map<String, Object> message) throws UpstreamFailure, InterruptedException {
        byte[] line = (Json.write(message) + "\n").getBytes(UTF_8);
        if (!writing.tryLock(1, TimeUnit.MINUTES)) {
            rpc.end("does not read its input");
            throw new UpstreamFailure(Kind.NOT_SENT, "does not read its input");
        }
        try {
            OutputStream input = child.process.getOutputStream();
            input.write(line);
            input.flush();
        } catch (IOException e) {
            // Without its line end, the message was never whole.
            rpc.end("closed its input");
            throw new UpstreamFailure(Kind.NOT_SENT, rpc.ended().join());
        } finally {
            writing.unlock();
        }
    }

    @Override
    public void close() {
        child.end();
    }
}
