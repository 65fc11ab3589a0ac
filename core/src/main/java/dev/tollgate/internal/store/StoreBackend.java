package dev.tollgate.internal.store;

import java.sql.SQLException;

/** What differs between the databases that can hold the store. */
interface StoreBackend {
    <T> T run(Store.Work<T> work) throws SQLException;

    /** Runs the work in a transaction that no other process's transaction of the same name overlaps. */
    <T> T exclusively(String name, Store.Work<T> work) throws SQLException;

    /** Waits for a connection, and sets the interrupt flag if it gives up for that reason. */
    interface Wait<T> {
        T get() throws SQLException;
    }

    /** A cancelled call must still write its receipt, and may be writing those of others. */
    static <T> T despiteInterrupts(Wait<T> wait) throws SQLException {
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return wait.get();
                } catch (SQLException e) {
                    if (!Thread.interrupted()) {
                        throw e;
                    }
                    interrupted = true;
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Adapts a statement of a migration. */
    default String definition(String sql) {
        return sql;
    }

    /** Called in the transaction that made a new store. */
    default void created(StoreSession session) throws SQLException {}

    void close();
}
