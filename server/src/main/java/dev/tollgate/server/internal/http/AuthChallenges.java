package dev.tollgate.server.internal.http;

import dev.tollgate.internal.text.Texts;
import dev.tollgate.server.internal.auth.JwtVerifier;
import dev.tollgate.server.internal.auth.Unauthorized;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The refusals of RFC 6750, which point an OAuth client to this server's metadata. */
public final class AuthChallenges {
    private AuthChallenges() {}

    public static HttpRefusal of(Unauthorized failure, @Nullable JwtVerifier oauth) {
        String reason = Texts.reason(failure);
        List<String> scopes = oauth == null ? List.of() : oauth.settings().scopes();
        return switch (failure.kind()) {
            case MISSING -> challenge(HttpResponseStatus.UNAUTHORIZED, "", reason, oauth, scopes);
            case INVALID_TOKEN -> challenge(HttpResponseStatus.UNAUTHORIZED, "invalid_token", reason, oauth, scopes);
            case INSUFFICIENT_SCOPE ->
                challenge(HttpResponseStatus.FORBIDDEN, "insufficient_scope", reason, oauth, scopes);
            case CANNOT_CHECK -> HttpRefusal.busy(reason);
        };
    }

    static HttpRefusal stepUp(List<String> scopes, JwtVerifier oauth) {
        return challenge(
                HttpResponseStatus.FORBIDDEN,
                "insufficient_scope",
                "The token lacks a scope that this tool needs. Get one with the scopes: " + String.join(" ", scopes),
                oauth,
                scopes);
    }

    private static HttpRefusal challenge(
            HttpResponseStatus status, String error, String reason, @Nullable JwtVerifier oauth, List<String> scopes) {
        StringJoiner header = new StringJoiner(", ", "Bearer ", "").add("realm=\"tollgate\"");
        if (!error.isEmpty()) {
            header.add("error=\"" + error + "\"");
        }
        if (oauth != null) {
            header.add("resource_metadata=\"" + oauth.settings().metadataUrl().toASCIIString() + "\"");
        }
        if (!scopes.isEmpty()) {
            header.add("scope=\"" + String.join(" ", scopes) + "\"");
        }
        return new HttpRefusal(status, reason).with("WWW-Authenticate", header.toString());
    }
}
