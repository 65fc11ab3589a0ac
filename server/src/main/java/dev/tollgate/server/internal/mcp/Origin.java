package dev.tollgate.server.internal.mcp;

import dev.tollgate.Principal;
import java.util.Map;

/**
 * What the transport knows of a request.
 *
 * @param run the run for a request that names none in its {@code _meta}
 * @param trace W3C trace context from headers
 */
public record Origin(Principal principal, String run, Map<String, String> trace) {}
