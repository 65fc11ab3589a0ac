package dev.tollgate.server.internal.http;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.Principal;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolException;
import dev.tollgate.internal.client.RunNames;
import dev.tollgate.server.internal.auth.Callers;
import dev.tollgate.server.internal.auth.JwtVerifier;
import dev.tollgate.server.internal.auth.Unauthorized;
import dev.tollgate.server.internal.mcp.LegacySession;
import dev.tollgate.server.internal.mcp.McpProtocol;
import dev.tollgate.server.internal.mcp.McpRequest;
import dev.tollgate.server.internal.mcp.McpService;
import dev.tollgate.server.internal.mcp.RequestOrigin;
import dev.tollgate.server.internal.mcp.RequestsInFlight;
import dev.tollgate.server.internal.mcp.RpcError;
import dev.tollgate.server.internal.mcp.RpcMessage;
import dev.tollgate.server.internal.mcp.Subscription;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The streamable HTTP endpoint, for clients of both eras. */
public final class McpRoute implements Route {
    private static final String SESSION = "Mcp-Session-Id";
    private static final int QUICK_BYTES = 32 * 1024;

    private final McpService service;
    private final HttpSettings settings;
    private final Router router;
    private final HttpSessions sessions;
    private final RateLimit rate;
    private final ListeningStreams listening;

    public McpRoute(McpService service, HttpSettings settings, Router router, Clock clock) {
        this.service = service;
        this.settings = settings;
        this.router = router;
        this.sessions = new HttpSessions(settings, clock);
        this.listening = new ListeningStreams(settings);
        this.rate = new RateLimit(settings.requestsPerSecond, System::nanoTime);
    }

    @Override
    public boolean isQuick(HttpCall call) {
        return call.body().length <= QUICK_BYTES && !settings.callers.mayBlock();
    }

    @Override
    public void serve(HttpCall call) {
        Principal principal = authenticate(call);
        rate.take(principal);
        if (settings.callers.requiresCredential()) {
            call.countAgainst(principal);
        }
        if (settings.stateless || call.header(SESSION).isEmpty()) {
            call.requireMethod("POST");
        } else {
            call.requireMethod("POST", "GET", "DELETE");
        }
        if (call.method().equals("DELETE")) {
            sessions.close(sessions.find(call.header(SESSION), principal));
            call.respond(HttpResponseStatus.OK, "", "");
            return;
        }
        if (call.method().equals("GET")) {
            listen(call, principal);
            return;
        }
        McpHeaders.requireAccepted(call, "application/json");
        call.requireJsonBody();
        RpcMessage message;
        try {
            message = service.parse(call.body());
        } catch (RpcError e) {
            call.json(HttpResponseStatus.BAD_REQUEST, e.response());
            return;
        }
        call.releaseBody();
        // A call is only queued here; everything else does its work on the thread that dispatches it.
        if (message.method().equals("tools/call") || !isQuick(call)) {
            dispatch(call, message, principal);
        } else {
            router.offLoop(call, () -> dispatch(call, message, principal));
        }
    }

    /** The stream on which a session hears that its tools have changed. */
    private void listen(HttpCall call, Principal principal) {
        HttpSessions.Session session = sessions.find(call.header(SESSION), principal);
        listening.admit(call, principal);
        call.releaseBody();
        call.onGone(session.tools().attach(new HttpOutlet(call, false), () -> viewerNow(call)));
        call.comment();
    }

    private Optional<Principal> viewerNow(HttpCall call) {
        Callers callers = settings.callers;
        try {
            return Optional.of(callers.viewer(callers.agent(call.header("Authorization"))));
        } catch (Unauthorized lapsed) {
            return Optional.empty();
        }
    }

    /** Tells a token that could get a tool which scope to ask for. */
    private void requireScope(RpcMessage message, Principal principal) {
        JwtVerifier oauth = settings.callers.oauth;
        if (oauth != null && message.method().equals("tools/call")) {
            List<String> scopes = oauth.scopes().toAskFor(principal, caller -> service.shows(message, caller));
            if (!scopes.isEmpty()) {
                throw AuthChallenges.stepUp(scopes, oauth);
            }
        }
    }

    private Principal authenticate(HttpCall call) {
        Callers callers = settings.callers;
        try {
            return callers.agent(call.header("Authorization"));
        } catch (Unauthorized e) {
            throw AuthChallenges.of(e, callers.oauth);
        }
    }

    private void dispatch(HttpCall call, RpcMessage message, Principal principal) {
        String version = call.header(McpHeaders.VERSION);
        boolean legacyHeader = version.isEmpty() || LegacySession.VERSIONS.contains(version);
        boolean plainInitialize = message.method().equals("initialize") && !message.isModern();
        try {
            requireScope(message, principal);
            if (message.isModern()
                    || (!legacyHeader
                            && !plainInitialize
                            && call.header(SESSION).isEmpty())) {
                modern(call, message, principal);
            } else if (legacyHeader || plainInitialize) {
                legacy(call, message, principal);
            } else {
                throw new HttpRefusal(
                        HttpResponseStatus.BAD_REQUEST,
                        "A session speaks one of the protocol versions " + LegacySession.VERSIONS + ".");
            }
        } catch (RpcError e) {
            call.json(HttpResponseStatus.BAD_REQUEST, e.response(message.id()));
        } catch (HttpRefusal refusal) {
            call.refuse(refusal, message.id());
        }
    }

    private void modern(HttpCall call, RpcMessage message, Principal principal) {
        if (message.isRequest()) {
            McpHeaders.checkMirrored(call, message, service.inputSchema(message, principal));
            if (message.method().equals(Subscription.METHOD)) {
                listening.admit(call, principal);
            }
            start(
                    call,
                    message,
                    origin(call, principal, ToolCall.DEFAULT_RUN),
                    service.modern(),
                    new RequestsInFlight(),
                    true);
        } else {
            call.respond(HttpResponseStatus.ACCEPTED, "", "");
        }
    }

    private void legacy(HttpCall call, RpcMessage message, Principal principal) {
        if (settings.stateless) {
            if (message.isRequest()) {
                start(
                        call,
                        message,
                        origin(call, principal, ToolCall.DEFAULT_RUN),
                        service.sessionless(),
                        new RequestsInFlight(),
                        false);
            } else {
                call.respond(HttpResponseStatus.ACCEPTED, "", "");
            }
        } else if (message.isRequest() && message.method().equals("initialize")) {
            start(
                    call,
                    message,
                    origin(call, principal, ToolCall.DEFAULT_RUN),
                    request -> open(call, request),
                    new RequestsInFlight(),
                    false);
        } else {
            HttpSessions.Session session = sessions.find(call.header(SESSION), principal);
            if (message.isRequest()) {
                start(
                        call,
                        message,
                        origin(call, principal, session.run()),
                        session.protocol(),
                        session.inFlight(),
                        false);
                return;
            }
            if (message.method().isEmpty()) {
                session.protocol().accept(message);
            } else {
                session.inFlight().accept(message);
            }
            call.respond(HttpResponseStatus.ACCEPTED, "", "");
        }
    }

    /** A session exists only once its {@code initialize} has succeeded. */
    private Map<String, Object> open(HttpCall call, McpRequest request) {
        LegacySession protocol = service.newSession();
        Map<String, Object> response = protocol.respond(request);
        try {
            call.setHeader(
                    SESSION,
                    sessions.open(
                                    request.origin().principal(),
                                    protocol,
                                    service.watchTools(request.origin().viewer()))
                            .id());
        } catch (HttpRefusal refusal) {
            call.refuse(refusal, request.message().id());
        }
        return response;
    }

    private RequestOrigin origin(HttpCall call, Principal principal, String unnamedRun) {
        String named = call.header("Tollgate-Run");
        String parent = call.header("traceparent");
        try {
            return new RequestOrigin(
                    principal,
                    settings.callers.viewer(principal),
                    () -> viewerNow(call),
                    named.isEmpty() ? requireNonNullElse(settings.run, unnamedRun) : RunNames.checked(named),
                    parent.isEmpty()
                            ? Map.of()
                            : Map.of("traceparent", parent, "tracestate", call.header("tracestate")));
        } catch (ToolException e) {
            throw new HttpRefusal(
                    HttpResponseStatus.BAD_REQUEST, "The Tollgate-Run header is not usable. " + e.getMessage());
        }
    }

    /** Under 2026-07-28 a client cancels by hanging up. The earlier protocols say that a lost connection must not. */
    private void start(
            HttpCall call,
            RpcMessage message,
            RequestOrigin origin,
            McpProtocol protocol,
            RequestsInFlight inFlight,
            boolean modern) {
        McpRequest request = new McpRequest(message, origin, new HttpOutlet(call, modern));
        if (modern) {
            call.onGone(request::abandon);
        }
        service.serve(request, protocol, inFlight);
    }
}
