package dev.tollgate.sql.internal.ownership;

import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;

/**
 * Accounts for every change among the caller's own rows. The engine counts the versions of rows that the write removed and
 * added. If as many are gone from the caller's rows, and as many are new among them, no other row was touched.
 */
public final class TallyProof {
    /** With more, the digest is no slower, and needs no memory here. */
    private static final int MOST_ROWS = 500_000;

    /** Upper bounds, by the engine. An update removes one version and adds another. */
    public record Versions(long removed, long added) {}

    /** Tells what has changed since it was made. */
    @FunctionalInterface
    public interface Counter {
        /** Empty if the engine does not count. */
        Optional<Versions> since(OwnershipProof.Reported reported) throws SQLException;
    }

    @FunctionalInterface
    public interface CounterStart {
        Counter start() throws SQLException;
    }

    /** Whether the transaction is shown every row of the table, as a digest of the others' rows needs. */
    @FunctionalInterface
    public interface Sight {
        boolean isWhole() throws SQLException;
    }

    private TallyProof() {}

    /**
     * Falls back on a {@link DigestProof} where that is asked for, or the hint leaves too many rows. Where the database hides rows, only the tally can confirm a write.
     *
     * @param version a 64-bit number that differs once a row has changed
     */
    public static OwnershipProof begin(
            CheckQueries queries,
            WatchedTable table,
            boolean thorough,
            String version,
            Sight sight,
            CounterStart counters)
            throws SQLException {
        if (thorough && sight.isWhole()) {
            return DigestProof.begin(queries, table, version);
        }
        String query = "SELECT " + version + " FROM " + table.from() + " WHERE "
                + (thorough ? "" : window(queries, table)) + table.own() + " LIMIT ";
        long[] before = versions(queries, query + (MOST_ROWS + 1));
        if (before.length > MOST_ROWS) {
            return sight.isWhole()
                    ? DigestProof.begin(queries, table, version)
                    : reported -> OwnershipProof.Finding.UNPROVEN;
        }
        Counter counter = counters.start();
        return reported -> {
            Versions counted = counter.since(reported).orElse(null);
            if (counted == null || counted.added() > MOST_ROWS) {
                return OwnershipProof.Finding.UNPROVEN;
            }
            long[] after = versions(queries, query + (2 * MOST_ROWS + 1));
            long kept = common(before, after);
            boolean accounted = before.length - kept == counted.removed() && after.length - kept == counted.added();
            return accounted && after.length <= 2 * MOST_ROWS
                    ? OwnershipProof.Finding.CONFIRMED
                    : OwnershipProof.Finding.UNPROVEN;
        };
    }

    /** The hint's condition and an AND, or nothing. */
    private static String window(CheckQueries queries, WatchedTable table) throws SQLException {
        List<String> choices = new ArrayList<>();
        if (!table.hint().window().isEmpty()) {
            choices.add("(" + table.hint().window() + ")");
        }
        if (table.hint().risingKey().isPresent()) {
            String key = queries.dialect().quote(table.hint().risingKey().get());
            List<Optional<BigDecimal>> greatest = queries.rows(
                    "SELECT max(" + key + ") FROM " + table.from(), row -> Optional.ofNullable(row.getBigDecimal(1)));
            choices.add(greatest.get(0)
                    .map(most -> key + " > " + most.toPlainString())
                    .orElse("1 = 1"));
        }
        return choices.isEmpty() ? "" : "(" + String.join(" OR ", choices) + ") AND ";
    }

    private static long[] versions(CheckQueries queries, String query) throws SQLException {
        LongStream.Builder versions = LongStream.builder();
        queries.each(query, row -> versions.add(row.getLong(1)));
        return versions.build().sorted().toArray();
    }

    /** The size of the intersection of two sorted lists, in which a value may repeat. */
    private static long common(long[] one, long[] other) {
        long common = 0;
        int next = 0;
        for (long version : one) {
            while (next < other.length && other[next] < version) {
                next++;
            }
            if (next < other.length && other[next] == version) {
                common++;
                next++;
            }
        }
        return common;
    }
}
