package dev.tollgate.server.internal.http;

import dev.tollgate.internal.thread.Threads;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;

/** Checks where a request comes from, and hands it to its route: off the event loop, unless it cannot block. */
public final class Router {
    private static final int THREADS = 16;
    private static final int QUEUED = 2048;

    private final Map<String, Route> routes = new HashMap<>();
    private final Map<String, Route> probes = new HashMap<>();
    private final SiteGuard guard;
    private final ThreadPoolExecutor threads = new ThreadPoolExecutor(
            THREADS, THREADS, 60, TimeUnit.SECONDS, new LinkedBlockingQueue<>(QUEUED), Threads.named("http"));

    public Router(HttpSettings settings) {
        guard = new SiteGuard(settings);
        threads.allowCoreThreadTimeOut(true);
    }

    public void add(String path, Route route) {
        routes.put(path, route);
    }

    /** Adds a route that tells no secret, and that load balancers ask under any host name. */
    public void addProbe(String path, Route route) {
        probes.put(path, route);
    }

    void route(HttpCall call) {
        guarded(call, () -> {
            Route route = probes.get(call.path());
            if (route == null) {
                guard.check(call);
                route = routes.get(withoutLastSlash(call.path()));
            }
            if (route == null) {
                throw new HttpRefusal(
                        HttpResponseStatus.NOT_FOUND, "There is nothing at this path. The MCP endpoint is /mcp.");
            }
            if (guard.answersPreflight(call)) {
                return;
            }
            Route chosen = route;
            if (chosen.isQuick(call)) {
                chosen.serve(call);
            } else {
                offLoop(call, () -> chosen.serve(call));
            }
        });
    }

    private static String withoutLastSlash(String path) {
        return path.length() > 1 && path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
    }

    void offLoop(HttpCall call, Runnable work) {
        runOn(threads, call, work);
    }

    /** Carries on with a request on other threads, or refuses it if they are all busy. */
    public static void runOn(Executor threads, HttpCall call, Runnable work) {
        try {
            threads.execute(() -> guarded(call, work));
        } catch (RejectedExecutionException e) {
            throw HttpRefusal.busy("The server is busy. Try again later.");
        }
    }

    private static void guarded(HttpCall call, Runnable work) {
        try {
            work.run();
        } catch (HttpRefusal refusal) {
            call.refuse(refusal, null);
        } catch (RuntimeException | Error e) {
            LoggerFactory.getLogger(Router.class).error("A request failed", e);
            call.refuse(
                    new HttpRefusal(
                            HttpResponseStatus.INTERNAL_SERVER_ERROR, "The server failed. Its log has the cause."),
                    null);
        }
    }

    public void close() {
        threads.shutdownNow();
    }
}
