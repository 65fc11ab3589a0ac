package dev.tollgate.boot;

import java.net.URI;
import java.util.Optional;

/** A bean that says where the gate is served. Only Tollgate implements it. */
public interface McpEndpoint {
    /** The URL that clients connect to. Empty until the application has started, and if config has no {@code http}. */
    Optional<URI> uri();
}
