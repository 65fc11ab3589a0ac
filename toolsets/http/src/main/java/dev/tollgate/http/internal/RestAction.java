package dev.tollgate.http.internal;

import java.util.Map;
import java.util.function.Function;

/** What one tool looks like, and how its arguments become a request. */
record RestAction(
        String name,
        String method,
        String description,
        Map<String, Object> schema,
        boolean hasJsonBody,
        Function<Map<String, Object>, RestRequest> request) {}
