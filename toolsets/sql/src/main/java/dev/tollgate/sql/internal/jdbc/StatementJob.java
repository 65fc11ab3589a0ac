package dev.tollgate.sql.internal.jdbc;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * One statement on its way through an engine.
 *
 * @param session the settings of its transaction
 * @param rows how many rows are wanted at most
 * @param bounded whether the text itself keeps the result to that many
 * @param singly whether rows are so large that they must be fetched one by one
 */
public record StatementJob(
        String sql,
        List<Object> parameters,
        Map<String, String> session,
        Mode mode,
        int rows,
        boolean bounded,
        boolean singly,
        Duration timeout,
        StatementStopper stopper,
        Receiver receiver) {

    public enum Mode {
        READ,
        /** In a transaction that may write, but is rolled back. */
        REHEARSE,
        WRITE
    }

    /** What must not change under a transaction. */
    public enum Isolation {
        USUAL,
        /** It sees no other transaction's changes. */
        SNAPSHOT,
        /** Nor may a cascading key reach a row that it has not seen. */
        SNAPSHOT_WITH_KEYS
    }

    /** Takes the outcome. If the engine starts again, it is called again. */
    public interface Receiver {
        /** @return whether rows may be left unread */
        boolean rows(ResultSet result) throws SQLException;

        default void count(long affected) {}

        /** What must hold between {@link #before} and {@link #after}. */
        default Isolation isolation() {
            return Isolation.USUAL;
        }

        /** Called in the transaction of a write, before it. */
        default void before(JobTransaction transaction) throws SQLException {}

        /** Called before the commit of a write, which an exception prevents. */
        default void after(JobTransaction transaction) throws SQLException {}
    }

    /** The database's own limit only backs up cancellation, for when this process dies. */
    public int backstopSeconds() {
        return (int) Math.min(timeout.toSeconds() + 2, Duration.ofDays(20).toSeconds());
    }
}
