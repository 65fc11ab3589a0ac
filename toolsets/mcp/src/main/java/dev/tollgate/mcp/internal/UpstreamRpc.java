package dev.tollgate.mcp.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.ByteSize;
import dev.tollgate.LogLevel;
import dev.tollgate.internal.client.RelayContext;
import dev.tollgate.internal.json.Json;
import dev.tollgate.mcp.internal.UpstreamFailure.Kind;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.json.JsonFactory;

/** The requests in flight on one connection, and the caller that each message of the server belongs to. Thread-safe. */
final class UpstreamRpc {
    /** Only Tollgate writes such an id, so it can be found in the ends of a message that is too large to parse. */
    private static final Pattern OWN_ID = Pattern.compile("\"id\"\\s*:\\s*\"(tollgate-\\d+)\"");
    /** What a server says this soon after one caller's call may still be about it. */
    private static final Duration AFTERMATH = Duration.ofSeconds(2);

    private static final JsonFactory PARSER = Json.factory(Json.MAX_DEPTH);

    /** @param caller null for a request of Tollgate's own */
    record Pending(String id, @Nullable RelayContext caller, CompletableFuture<Map<String, Object>> result) {
        void fail(Kind kind, String message) {
            result.completeExceptionally(new UpstreamFailure(kind, message));
        }
    }

    private final Map<String, Pending> pending = new ConcurrentHashMap<>();
    private final Map<String, Long> lastCallEnded = new ConcurrentHashMap<>();
    private final AtomicLong ids = new AtomicLong();
    private final CompletableFuture<String> ended = new CompletableFuture<>();
    private final UpstreamLog log;
    private final ByteSize limit;
    private final Runnable toolsChanged;
    private final Consumer<Map<String, Object>> respond;

    /** @param respond sends a response, without waiting */
    UpstreamRpc(UpstreamLog log, ByteSize limit, Runnable toolsChanged, Consumer<Map<String, Object>> respond) {
        this.log = log;
        this.limit = limit;
        this.toolsChanged = toolsChanged;
        this.respond = respond;
    }

    Pending open(@Nullable RelayContext caller) throws UpstreamFailure {
        Pending request = new Pending("tollgate-" + ids.incrementAndGet(), caller, new CompletableFuture<>());
        pending.put(request.id(), request);
        if (ended.isDone()) {
            pending.remove(request.id());
            throw new UpstreamFailure(Kind.NOT_SENT, ended.join());
        }
        return request;
    }

    void close(Pending request) {
        RelayContext caller = request.caller();
        if (caller != null) {
            long now = System.nanoTime();
            lastCallEnded.values().removeIf(time -> now - time > AFTERMATH.toNanos());
            lastCallEnded.put(caller.principal().name(), now);
        }
        pending.remove(request.id());
    }

    boolean hasCalls() {
        return pending.values().stream().anyMatch(request -> request.caller() != null);
    }

    /** Completes, with the reason, when the connection is of no more use. */
    CompletableFuture<String> ended() {
        return ended;
    }

    void end(String reason) {
        ended.complete(reason);
        pending.values().forEach(request -> request.fail(Kind.LOST, ended.join()));
    }

    /** @param ends the first and last bytes of a message that was skipped */
    void tooLarge(String ends, @Nullable Pending origin) {
        Matcher id = OWN_ID.matcher(ends);
        Pending request = id.find() ? pending.get(id.group(1)) : origin;
        String reason = "sent a message over the limit of " + limit + " (max_message)";
        log.note(reason);
        if (request != null) {
            request.fail(Kind.TOO_LARGE, reason);
        }
    }

    /** @param origin the request on whose stream it came, where the transport knows */
    void receive(byte[] bytes, @Nullable Pending origin) {
        Object parsed;
        try {
            parsed = Json.parse(PARSER, bytes);
        } catch (IllegalArgumentException e) {
            parsed = null;
        }
        for (Object item : parsed instanceof List<?> batch ? batch : Collections.singletonList(parsed)) {
            Map<String, Object> message = Json.asObject(item);
            if (message.get("method") instanceof String method) {
                hear(method, message, origin);
            } else if (message.containsKey("result") || message.containsKey("error")) {
                settle(message);
            } else if (!new String(bytes, UTF_8).isBlank()) {
                log.line("printed what is not MCP: ", new String(bytes, UTF_8));
                Matcher id = OWN_ID.matcher(new String(bytes, UTF_8));
                Optional.ofNullable(id.find() ? pending.get(id.group(1)) : null)
                        .ifPresent(request -> request.fail(Kind.LOST, "sent an answer that is not JSON-RPC"));
            }
        }
    }

    private void settle(Map<String, Object> response) {
        Pending request = pending.get(Json.string(response, "id"));
        Map<String, Object> error = Json.asObject(response.get("error"));
        if (request == null) {
            log.pace();
        } else if (response.get("result") instanceof Map) {
            request.result().complete(Json.asObject(response.get("result")));
        } else {
            request.fail(
                    Kind.ERROR,
                    "answered with error " + error.get("code") + ": " + Json.string(error, "message")
                            + (error.get("data") == null ? "" : " " + Json.write(error.get("data"))));
        }
    }

    private void hear(String method, Map<String, Object> message, @Nullable Pending origin) {
        Map<String, Object> params = Json.asObject(message.get("params"));
        Object id = message.get("id");
        log.pace();
        switch (method) {
            case "notifications/progress" ->
                Optional.ofNullable(pending.get(Json.string(params, "progressToken")))
                        .map(Pending::caller)
                        .ifPresent(caller -> caller.progress(
                                number(params.get("progress")),
                                number(params.get("total")),
                                Json.string(params, "message")));
            case "notifications/message" ->
                callerOf(origin, true)
                        .ifPresentOrElse(
                                caller -> caller.log(level(params), Json.string(params, "logger"), params.get("data")),
                                () -> log.line("logged: ", Json.write(params.get("data"))));
            case "notifications/tools/list_changed" -> toolsChanged.run();
            case "elicitation/create" -> {
                Future<?> unused = callerOf(origin, false)
                        .map(caller -> elicit(caller, params))
                        .orElseGet(() -> {
                            log.note("asked a question that belongs to no one caller, so it was cancelled");
                            return CompletableFuture.completedFuture(Map.of("action", "cancel"));
                        })
                        .thenAccept(
                                answer -> respond.accept(Json.object("jsonrpc", "2.0", "id", id, "result", answer)));
            }
            case "ping" -> respond.accept(Json.object("jsonrpc", "2.0", "id", id, "result", Map.of()));
            default -> {
                if (id != null) {
                    Map<String, Object> error =
                            Json.object("code", -32601, "message", "Tollgate does not offer this method.");
                    respond.accept(Json.object("jsonrpc", "2.0", "id", id, "error", error));
                }
            }
        }
    }

    /** Only forms are offered to a server. */
    static CompletableFuture<Map<String, Object>> elicit(RelayContext caller, Map<String, Object> params) {
        return params.get("requestedSchema") instanceof Map
                ? caller.ask(Json.string(params, "message"), Json.asObject(params.get("requestedSchema")))
                : CompletableFuture.completedFuture(Map.of("action", "cancel"));
    }

    /** Over stdio a message does not say which call it is about. It goes to a caller only if it can be no other's. */
    private Optional<RelayContext> callerOf(@Nullable Pending origin, boolean mayTrail) {
        if (origin != null) {
            return Optional.ofNullable(origin.caller());
        }
        List<RelayContext> callers = pending.values().stream()
                .sorted(Comparator.comparing((Pending request) -> request.id().length())
                        .thenComparing(Pending::id)
                        .reversed())
                .flatMap(request -> Stream.ofNullable(request.caller()))
                .toList();
        long now = System.nanoTime();
        return callers.stream()
                .findFirst()
                .filter(newest -> callers.stream()
                        .allMatch(other -> other.principal()
                                        .name()
                                        .equals(newest.principal().name())
                                && other.run().equals(newest.run())))
                .filter(newest -> !mayTrail
                        || lastCallEnded.entrySet().stream()
                                .allMatch(last ->
                                        last.getKey().equals(newest.principal().name())
                                                || now - last.getValue() > AFTERMATH.toNanos()));
    }

    private static LogLevel level(Map<String, Object> params) {
        return Stream.of(LogLevel.values())
                .filter(level -> level.name().equalsIgnoreCase(Json.string(params, "level")))
                .findFirst()
                .orElse(LogLevel.INFO);
    }

    private static double number(@Nullable Object value) {
        return value instanceof Number number ? number.doubleValue() : 0;
    }
}
