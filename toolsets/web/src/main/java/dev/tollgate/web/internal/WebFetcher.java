package dev.tollgate.web.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolException;
import dev.tollgate.internal.text.Texts;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hc.client5.http.DnsResolver;
import org.apache.hc.client5.http.classic.methods.HttpGet;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.config.RequestConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.ManagedHttpClientConnectionFactory;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.impl.routing.DefaultRoutePlanner;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.io.CloseMode;
import org.apache.hc.core5.util.Timeout;

/** Gets a URL, judging the host and the address of each request. It sends no cookie or credential and uses no proxy. */
final class WebFetcher {
    private static final int MAX_REDIRECTS = 10;
    private static final int MAX_CONNECTIONS = 64;
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

    private final HostRules rules;
    private final NameLookup lookup;
    private final int maxDownload;
    private final CloseableHttpClient client;

    WebFetcher(HostRules rules, NameLookup lookup, int maxDownload, Duration timeout) {
        this.rules = rules;
        this.lookup = lookup;
        this.maxDownload = maxDownload;
        Http1Config headers = Http1Config.custom()
                .setMaxLineLength(64 * 1024)
                .setMaxHeaderCount(200)
                .build();
        this.client = HttpClients.custom()
                .setConnectionManager(PoolingHttpClientConnectionManagerBuilder.create()
                        .setDnsResolver(new JudgingResolver())
                        .setConnectionFactory(ManagedHttpClientConnectionFactory.builder()
                                .http1Config(headers)
                                .build())
                        // A third of the time, so that a host's next address still gets a turn.
                        .setDefaultConnectionConfig(ConnectionConfig.custom()
                                .setConnectTimeout(Timeout.ofMilliseconds(Math.max(1000, timeout.toMillis() / 3)))
                                .build())
                        .setMaxConnTotal(MAX_CONNECTIONS)
                        .setMaxConnPerRoute(MAX_CONNECTIONS)
                        .build())
                .setRoutePlanner(new DefaultRoutePlanner(null))
                .setConnectionReuseStrategy((request, response, context) -> false)
                .setDefaultRequestConfig(RequestConfig.custom()
                        .setProtocolUpgradeEnabled(false)
                        .setAuthenticationEnabled(false)
                        .build())
                .setUserAgent("Tollgate")
                .disableRedirectHandling()
                .disableCookieManagement()
                .disableContentCompression()
                .disableAutomaticRetries()
                .build();
    }

    Download fetch(Url first, ToolContext call) {
        Url url = first;
        for (int hop = 0; hop <= MAX_REDIRECTS; hop++) {
            HttpGet request = new HttpGet("/");
            ToolContext.Registration stop = call.onCancel(request::cancel);
            try (stop;
                    ClassicHttpResponse response = send(request, url)) {
                try {
                    String location = header(response, "Location");
                    if (!REDIRECTS.contains(response.getCode()) || location.isEmpty()) {
                        HttpEntity entity = response.getEntity();
                        InputStream body = entity == null ? InputStream.nullInputStream() : entity.getContent();
                        return Download.read(
                                url, response.getCode(), name -> header(response, name), body, maxDownload);
                    }
                    url = redirected(url, location);
                } finally {
                    // Closing alone would read the rest of the body, however long it is.
                    request.cancel();
                    response.setEntity(null);
                }
            } catch (Refused e) {
                // After a redirect a request has been made, so the call is no refusal, and costs budget.
                throw hop == 0
                        ? new ToolException(ErrorCode.DENIED, Texts.reason(e), e)
                        : new ToolException(
                                ErrorCode.TOOL_FAILED, "A redirect was not followed. " + Texts.reason(e), e);
            } catch (IOException e) {
                throw failure(url, e);
            }
        }
        throw new ToolException(
                ErrorCode.TOOL_FAILED,
                "The page redirects more than " + MAX_REDIRECTS + " times. It may need cookies.");
    }

    void close() {
        client.close(CloseMode.IMMEDIATE);
    }

    private ClassicHttpResponse send(HttpGet request, Url url) throws IOException {
        UrlAuthority authority = url.authority();
        if (!rules.allowsHost(authority.host(), url.port())) {
            throw new Refused(
                    authority + " is not one of the allowed hosts. Use one that is, or ask the user to allow it.");
        }
        request.setPath(url.target());
        request.setHeader("Accept", "text/html, text/markdown, text/plain;q=0.9, */*;q=0.8");
        request.setHeader("Accept-Encoding", "gzip");
        request.setHeader("Host", authority.toString());
        return client.executeOpen(new HttpHost(url.scheme(), authority.host(), url.port()), request, null);
    }

    private static Url redirected(Url from, String location) {
        try {
            // Headers are read as Latin-1, but servers put UTF-8 in this one.
            return from.resolve(new String(location.getBytes(StandardCharsets.ISO_8859_1), UTF_8).strip());
        } catch (IllegalArgumentException e) {
            throw new ToolException(ErrorCode.TOOL_FAILED, "A redirect was not followed. " + Texts.reason(e), e);
        }
    }

    private static String header(ClassicHttpResponse response, String name) {
        Header header = response.getFirstHeader(name);
        return header == null ? "" : requireNonNullElse(header.getValue(), "");
    }

    private static ToolException failure(Url url, IOException cause) {
        if (cause instanceof UnknownHostException) {
            return new ToolException(
                    ErrorCode.UNAVAILABLE,
                    "No address is known for " + url.authority().host() + ". Check the name.",
                    cause);
        }
        if (cause instanceof InterruptedIOException) {
            return new ToolException(ErrorCode.TIMEOUT, url.authority() + " did not answer in time.", cause);
        }
        return new ToolException(
                ErrorCode.UNAVAILABLE,
                "Cannot get the page from " + url.authority() + ": "
                        + Texts.sentence(Texts.cut(Texts.reason(cause), 300)),
                cause);
    }

    /** The one exception that a resolver may throw. */
    private static final class Refused extends UnknownHostException {
        private static final long serialVersionUID = 1;

        Refused(String message) {
            super(message);
        }
    }

    /** The client dials only what this returns, so no second look-up can change an address after it was judged. */
    private final class JudgingResolver implements DnsResolver {
        @Override
        public List<InetSocketAddress> resolve(String host, int port) throws UnknownHostException {
            Optional<InetAddress> literal = IpNetwork.literal(host);
            List<InetSocketAddress> allowed = (literal.isPresent()
                            ? literal.stream()
                            : Stream.of(lookup.addresses(host)))
                    .filter(address -> rules.allowsAddress(host, port, address))
                    .map(address -> new InetSocketAddress(address, port))
                    .toList();
            if (allowed.isEmpty()) {
                throw new Refused(host + " has a private, loopback or otherwise reserved address."
                        + " Only the user can allow that, with allowed_networks.");
            }
            return allowed;
        }

        @Override
        public InetAddress[] resolve(String host) throws UnknownHostException {
            throw new Refused("An address cannot be judged without its port.");
        }

        @Override
        public String resolveCanonicalHostname(String host) {
            return host;
        }
    }
}
