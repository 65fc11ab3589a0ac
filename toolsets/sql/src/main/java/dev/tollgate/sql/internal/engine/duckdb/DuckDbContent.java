package dev.tollgate.sql.internal.engine.duckdb;

import dev.tollgate.sql.internal.catalog.Table;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;

/** What a DuckDB instance holds: a database, or data files. */
interface DuckDbContent {
    Connection open() throws SQLException;

    /** Changes when the instance must be made again. */
    Object version();

    /** How long an unused instance stays open; empty for as long as its version holds. */
    Optional<Duration> linger();

    /** Changes with anything that may have changed a table's definition; empty if nothing can. */
    Optional<Object> state();

    /** Adds what the catalog queries cannot know. */
    Table refine(Table table);

    void close();
}
