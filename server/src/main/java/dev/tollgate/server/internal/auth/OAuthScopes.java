package dev.tollgate.server.internal.auth;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.Principal;
import dev.tollgate.internal.json.Json;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The scopes that config names, as tokens carry them and as clients must ask for them. */
public final class OAuthScopes {
    private final OAuthSettings settings;
    private final List<String> stepUp;

    OAuthScopes(OAuthSettings settings) {
        this.settings = settings;
        this.stepUp = requireNonNullElse(settings.stepUpScopes(), List.of());
    }

    /** A token's scopes, with the full name of each that Entra ID has shortened. */
    Set<String> granted(Map<String, Object> claims) {
        List<String> scp = words(claims.get("scp"));
        Set<String> granted = new HashSet<>(words(claims.get("scope")));
        granted.addAll(scp);
        Stream.concat(settings.scopes().stream(), stepUp.stream())
                .filter(scope -> scp.contains(shortName(scope)))
                .forEach(granted::add);
        return granted;
    }

    /** Entra ID is asked for {@code api://app/read}, and issues {@code read}: the token's audience names the app. */
    private String shortName(String scope) {
        int name = scope.lastIndexOf('/') + 1;
        String app = scope.substring(0, name);
        boolean ours = app.matches("api://.+/")
                || Stream.of(settings.resource(), settings.expectedAudience())
                        .anyMatch(own -> app.equals(own.replaceFirst("/$", "") + "/"));
        return ours ? scope.substring(name) : scope;
    }

    private static List<String> words(@Nullable Object claim) {
        return claim instanceof String text
                ? Stream.of(text.split(" ", -1)).filter(word -> !word.isEmpty()).toList()
                : Json.asList(claim).stream().map(String::valueOf).toList();
    }

    /** The caller with every scope that it may still ask for. The holder of a key can ask for none. */
    Principal steppedUp(Principal caller) {
        return with(caller, stepUp);
    }

    /**
     * All that a new token must have for the caller to pass a test, as a client may ask for just these. Empty if the caller
     * passes already, or no scope would help.
     */
    public List<String> toAskFor(Principal caller, Predicate<Principal> passes) {
        if (stepUp.isEmpty() || passes.test(caller)) {
            return List.of();
        }
        return stepUp.stream()
                .filter(scope -> passes.test(with(caller, List.of(scope))))
                .findFirst()
                .map(needed -> Stream.concat(
                                settings.scopes().stream(),
                                stepUp.stream()
                                        .filter(scope -> scope.equals(needed)
                                                || caller.roles().contains(scope)))
                        .distinct()
                        .toList())
                .orElse(List.of());
    }

    private Principal with(Principal caller, List<String> scopes) {
        if (scopes.isEmpty() || !caller.name().startsWith(JwtVerifier.PREFIX)) {
            return caller;
        }
        Set<String> roles = new HashSet<>(caller.roles());
        scopes.forEach(scope -> roles.addAll(List.of(scope, shortName(scope))));
        return new Principal(caller.name(), roles, caller.claims());
    }
}
