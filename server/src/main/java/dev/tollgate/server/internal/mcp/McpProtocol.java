package dev.tollgate.server.internal.mcp;

import java.util.Map;

/** One era of MCP. */
public interface McpProtocol {
    /** Serves a request on this thread, and returns its response. */
    Map<String, Object> respond(McpRequest request);
}
