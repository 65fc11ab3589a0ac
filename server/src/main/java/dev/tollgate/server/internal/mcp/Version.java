package dev.tollgate.server.internal.mcp;

import dev.tollgate.internal.text.Resources;

/** The version of this build. */
public final class Version {
    public static final String CURRENT =
            Resources.text(Version.class, "version.txt").strip();

    private Version() {}
}
