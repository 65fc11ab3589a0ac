package dev.tollgate.server.internal.http;

/** Serves the requests for one path. It may throw {@link HttpRefusal}. */
@FunctionalInterface
public interface Route {
    void serve(HttpCall call);

    /** Whether it may be called on the event loop, for this request. */
    default boolean isQuick(HttpCall call) {
        return false;
    }
}
