package dev.tollgate.python.internal.pool;

import java.time.Duration;

/** How long an unused interpreter is kept for its run, and how many are. */
public record StateLimits(Duration idle, int maxStates) {}
