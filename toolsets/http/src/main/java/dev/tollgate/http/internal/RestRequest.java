package dev.tollgate.http.internal;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A request, before the endpoint's own headers and query are added.
 *
 * @param path encoded, and relative to the base URL
 * @param query encoded pairs, as are the cookies
 */
record RestRequest(
        String method,
        String path,
        List<String> query,
        Map<String, String> headers,
        List<String> cookies,
        @Nullable RestPayload body) {
    static final List<String> METHODS = List.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS");
    static final String IN_DOUBT = " The request may have taken effect: check before you send it again.";

    static boolean isReadOnly(String method) {
        return method.equals("GET") || method.equals("HEAD");
    }
}
