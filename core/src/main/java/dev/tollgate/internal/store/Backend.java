package dev.tollgate.internal.store;

import java.sql.SQLException;

/** What differs between the databases that can hold the store. */
interface Backend {
    <T> T run(Store.Work<T> work) throws SQLException;

    /** Runs the work in a transaction that no other process's transaction of the same name overlaps. */
    <T> T exclusively(String name, Store.Work<T> work) throws SQLException;

    void close();
}
