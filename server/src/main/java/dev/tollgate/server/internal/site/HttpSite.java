package dev.tollgate.server.internal.site;

import dev.tollgate.StoreException;
import dev.tollgate.gate.Gate;
import dev.tollgate.server.internal.auth.JwtVerifier;
import dev.tollgate.server.internal.console.Console;
import dev.tollgate.server.internal.http.HttpCall;
import dev.tollgate.server.internal.http.HttpListener;
import dev.tollgate.server.internal.http.HttpRefusal;
import dev.tollgate.server.internal.http.HttpSettings;
import dev.tollgate.server.internal.http.McpRoute;
import dev.tollgate.server.internal.http.Router;
import dev.tollgate.server.internal.mcp.McpService;
import dev.tollgate.server.internal.mcp.ServerLimits;
import dev.tollgate.server.internal.observe.Metrics;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.net.URI;
import java.util.concurrent.atomic.AtomicBoolean;

/** Everything that a server offers over HTTP, put together. */
public final class HttpSite implements AutoCloseable {
    private static final String METADATA_PATH = "/.well-known/oauth-protected-resource";

    private final Gate gate;
    private final HttpSettings settings;
    private final McpService service;
    private final HttpListener listener;
    private final AtomicBoolean pinging = new AtomicBoolean();
    private volatile boolean storeAnswered;

    private HttpSite(Gate gate, HttpSettings settings, ServerLimits limits, boolean withMcp) {
        this.gate = gate;
        this.settings = settings;
        this.service = new McpService(gate, limits);
        Router router = new Router(settings);
        router.addProbe("/healthz", call -> call.respond(HttpResponseStatus.OK, "text/plain", "ok\n"));
        router.addProbe("/readyz", this::ready);
        if (withMcp) {
            Metrics metrics = new Metrics();
            gate.listen(metrics);
            router.add("/mcp", new McpRoute(service, settings, router, gate.clock()));
            router.add("/metrics", call -> metrics(call, metrics));
            router.add(METADATA_PATH, this::metadata);
            JwtVerifier oauth = settings.callers.oauth;
            router.add(
                    oauth == null
                            ? METADATA_PATH + "/mcp"
                            : oauth.settings().metadataUrl().getRawPath(),
                    this::metadata);
        }
        new Console(gate, settings).addTo(router);
        listener = new HttpListener(settings, limits.maxRequest, router);
        gate.operator().approvals().shownAt(address("/console"));
    }

    /** @throws ConfigException if it cannot listen, or would be open to all */
    public static HttpSite serve(Gate gate, HttpSettings settings, ServerLimits limits) {
        settings.check(settings.callers);
        return new HttpSite(gate, settings, limits, true);
    }

    /** The console without the MCP endpoint, for those whose agents use stdio. */
    public static HttpSite consoleOnly(Gate gate, HttpSettings settings, ServerLimits limits) {
        return new HttpSite(gate, settings, limits, false);
    }

    public URI address(String path) {
        return listener.address().resolve(path);
    }

    /** Tells the clients whose tools a reload has changed. */
    public void announceChanges() {
        service.announceChanges();
    }

    private void ready(HttpCall call) {
        String problem = service.isDraining() ? "shutting down" : storeAnswers() ? "" : "the store cannot be used";
        call.respond(
                problem.isEmpty() ? HttpResponseStatus.OK : HttpResponseStatus.SERVICE_UNAVAILABLE,
                "text/plain",
                (problem.isEmpty() ? "ready" : problem) + "\n");
    }

    /** Anyone may ask, so only one thread at a time waits for the store; the others give its last answer. */
    private boolean storeAnswers() {
        if (pinging.compareAndSet(false, true)) {
            try {
                gate.operator().ping();
                storeAnswered = true;
            } catch (StoreException e) {
                storeAnswered = false;
            } finally {
                pinging.set(false);
            }
        }
        return storeAnswered;
    }

    /** The labels name every tool in use, so where agents need a credential, this needs an operator's. */
    private void metrics(HttpCall call, Metrics metrics) {
        call.requireMethod("GET");
        if (!settings.publicMetrics && settings.callers.requiresCredential()) {
            Console.operator(call, settings);
        }
        call.respond(HttpResponseStatus.OK, "text/plain; version=0.0.4; charset=utf-8", metrics.scrape());
    }

    private void metadata(HttpCall call) {
        JwtVerifier oauth = settings.callers.oauth;
        if (oauth == null) {
            throw new HttpRefusal(HttpResponseStatus.NOT_FOUND, "This server does not use OAuth.");
        }
        call.requireMethod("GET");
        call.json(HttpResponseStatus.OK, oauth.settings().metadata());
    }

    /** Reports itself not ready, lets the calls in flight finish, and stops listening. */
    @Override
    public void close() {
        service.drain();
        listener.close();
    }
}
