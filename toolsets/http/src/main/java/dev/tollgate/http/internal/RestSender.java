package dev.tollgate.http.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.text.Texts;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.apache.hc.client5.http.classic.methods.HttpUriRequestBase;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.config.RequestConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.ManagedHttpClientConnectionFactory;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.impl.routing.DefaultRoutePlanner;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.apache.hc.core5.io.CloseMode;
import org.apache.hc.core5.util.TimeValue;
import org.apache.hc.core5.util.Timeout;

/** Sends requests to one host, which no argument or redirect can change. It keeps no cookie and repeats nothing. */
final class RestSender {
    private static final int MAX_REDIRECTS = 5;
    private static final int MAX_CONNECTIONS = 64;
    private static final int MAX_LINE = 64 * 1024;

    private final RestEndpoint endpoint;
    private final HttpHost host;
    private final int limit;
    private final CloseableHttpClient client;

    RestSender(RestEndpoint endpoint, int limit, Duration timeout) {
        this.endpoint = endpoint;
        this.host = HttpHost.create(endpoint.base());
        this.limit = limit;
        Http1Config headers = Http1Config.custom()
                .setMaxLineLength(MAX_LINE)
                .setMaxHeaderCount(200)
                .build();
        this.client = HttpClients.custom()
                .setConnectionManager(PoolingHttpClientConnectionManagerBuilder.create()
                        .setConnectionFactory(ManagedHttpClientConnectionFactory.builder()
                                .http1Config(headers)
                                .build())
                        .setDefaultConnectionConfig(ConnectionConfig.custom()
                                .setConnectTimeout(Timeout.ofMilliseconds(Math.max(1000, timeout.toMillis() / 3)))
                                // Nothing is sent twice, so a connection that the API closed must be noticed first.
                                .setValidateAfterInactivity(TimeValue.ZERO_MILLISECONDS)
                                .setTimeToLive(TimeValue.ofMinutes(1))
                                .build())
                        .setMaxConnTotal(MAX_CONNECTIONS)
                        .setMaxConnPerRoute(MAX_CONNECTIONS)
                        .build())
                .setRoutePlanner(new DefaultRoutePlanner(null))
                .setDefaultRequestConfig(RequestConfig.custom()
                        .setProtocolUpgradeEnabled(false)
                        .setAuthenticationEnabled(false)
                        // The call's deadline ends a request; the default would end a long one sooner.
                        .setResponseTimeout(Timeout.ofHours(24))
                        .build())
                .setUserAgent("Tollgate")
                .disableRedirectHandling()
                .disableCookieManagement()
                .disableContentCompression()
                .disableAutomaticRetries()
                .build();
    }

    ToolResult send(RestRequest request, ToolContext call) {
        String target = endpoint.target(endpoint.base().getRawPath() + request.path(), request.query());
        if (target.length() > MAX_LINE) {
            throw ToolException.invalidArguments(
                    "The URL is over the limit of " + MAX_LINE + " characters. Send less at a time.");
        }
        for (int hop = 0; ; hop++) {
            HttpUriRequestBase message = message(request, target);
            ToolContext.Registration stop = call.onCancel(message::cancel);
            try (stop;
                    ClassicHttpResponse response = client.executeOpen(host, message, null)) {
                try {
                    Optional<String> next =
                            hop < MAX_REDIRECTS ? redirect(request.method(), target, response) : Optional.empty();
                    if (next.isEmpty()) {
                        return new RestAnswer(response, limit, endpoint.secrets()).result(request.method());
                    }
                    target = next.get();
                } finally {
                    // Closing alone would read the rest, however long. A body read to its end has freed its connection.
                    message.cancel();
                    response.setEntity(null);
                }
            } catch (IOException e) {
                throw failure(request, e, hop == 0);
            }
        }
    }

    void close() {
        client.close(CloseMode.IMMEDIATE);
    }

    private HttpUriRequestBase message(RestRequest request, String target) {
        HttpUriRequestBase message = new HttpUriRequestBase(request.method(), URI.create("/"));
        message.setPath(target);
        message.setHeader("Accept", "application/json, */*;q=0.8");
        message.setHeader("Accept-Encoding", "gzip");
        request.headers().forEach(message::setHeader);
        endpoint.headers().forEach(message::setHeader);
        if (!request.cookies().isEmpty()) {
            String fixed = endpoint.headers().get("Cookie");
            message.setHeader("Cookie", (fixed == null ? "" : fixed + "; ") + String.join("; ", request.cookies()));
        }
        RestPayload body = request.body();
        if (body != null) {
            // Config may name a dialect of JSON, but cannot relabel a form or a file.
            if (!message.containsHeader("Content-Type") || !body.contentType().equals(BodyFormat.JSON)) {
                message.setHeader("Content-Type", body.contentType());
            }
            message.setEntity(new ByteArrayEntity(body.bytes(), null));
        }
        return message;
    }

    /** The next target, if it is within the API, and the same request may be sent there. */
    private Optional<String> redirect(String method, String target, ClassicHttpResponse response) {
        int status = response.getCode();
        Header location = response.getFirstHeader("Location");
        boolean repeatable =
                status == 307 || status == 308 || (status >= 301 && status <= 303 && RestRequest.isReadOnly(method));
        if (!repeatable || location == null || location.getValue() == null) {
            return Optional.empty();
        }
        try {
            String reference = new String(location.getValue().getBytes(ISO_8859_1), UTF_8).strip();
            URI from = new URI(
                    endpoint.base().getScheme() + "://" + endpoint.base().getRawAuthority() + target);
            URI to =
                    new URI(from.resolve(new URI(reference.startsWith("?") ? from.getRawPath() + reference : reference))
                            .toASCIIString());
            if (!endpoint.contains(to)) {
                return Optional.empty();
            }
            List<String> pairs = to.getRawQuery() == null
                    ? List.of()
                    : List.of(to.getRawQuery().split("&", -1));
            return Optional.of(endpoint.target(to.getRawPath().isEmpty() ? "/" : to.getRawPath(), pairs));
        } catch (URISyntaxException e) {
            return Optional.empty();
        }
    }

    private ToolException failure(RestRequest request, IOException cause, boolean first) {
        boolean unsent = first && (cause instanceof ConnectException || cause instanceof UnknownHostException);
        String doubt = unsent || RestRequest.isReadOnly(request.method()) ? "" : RestRequest.IN_DOUBT;
        return new ToolException(
                cause instanceof InterruptedIOException ? ErrorCode.TIMEOUT : ErrorCode.UNAVAILABLE,
                "No complete answer came from " + host.toHostString() + ": " + Texts.sentence(Texts.reason(cause))
                        + doubt,
                cause);
    }
}
