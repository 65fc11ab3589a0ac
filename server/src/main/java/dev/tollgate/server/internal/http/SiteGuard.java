package dev.tollgate.server.internal.http;

import dev.tollgate.ConfigException;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps other web sites out, by {@code Host} against DNS rebinding and by {@code Origin}; CORS lets listed ones in. */
final class SiteGuard {
    private static final Pattern AUTHORITY = Pattern.compile("(\\[[0-9a-f:.]+]|[a-z0-9._-]+)(:\\d{1,5})?");
    private static final Pattern LOOPBACK = Pattern.compile("localhost|127(\\.\\d{1,3}){3}|\\[::1]");

    /** Rebinding needs a name, so an address is safe. */
    private static final Pattern ADDRESS = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|\\[.*]");

    private static final Pattern HEADER_LIST = Pattern.compile("[\\w\\-, ]*");

    private final Set<String> hosts;
    private final Set<String> origins;
    private final boolean loopback;

    SiteGuard(HttpSettings settings) {
        hosts = lowered(settings.allowedHosts, "http.allowed_hosts", AUTHORITY, "a host name, such as mcp.example.com");
        origins = lowered(
                settings.allowedOrigins,
                "http.allowed_origins",
                Pattern.compile("[a-z][a-z0-9+.-]*://" + AUTHORITY),
                "an origin, such as https://app.example.com");
        loopback = settings.address().isLoopbackAddress();
    }

    private static Set<String> lowered(List<String> entries, String key, Pattern form, String what) {
        Set<String> lowered = new HashSet<>();
        for (String entry : entries) {
            if (!form.matcher(entry.toLowerCase(Locale.ROOT)).matches()) {
                throw new ConfigException(
                        key, "\"" + entry + "\" is not " + what + ". Wildcards and paths are not allowed.");
            }
            lowered.add(entry.toLowerCase(Locale.ROOT));
        }
        return lowered;
    }

    void check(HttpCall call) {
        String authority = call.header("Host").toLowerCase(Locale.ROOT);
        String host = host(authority);
        if (!LOOPBACK.matcher(host).matches()
                && !hosts.contains(host)
                && !hosts.contains(authority)
                && (loopback || !ADDRESS.matcher(host).matches())) {
            throw new HttpRefusal(
                    HttpResponseStatus.FORBIDDEN,
                    "This server does not answer to that Host. The operator can add it to http.allowed_hosts.");
        }
        String origin = call.header("Origin");
        String lower = origin.toLowerCase(Locale.ROOT);
        if (origins.contains(lower) && !call.path().startsWith("/console")) {
            call.setHeader("Access-Control-Allow-Origin", origin);
            call.setHeader("Access-Control-Expose-Headers", "Mcp-Session-Id, WWW-Authenticate, Retry-After");
            call.setHeader("Vary", "Origin");
        } else if (!origin.isEmpty() && !isOwn(lower.replaceFirst("^https?://", ""), authority, call)) {
            throw new HttpRefusal(
                    HttpResponseStatus.FORBIDDEN,
                    "Requests from that Origin are not allowed. The operator can add it to http.allowed_origins.");
        }
    }

    /** Desktop clients send a local origin of their own. A browser still cannot use one, as it gets no CORS headers. */
    private boolean isOwn(String origin, String authority, HttpCall call) {
        return origin.equals(authority)
                || hosts.contains(origin)
                || (loopback
                        && LOOPBACK.matcher(host(origin)).matches()
                        && !call.path().startsWith("/console"));
    }

    boolean answersPreflight(HttpCall call) {
        if (!call.method().equals("OPTIONS")
                || !origins.contains(call.header("Origin").toLowerCase(Locale.ROOT))) {
            return false;
        }
        String wanted = call.header("Access-Control-Request-Headers");
        call.setHeader("Access-Control-Allow-Methods", "GET, POST, DELETE");
        call.setHeader(
                "Access-Control-Allow-Headers", HEADER_LIST.matcher(wanted).matches() ? wanted : "");
        call.setHeader("Access-Control-Max-Age", "600");
        call.respond(HttpResponseStatus.NO_CONTENT, "", "");
        return true;
    }

    private static String host(String authority) {
        Matcher parts = AUTHORITY.matcher(authority);
        return parts.matches() ? parts.group(1) : "";
    }
}
