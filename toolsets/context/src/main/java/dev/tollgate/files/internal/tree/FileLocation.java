package dev.tollgate.files.internal.tree;

import java.nio.file.Path;

/**
 * A place inside a root, which need not exist.
 *
 * @param shown the path as callers write it; empty at the top
 * @param real the path with no link in it
 */
public record FileLocation(String shown, Path real) {
    public String quoted() {
        return "\"" + (shown.isEmpty() ? "." : shown) + "\"";
    }
}
