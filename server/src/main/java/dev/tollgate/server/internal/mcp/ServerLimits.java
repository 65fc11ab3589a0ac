package dev.tollgate.server.internal.mcp;

import dev.tollgate.ByteSize;
import java.time.Duration;

/** What a server admits, on any transport. Not changed once it serves. */
public final class ServerLimits {
    public ByteSize maxRequest = ByteSize.mebibytes(4);
    public int maxDepth = 64;
    public int concurrentCalls = 64;
    public int queuedCalls = 1024;

    /** How long calls in flight may take to finish when the server is told to stop. */
    public Duration drain = Duration.ofSeconds(20);
}
