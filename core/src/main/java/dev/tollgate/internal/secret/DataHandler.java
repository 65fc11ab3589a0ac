package dev.tollgate.internal.secret;

import dev.tollgate.Tool;

/** The handler of a tool that answers with what a database holds, so that no password is masked in its answers. */
@FunctionalInterface
public interface DataHandler extends Tool.Handler {}
