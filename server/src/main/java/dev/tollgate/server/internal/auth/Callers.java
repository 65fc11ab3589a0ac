package dev.tollgate.server.internal.auth;

import dev.tollgate.ConfigException;
import dev.tollgate.Principal;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Who may call and who may operate. Neither kind of credential opens the other's door. Not changed once in use. */
public final class Callers {
    /** Short enough to type, and too long to guess. */
    private static final int MIN_TOKEN_LENGTH = 16;

    public final ApiKeys agents = new ApiKeys();
    public final ApiKeys operators = new ApiKeys();
    public @Nullable JwtVerifier oauth;

    /** An embedding application's own check of bearer tokens. */
    public @Nullable Function<String, Optional<Principal>> custom;

    /** Adds the one shared token, whose holders are all the principal {@code token}. */
    public void addToken(String token) {
        if (token.length() < MIN_TOKEN_LENGTH || !token.matches("[\\x21-\\x7E]+")) {
            throw new ConfigException(
                    "token",
                    "The token needs at least " + MIN_TOKEN_LENGTH
                            + " ASCII characters, and no spaces. Make one with: tollgate keys create NAME");
        }
        agents.add(ApiKeys.hash(token), Principal.named("token"));
    }

    public boolean requiresCredential() {
        return !agents.isEmpty() || mayBlock();
    }

    /** Whether checking a credential may wait for the network. */
    public boolean mayBlock() {
        return oauth != null || custom != null;
    }

    /** @param authorization the header, or an empty string */
    public Principal agent(String authorization) {
        if (!requiresCredential()) {
            return Principal.LOCAL;
        }
        String token = bearer(authorization);
        Optional<Principal> known = agents.find(token);
        if (known.isEmpty() && custom != null && operators.find(token).isEmpty()) {
            known = custom.apply(token);
        }
        if (known.isEmpty() && oauth != null) {
            return oauth.verify(token);
        }
        return known.orElseThrow(() ->
                new Unauthorized(Unauthorized.Kind.INVALID_TOKEN, "The bearer token is not one of this server's."));
    }

    /** The caller as lists of tools are made for it. */
    public Principal viewer(Principal caller) {
        return oauth == null ? caller : oauth.scopes().steppedUp(caller);
    }

    public Principal operator(String authorization) {
        return operators
                .find(bearer(authorization))
                .orElseThrow(() -> new Unauthorized(Unauthorized.Kind.INVALID_TOKEN, "That is not an operator's key."));
    }

    private static String bearer(String authorization) {
        String scheme = "Bearer ";
        if (!authorization.regionMatches(true, 0, scheme, 0, scheme.length())) {
            throw new Unauthorized(
                    Unauthorized.Kind.MISSING, "This server needs the header \"Authorization: Bearer <token>\".");
        }
        return authorization.substring(scheme.length()).strip();
    }
}
