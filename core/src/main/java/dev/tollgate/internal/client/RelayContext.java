package dev.tollgate.internal.client;

import dev.tollgate.LogLevel;
import dev.tollgate.ToolContext;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What a tool's context offers to pass on another server's messages. */
public interface RelayContext extends ToolContext {
    /** @param logger empty if the message names none */
    void log(LogLevel level, String logger, @Nullable Object data);

    /** Shows the caller's user a form, and gives MCP's result for it; {@code cancel} if the client can show none. */
    CompletableFuture<Map<String, Object>> ask(String message, Map<String, Object> schema);
}
