package dev.tollgate.mcp;

import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import dev.tollgate.Toolset;
import dev.tollgate.mcp.internal.UpstreamConfig;
import dev.tollgate.mcp.internal.UpstreamTools;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts another MCP server's tools behind the gate.
 *
 * <pre>{@code
 * McpToolset.command("npx", "-y", "some-mcp-server").env("API_TOKEN", token).allowedTools("get_issue", "list_*").build()
 * }</pre>
 *
 * Its pins are kept under the name that it has in {@code GateBuilder.toolset}. Each method sets the config key of the
 * same name. Not thread-safe.
 */
public final class McpToolset {
    private final List<String> command;
    private final @Nullable String url;
    private final Map<String, String> env = new LinkedHashMap<>();
    private final Map<String, String> headers = new LinkedHashMap<>();
    private @Nullable Path cwd;
    private List<String> allowedTools = List.of();
    private boolean trustAnnotations;
    private @Nullable Duration startTimeout;
    private @Nullable ByteSize maxMessage;

    private McpToolset(List<String> command, @Nullable String url) {
        this.command = command;
        this.url = url;
    }

    /** A server that speaks over stdio. The gate starts it, and ends it. */
    public static McpToolset command(String program, String... arguments) {
        return new McpToolset(
                Stream.concat(Stream.of(program), Stream.of(arguments)).toList(), null);
    }

    /** A server that speaks streamable HTTP. */
    public static McpToolset url(String url) {
        return new McpToolset(List.of(), url);
    }

    public McpToolset env(String name, String value) {
        env.put(name, value);
        return this;
    }

    public McpToolset cwd(Path folder) {
        cwd = folder;
        return this;
    }

    public McpToolset header(String name, String value) {
        headers.put(name, value);
        return this;
    }

    /** Required: the server's names, or globs. */
    public McpToolset allowedTools(String... tools) {
        allowedTools = List.of(tools);
        return this;
    }

    public McpToolset trustAnnotations(boolean trust) {
        trustAnnotations = trust;
        return this;
    }

    public McpToolset startTimeout(Duration timeout) {
        startTimeout = timeout;
        return this;
    }

    public McpToolset maxMessage(ByteSize limit) {
        maxMessage = limit;
        return this;
    }

    /** @throws ConfigException if a value is unusable */
    public Toolset build() {
        return new UpstreamTools(
                new UpstreamConfig(
                        command.isEmpty() ? null : command.get(0),
                        command.isEmpty() ? null : command.subList(1, command.size()),
                        env.isEmpty() ? null : Map.copyOf(env),
                        cwd,
                        url,
                        headers.isEmpty() ? null : Map.copyOf(headers),
                        allowedTools,
                        trustAnnotations,
                        startTimeout,
                        maxMessage),
                Path.of(""));
    }
}
