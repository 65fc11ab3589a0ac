package dev.tollgate.internal.client;

import dev.tollgate.Tool;
import java.util.Map;

/** The handler of a tool that another MCP server defines. Its listing and its results pass as that server gave them. */
public interface RelayHandler extends Tool.Handler {
    /** The tool's entry in that server's {@code tools/list}, as it was pinned. */
    Map<String, Object> definition();
}
