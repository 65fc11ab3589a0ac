package dev.tollgate.internal.store;

import dev.tollgate.StoreException;
import dev.tollgate.internal.dburl.PostgresAddress;
import dev.tollgate.internal.home.Home;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.thread.Lazy;
import java.io.IOException;
import java.sql.SQLException;
import org.slf4j.LoggerFactory;

/** The SQL database that holds all of the gate's state. It is opened and migrated on first use. Thread-safe. */
public final class Store implements AutoCloseable {
    /** Work on one connection. It must not use the store again. */
    @FunctionalInterface
    public interface Work<T> {
        T run(StoreSession session) throws SQLException;
    }

    private interface Opener {
        StoreBackend open() throws SQLException, IOException;
    }

    private final Lazy<StoreBackend> backend;
    private volatile boolean closed;

    private Store(Opener opener) {
        backend = new Lazy<>(() -> open(opener));
    }

    public static Store inMemory() {
        return new Store(() -> new SqliteBackend(":memory:"));
    }

    public static Store sqlite(Home home) {
        return new Store(
                () -> new SqliteBackend(home.privateFile("store.db").toUri().toString()));
    }

    public static Store postgres(PostgresAddress address) {
        address.notes().forEach(note -> LoggerFactory.getLogger(Store.class).warn("store: {}", note));
        return new Store(() -> new PostgresBackend(address));
    }

    /** Runs statements that each commit by themselves. */
    public <T> T run(Work<T> work) {
        try {
            return backend.get().run(work);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    /** Runs one transaction, which no other of the same name overlaps in any process. */
    public <T> T exclusively(String name, Work<T> work) {
        try {
            return backend.get().exclusively(name, work);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    /** Throws unless the store answers. */
    public void ping() {
        run(session -> session.first("SELECT max(version) FROM tollgate_version", row -> row.getInt(1)));
    }

    @Override
    public void close() {
        closed = true;
        backend.ifMade(StoreBackend::close);
    }

    private StoreBackend open(Opener opener) {
        try {
            if (closed) {
                throw new SQLException("it was closed");
            }
            StoreBackend opened = opener.open();
            try {
                Migrations.apply(opened);
            } catch (SQLException | RuntimeException e) {
                opened.close();
                throw e;
            }
            return opened;
        } catch (SQLException | IOException e) {
            throw failure(e);
        }
    }

    private static StoreException failure(Exception cause) {
        Throwable telling = cause.getCause() instanceof SQLException inner ? inner : cause;
        String reason = cause instanceof IOException ? cause.toString() : Texts.reason(telling);
        return new StoreException("The store cannot be used: " + Texts.sentence(reason), cause);
    }
}
