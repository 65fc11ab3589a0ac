package dev.tollgate.server.internal.mcp;

import dev.tollgate.Principal;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What the transport knows of a request.
 *
 * @param viewer the principal with the scopes that it could still ask for, which decides what is listed
 * @param viewerNow the same by the present config, or empty if the credential has lapsed; it may block
 * @param run the run for a request that names none in its {@code _meta}
 * @param trace W3C trace context from headers
 */
public record RequestOrigin(
        Principal principal,
        Principal viewer,
        Supplier<Optional<Principal>> viewerNow,
        String run,
        Map<String, String> trace) {}
