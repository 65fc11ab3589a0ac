package dev.tollgate.sql.internal.engine.duckdb;

import dev.tollgate.sql.internal.catalog.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** A DuckDB database: a file, or for an empty name one in memory. */
final class DatabaseFile implements DuckDbContent {
    /** Long enough to span the steps of one call, and short enough that other programs find the file free. */
    private static final Duration LINGER = Duration.ofMillis(100);

    private static final Duration MODE_CHANGE = Duration.ofSeconds(3);

    /** DuckDB keeps one instance of a file in a process, with one mode, so its toolsets must know of each other. */
    private static final Set<DatabaseFile> OPEN = ConcurrentHashMap.newKeySet();

    private final String file;
    private final boolean writable;

    private DatabaseFile(String file, boolean writable) {
        this.file = file;
        this.writable = writable;
    }

    static DatabaseFile of(String file, boolean writable) {
        DatabaseFile database = new DatabaseFile(file, writable);
        OPEN.add(database);
        return database;
    }

    /** A toolset that only reads still does so in read-only transactions where another has the file open for writing. */
    @Override
    public Connection open() throws SQLException {
        if (!file.isEmpty() && !Files.isRegularFile(Path.of(file))) {
            throw new SQLException("There is no file " + file + ".");
        }
        long end = System.nanoTime() + MODE_CHANGE.toNanos();
        while (true) {
            try {
                return DuckDbInstance.openSealed(file, !file.isEmpty() && !isWritten(), connection -> {});
            } catch (SQLException e) {
                // The instance in the other mode closes once its calls have ended.
                if (sharers().allMatch(other -> other.writable == writable)
                        || System.nanoTime() - end > 0
                        || Thread.currentThread().isInterrupted()) {
                    throw e;
                }
                LockSupport.parkNanos(LINGER.toNanos() / 2);
            }
        }
    }

    @Override
    public Object version() {
        return isWritten() ? "" : Path.of(file).toFile().lastModified();
    }

    @Override
    public Optional<Duration> linger() {
        return file.isEmpty() ? Optional.empty() : Optional.of(LINGER);
    }

    /** Each commit goes to the log, and from there to the file. */
    @Override
    public Optional<Object> state() {
        List<Object> state = new ArrayList<>();
        for (Path part : List.of(Path.of(file), Path.of(file + ".wal"))) {
            try {
                state.addAll(List.of(Files.size(part), Files.getLastModifiedTime(part)));
            } catch (IOException absent) {
                state.add("absent");
            }
        }
        return file.isEmpty() ? Optional.empty() : Optional.of(state);
    }

    @Override
    public Table refine(Table table) {
        return table;
    }

    @Override
    public void close() {
        OPEN.remove(this);
    }

    private boolean isWritten() {
        return writable || sharers().anyMatch(other -> other.writable);
    }

    private Stream<DatabaseFile> sharers() {
        return OPEN.stream().filter(other -> !file.isEmpty() && isSameFile(other.file));
    }

    private boolean isSameFile(String other) {
        try {
            return Files.isSameFile(Path.of(file), Path.of(other));
        } catch (IOException missing) {
            return false;
        }
    }
}
