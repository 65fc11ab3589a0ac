package dev.tollgate.shell.internal;

import dev.tollgate.ByteSize;
import java.time.Duration;

/** A shell toolset's limits, with the defaults filled in. */
record ShellLimits(
        Duration timeout, ByteSize memory, int processes, ByteSize disk, ByteSize output, Duration idle, int runs) {
    /** Below the 128 KiB that Linux allows one argument. */
    static final ByteSize COMMAND = ByteSize.kibibytes(120);

    static final int PATH_BYTES = 4000;
    static final int FILES = 100_000;
    static final int OPEN_FILES = 4096;
    static final Duration START = Duration.ofSeconds(60);

    int outputBytes() {
        return (int) output.bytes();
    }
}
