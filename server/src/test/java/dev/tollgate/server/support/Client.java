package dev.tollgate.server.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** A bare MCP client, which can also send what no real one would. It keeps every message that it gets. */
public abstract class Client implements AutoCloseable {
    public final List<Map<String, Object>> received = new CopyOnWriteArrayList<>();
    public final boolean modern;
    private final AtomicLong ids = new AtomicLong();
    private Map<String, Object> capabilities = Map.of();
    private String logLevel;

    Client(boolean modern) {
        this.modern = modern;
    }

    public abstract void send(Map<String, Object> message);

    public void cancel(long id) {
        send(Json.object("jsonrpc", "2.0", "method", "notifications/cancelled", "params", Map.of("requestId", id)));
    }

    @Override
    public abstract void close();

    public Map<String, Object> open(Map<String, Object> capabilities) {
        this.capabilities = capabilities;
        if (modern) {
            return result(request("server/discover", Map.of()));
        }
        Map<String, Object> hello = result(request(
                "initialize",
                Json.object(
                        "protocolVersion",
                        "2025-11-25",
                        "capabilities",
                        capabilities,
                        "clientInfo",
                        Map.of("name", "test", "version", "1"))));
        send(Json.object("jsonrpc", "2.0", "method", "notifications/initialized"));
        return hello;
    }

    public Client opened() {
        open(Map.of());
        return this;
    }

    public void askForLogs(String level) {
        logLevel = level;
        if (!modern) {
            result(request("logging/setLevel", Map.of("level", level)));
        }
    }

    public long request(String method, Map<String, Object> params) {
        long id = ids.incrementAndGet();
        Map<String, Object> meta = Json.object("progressToken", "p" + id);
        if (modern) {
            meta.putAll(Json.object(
                    "io.modelcontextprotocol/protocolVersion",
                    "2026-07-28",
                    "io.modelcontextprotocol/clientCapabilities",
                    capabilities,
                    "io.modelcontextprotocol/logLevel",
                    logLevel));
        }
        meta.putAll(Json.asObject(params.get("_meta")));
        Map<String, Object> full = new LinkedHashMap<>(params);
        full.put("_meta", meta);
        send(Json.object("jsonrpc", "2.0", "id", id, "method", method, "params", full));
        return id;
    }

    public long start(String tool, Map<String, Object> arguments) {
        return request("tools/call", Map.of("name", tool, "arguments", arguments));
    }

    public Map<String, Object> call(String tool, Map<String, Object> arguments) {
        return result(start(tool, arguments));
    }

    public List<String> toolNames() {
        return Json.asList(result(request("tools/list", Map.of())).get("tools")).stream()
                .map(tool -> Json.string(Json.asObject(tool), "name"))
                .toList();
    }

    public Map<String, Object> response(long id) {
        return await(message -> Long.valueOf(id).equals(message.get("id")) && !message.containsKey("method"));
    }

    public Map<String, Object> result(long id) {
        Map<String, Object> response = response(id);
        assertThat(response).containsKey("result");
        return Json.asObject(response.get("result"));
    }

    public Object errorCode(long id) {
        return Json.asObject(response(id).get("error")).get("code");
    }

    /** Starts the tool "hold", and returns once it runs. */
    public long hold(Map<String, Object> arguments) {
        long id = start("hold", arguments);
        await(message -> ("p" + id).equals(Json.asObject(message.get("params")).get("progressToken")));
        return id;
    }

    public Map<String, Object> await(Predicate<Map<String, Object>> wanted) {
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(60);
        synchronized (received) {
            while (received.stream().noneMatch(wanted)) {
                assertThat(end - System.nanoTime())
                        .withFailMessage(() -> "No such message among " + Texts.cut(received.toString(), 2000))
                        .isPositive();
                try {
                    received.wait(1000);
                } catch (InterruptedException e) {
                    throw new IllegalStateException(e);
                }
            }
        }
        return received.stream().filter(wanted).findFirst().orElseThrow();
    }

    void receive(String json) {
        Object message = Json.parseOrText(json);
        synchronized (received) {
            received.add(message instanceof Map ? Json.asObject(message) : Map.of("garbage", json));
            received.notifyAll();
        }
    }

    public static String text(Map<String, Object> result) {
        return Json.asList(result.get("content")).stream()
                .map(block -> Json.string(Json.asObject(block), "text"))
                .collect(Collectors.joining("\n"));
    }

    public static String meta(Map<String, Object> result, String name) {
        return Json.string(Json.asObject(result.get("_meta")), "dev.tollgate/" + name);
    }
}
