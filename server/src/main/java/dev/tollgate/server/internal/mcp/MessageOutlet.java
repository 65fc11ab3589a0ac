package dev.tollgate.server.internal.mcp;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The way back to the client for one request. Thread-safe. */
public interface MessageOutlet {
    /** Sends a notification, which may be dropped if the client does not keep up, or a request of the server's. */
    void send(Map<String, Object> message);

    /** False if the client takes nothing but the response. */
    default boolean streams() {
        return true;
    }

    /** Ends the request, with its response or, if the client cancelled it, with none. Called exactly once. */
    void finish(@Nullable Map<String, Object> response);
}
