package dev.tollgate.http;

import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import dev.tollgate.Tool;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.http.internal.RestConfig;
import dev.tollgate.http.internal.RestTools;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The allowed operations of a REST API as tools. The agent never sees the credential. */
public final class HttpToolset implements Toolset {
    private final RestTools api;

    private HttpToolset(RestConfig config) {
        this.api = new RestTools(config);
    }

    /** Every request goes to this URL, or below it. */
    public static Builder builder(String baseUrl) {
        return new Builder(baseUrl);
    }

    @Override
    public List<Tool> tools(ToolsetContext context) {
        return api.tools(context);
    }

    @Override
    public List<String> check() {
        return api.check();
    }

    @Override
    public void warmUp() {
        api.warmUp();
    }

    @Override
    public void close() {
        api.close();
    }

    /** Collects the settings. Not thread-safe. */
    public static final class Builder {
        private final String baseUrl;
        private final Map<String, String> headers = new LinkedHashMap<>();
        private final Map<String, String> query = new LinkedHashMap<>();
        private @Nullable Path openapi;
        private @Nullable List<String> allowedOperations;
        private @Nullable List<String> allowedRequests;
        private boolean allowEncodedSlashes;
        private @Nullable Duration timeout;
        private @Nullable ByteSize maxResponse;

        private Builder(String baseUrl) {
            this.baseUrl = baseUrl;
        }

        /** Adds a header to every request. */
        public Builder header(String name, String value) {
            headers.put(name, value);
            return this;
        }

        /** Adds a query parameter to every request. */
        public Builder query(String name, String value) {
            query.put(name, value);
            return this;
        }

        /** An OpenAPI document, and the ids of the operations to publish, in which {@code *} stands for anything. */
        public Builder openapi(Path document, String... allowedOperations) {
            this.openapi = document;
            this.allowedOperations = List.of(allowedOperations);
            return this;
        }

        /** For an API without a document: methods and paths, such as {@code GET /customers/*}. */
        public Builder allowedRequests(String... requests) {
            this.allowedRequests = List.of(requests);
            return this;
        }

        /** Lets a value in a path hold slashes, which are sent as {@code %2F}. */
        public Builder allowEncodedSlashes(boolean allow) {
            this.allowEncodedSlashes = allow;
            return this;
        }

        /** For a whole call, with its redirects. Default: 30s. */
        public Builder timeout(Duration timeout) {
            this.timeout = timeout;
            return this;
        }

        /** How much of a response is read, after decompression. Default: 512KiB. */
        public Builder maxResponse(ByteSize maxResponse) {
            this.maxResponse = maxResponse;
            return this;
        }

        /** @throws ConfigException if a setting is malformed or out of range */
        public HttpToolset build() {
            return new HttpToolset(new RestConfig(
                    baseUrl,
                    headers,
                    query,
                    openapi,
                    allowedOperations,
                    allowedRequests,
                    allowEncodedSlashes,
                    timeout,
                    maxResponse));
        }
    }
}
