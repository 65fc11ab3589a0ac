package dev.tollgate;

import dev.tollgate.internal.json.Json;
import java.util.Map;
import java.util.Set;

/**
 * Who is calling, as authentication found.
 *
 * @param roles the roles of an API key, or the roles and scopes of a token
 * @param claims JSON values, frozen
 */
public record Principal(String name, Set<String> roles, Map<String, Object> claims) {
    /** The caller over stdio, on the command line, and over HTTP without authentication. */
    public static final Principal LOCAL = named("local");

    public Principal {
        roles = Set.copyOf(roles);
        claims = Json.freezeObject(claims);
    }

    public static Principal named(String name) {
        return new Principal(name, Set.of(), Map.of());
    }
}
