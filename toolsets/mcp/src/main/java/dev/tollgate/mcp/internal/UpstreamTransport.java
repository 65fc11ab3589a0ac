package dev.tollgate.mcp.internal;

import java.util.Map;

/** Carries JSON-RPC messages to one server, and hands what comes back to its {@link UpstreamRpc}. Thread-safe. */
interface UpstreamTransport extends AutoCloseable {
    /**
     * Sends a request, and may return before the server has it.
     *
     * @param headers those that HTTP adds for it
     * @return what stops listening for its answer
     */
    Runnable request(UpstreamRpc.Pending request, Map<String, Object> message, Map<String, String> headers)
            throws UpstreamFailure, InterruptedException;

    /** Sends a notification or a response. */
    void send(Map<String, Object> message) throws UpstreamFailure, InterruptedException;

    /** The handshake has settled on this version. */
    default void agreed(String version) {}

    /** Hears from now on what an older server says outside any request. */
    default void listen() {}

    @Override
    void close();
}
