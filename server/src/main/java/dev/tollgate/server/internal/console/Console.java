package dev.tollgate.server.internal.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.Principal;
import dev.tollgate.StoreException;
import dev.tollgate.gate.Gate;
import dev.tollgate.gate.Receipts;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Moments;
import dev.tollgate.internal.text.Resources;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.thread.Threads;
import dev.tollgate.server.internal.auth.Unauthorized;
import dev.tollgate.server.internal.http.AuthChallenges;
import dev.tollgate.server.internal.http.HttpCall;
import dev.tollgate.server.internal.http.HttpRefusal;
import dev.tollgate.server.internal.http.HttpSettings;
import dev.tollgate.server.internal.http.Router;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The operator's web page and its API. The key travels in a header that the page sets, never in a cookie, so no other
 * site can make a browser act as the operator.
 */
public final class Console {
    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
                    + " base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");
    private static final List<String> ASSETS = List.of(
            "console.css",
            "icon.svg",
            "main.js",
            "api.js",
            "dom.js",
            "approvals.js",
            "calls.js",
            "history.js",
            "labels.js",
            "pins.js",
            "preview.js",
            "budgets.js",
            "runs.js",
            "tools.js");

    private final ConsoleApi api;
    private final HttpSettings settings;

    public Console(Gate gate, HttpSettings settings) {
        this.api = new ConsoleApi(gate);
        this.settings = settings;
    }

    public void addTo(Router router) {
        router.add("/console", call -> asset(call, "index.html"));
        ASSETS.forEach(name -> router.add("/console/" + name, call -> asset(call, name)));
        get(router, "approvals", call -> api.approvals());
        get(router, "calls", call -> api.calls(filter(call)));
        get(router, "search", call -> api.search(filter(call), call.parameter("from")));
        get(router, "pins", call -> api.pins());
        post(router, "accept", api::accept);
        get(router, "budgets", call -> api.budgets());
        get(router, "labels", call -> api.labels());
        post(router, "clear", api::clear);
        get(router, "runs", call -> api.runs());
        get(
                router,
                "result",
                call -> api.keptCall(call.parameter("principal"), call.parameter("id"), call.parameter("call")));
        get(router, "run", call -> api.run(call.parameter("principal"), call.parameter("id")));
        get(router, "tools", call -> api.tools(operator(call, settings)));
        post(router, "decide", api::decide);
        post(router, "reset", api::reset);
        post(router, "call", api::call);
    }

    private static Receipts.Filter filter(HttpCall call) {
        String since = call.parameter("since");
        String until = call.parameter("until");
        Receipts.Filter filter = Receipts.Filter.ALL
                .principal(call.parameter("principal"))
                .run(call.parameter("run"))
                .tool(call.parameter("tool"))
                .outcome(call.parameter("outcome"));
        filter = since.isEmpty() ? filter : filter.since(Moments.start(since, Clock.systemUTC()));
        return until.isEmpty() ? filter : filter.until(Moments.end(until, Clock.systemUTC()));
    }

    /** The operator who sent the request. */
    public static Principal operator(HttpCall call, HttpSettings settings) {
        try {
            return settings.callers.operator(call.header("Authorization"));
        } catch (Unauthorized e) {
            throw AuthChallenges.of(e, null);
        }
    }

    private void get(Router router, String name, Function<HttpCall, Object> view) {
        router.add("/console/api/" + name, call -> {
            operator(call, settings);
            call.requireMethod("GET");
            answer(call, () -> view.apply(call));
        });
    }

    /** An action may be a tool call that waits for minutes, so it leaves the router's few threads free. */
    private void post(Router router, String name, BiFunction<Principal, Map<String, Object>, Object> action) {
        ThreadPoolExecutor threads = Threads.pool("console", 16);
        router.add("/console/api/" + name, call -> {
            Principal operator = operator(call, settings);
            call.requireMethod("POST");
            call.requireJsonBody();
            Router.runOn(
                    threads,
                    call,
                    () -> answer(call, () -> action.apply(operator, Json.parseObject(new String(call.body(), UTF_8)))));
        });
    }

    private static void answer(HttpCall call, Supplier<Object> work) {
        try {
            call.json(HttpResponseStatus.OK, work.get());
        } catch (IllegalArgumentException e) {
            throw new HttpRefusal(HttpResponseStatus.BAD_REQUEST, Texts.reason(e));
        } catch (StoreException e) {
            throw new HttpRefusal(HttpResponseStatus.SERVICE_UNAVAILABLE, Texts.reason(e));
        }
    }

    private static void asset(HttpCall call, String name) {
        call.requireMethod("GET");
        call.setHeader("Content-Security-Policy", POLICY);
        call.setHeader("Referrer-Policy", "no-referrer");
        call.respond(
                HttpResponseStatus.OK,
                TYPES.get(name.substring(name.indexOf('.') + 1)) + "; charset=utf-8",
                Resources.text(Console.class, name));
    }
}
