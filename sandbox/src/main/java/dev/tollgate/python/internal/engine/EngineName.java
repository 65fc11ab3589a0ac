package dev.tollgate.python.internal.engine;

/** The values of {@code engine} in config. */
public enum EngineName {
    GRAALPY,
    CPYTHON
}
