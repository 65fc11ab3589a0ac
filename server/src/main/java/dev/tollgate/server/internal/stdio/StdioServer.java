package dev.tollgate.server.internal.stdio;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.Principal;
import dev.tollgate.internal.client.RunNames;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Ids;
import dev.tollgate.internal.text.LineReader;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.thread.Lazy;
import dev.tollgate.server.internal.mcp.LegacySession;
import dev.tollgate.server.internal.mcp.McpRequest;
import dev.tollgate.server.internal.mcp.McpService;
import dev.tollgate.server.internal.mcp.MessageOutlet;
import dev.tollgate.server.internal.mcp.RequestOrigin;
import dev.tollgate.server.internal.mcp.RequestsInFlight;
import dev.tollgate.server.internal.mcp.RpcError;
import dev.tollgate.server.internal.mcp.RpcMessage;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** MCP over a pair of streams, one JSON message to a line, always in UTF-8. */
public final class StdioServer implements MessageOutlet {
    private final McpService service;
    private final OutputStream out;
    private final RequestOrigin origin;
    private final RequestsInFlight inFlight = new RequestsInFlight();
    private final Lazy<LegacySession> session;
    private final AtomicBoolean watching = new AtomicBoolean();
    private volatile long lastHeard = System.nanoTime();

    /** @param run the run of calls that name none, or null for one that lasts as long as this process */
    public StdioServer(McpService service, OutputStream out, @Nullable String run) {
        this.service = service;
        this.out = out;
        this.origin = new RequestOrigin(
                Principal.LOCAL,
                Principal.LOCAL,
                () -> Optional.of(Principal.LOCAL),
                run == null ? RunNames.UNNAMED + "stdio-" + Ids.next() : run,
                Map.of());
        this.session = new Lazy<>(service::newSession);
    }

    /** Serves until the input ends, then lets the calls in flight finish. */
    public void serve(InputStream in) throws IOException {
        LineReader lines = new LineReader(in, service.limits().maxRequest.bytes());
        StdinReaders readers = new StdinReaders();
        try {
            readers.readAll(() -> next(lines, readers));
        } finally {
            service.drain();
        }
    }

    private boolean next(LineReader lines, StdinReaders readers) throws IOException {
        try {
            Optional<byte[]> line = lines.next();
            if (line.isEmpty()) {
                return false;
            }
            if (!isBlank(line.get())) {
                route(service.parse(line.get()), lines.hasMore() ? null : readers);
            }
        } catch (LineReader.TooLong e) {
            send(new RpcError(
                            RpcError.INVALID_REQUEST,
                            "The message is over the limit of " + service.limits().maxRequest + ". Send less.")
                    .response(RpcMessage.idAtAnEnd(Texts.reason(e))));
        } catch (RpcError e) {
            send(e.response());
        }
        return true;
    }

    /** How long the client has asked nothing, and waited for nothing. */
    Duration idleTime() {
        return inFlight.isIdle() ? Duration.ofNanos(System.nanoTime() - lastHeard) : Duration.ZERO;
    }

    private void route(RpcMessage message, @Nullable Executor starter) {
        lastHeard = System.nanoTime();
        if (message.isRequest()) {
            service.serve(
                    new McpRequest(message, origin, this),
                    message.isModern() ? service.modern() : session.get(),
                    inFlight,
                    starter);
            if (message.method().equals("initialize") && !message.isModern() && !watching.getAndSet(true)) {
                service.watchTools(origin.viewer()).attach(this, origin.viewerNow());
            }

        } else if (message.method().isEmpty()) {
            session.get().accept(message);
        } else {
            inFlight.accept(message);
        }
    }

    @Override
    public void send(Map<String, Object> message) {
        byte[] line = (Json.write(message) + "\n").getBytes(UTF_8);
        try {
            synchronized (out) {
                out.write(line);
                out.flush();
            }
        } catch (IOException clientIsGone) {
            // No cancellation: the calls in flight finish, and have their receipts.
            LoggerFactory.getLogger(StdioServer.class).debug("The client no longer reads.");
        }
    }

    @Override
    public void finish(@Nullable Map<String, Object> response) {
        if (response != null) {
            send(response);
        }
    }

    private static boolean isBlank(byte[] line) {
        for (byte character : line) {
            if (character != ' ' && character != '\r' && character != '\t') {
                return false;
            }
        }
        return true;
    }
}
