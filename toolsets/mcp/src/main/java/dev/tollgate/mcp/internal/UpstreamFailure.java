package dev.tollgate.mcp.internal;

/** A request to the other server got no result. Its message completes "The server of toolset x ...". */
final class UpstreamFailure extends Exception {
    private static final long serialVersionUID = 1;

    enum Kind {
        /** The connection is no good, and the server did not take the request. */
        NOT_SENT,
        /** The connection ended, or the answer was lost, after the request may have arrived. */
        LOST,
        /** The server, or a proxy before it, turned the request away. */
        TURNED_AWAY,
        /** A JSON-RPC error. */
        ERROR,
        TOO_LARGE,
        LATE
    }

    final Kind kind;

    UpstreamFailure(Kind kind, String message) {
        super(message, null, false, false);
        this.kind = kind;
    }
}
