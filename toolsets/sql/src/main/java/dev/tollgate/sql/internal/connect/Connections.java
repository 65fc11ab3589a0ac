package dev.tollgate.sql.internal.connect;

import java.sql.Connection;
import java.sql.SQLException;

/** The connections to one database. Thread-safe. */
public interface Connections extends AutoCloseable {
    /** Opens one real connection. */
    @FunctionalInterface
    interface Opener {
        Connection open() throws SQLException;
    }

    Connection take() throws SQLException;

    /** @param reusable false if a cancellation may still be on its way to this connection, or rows are left unread */
    void release(Connection connection, boolean reusable);

    /** Changes when the files behind the connections were replaced. */
    Object version();

    @Override
    void close();
}
