package dev.tollgate.sql.internal.engine;

import dev.tollgate.sql.internal.connect.DatabaseAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ScheduledExecutorService;

/**
 * What an engine is opened with.
 *
 * @param writable whether any tool may write
 * @param classpath where the driver of another engine is
 */
public record SqlEngineSettings(
        DatabaseAddress address,
        boolean writable,
        int connections,
        List<Path> classpath,
        ScheduledExecutorService timer) {}
