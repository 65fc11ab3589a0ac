package dev.tollgate.http.internal;

import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import dev.tollgate.Description;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The keys of an {@code http} toolset. */
public record RestConfig(
        @Description("Every request goes to this URL, or below it.")
        String baseUrl,

        @Description("Sent with every request, such as Authorization.") @Nullable
        Map<String, String> headers,

        @Description("Query parameters sent with every request, such as an API key.") @Nullable
        Map<String, String> query,

        @Description("An OpenAPI 3.0 or 3.1 file, in JSON or YAML.") @Nullable
        Path openapi,

        @Description("With openapi: operation ids or tool names, in which * stands for anything.") @Nullable
        List<String> allowedOperations,

        @Description("Without openapi: methods and paths, such as GET /customers/*.") @Nullable
        List<String> allowedRequests,

        @Description("Lets a value in a path hold slashes, which are sent as %2F. Default: false.") @Nullable
        Boolean allowEncodedSlashes,

        @Description("For a whole call, with its redirects. Default: 30s.") @Nullable
        Duration timeout,

        @Description("How much of a response is read, after decompression. Default: 512KiB.") @Nullable
        ByteSize maxResponse) {

    public RestConfig {
        if (openapi != null && allowedRequests != null) {
            throw new ConfigException(
                    "allowed_requests",
                    "allowed_requests is for an API without a document. With openapi, use allowed_operations.");
        }
        if (openapi == null && allowedOperations != null) {
            throw new ConfigException(
                    "allowed_operations",
                    "allowed_operations needs openapi. Without a document, use allowed_requests.");
        }
        if (openapi != null && (allowedOperations == null || allowedOperations.isEmpty())) {
            throw new ConfigException(
                    "openapi",
                    "openapi needs allowed_operations: the ids of the operations to publish, or [\"*\"] for all.");
        }
        if (openapi == null && (allowedRequests == null || allowedRequests.isEmpty())) {
            throw new ConfigException(
                    "Give openapi with allowed_operations, or allowed_requests such as [\"GET /customers/*\"].");
        }
        if (timeout != null && (timeout.toMillis() < 1 || timeout.compareTo(Duration.ofHours(1)) > 0)) {
            throw new ConfigException("timeout", "timeout must be between 1ms and 1h.");
        }
        if (maxResponse != null && (maxResponse.bytes() < 1024 || maxResponse.bytes() > 64 << 20)) {
            throw new ConfigException("max_response", "max_response must be between 1KiB and 64MiB.");
        }
    }

    @Override
    public String toString() {
        return "RestConfig[its values may be credentials]";
    }
}
