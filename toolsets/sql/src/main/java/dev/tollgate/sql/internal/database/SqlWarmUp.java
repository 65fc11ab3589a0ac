package dev.tollgate.sql.internal.database;

import dev.tollgate.sql.internal.syntax.SqlSections;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/** Takes the parser and a query's path through their slow first runs, while no call is about. Thread-safe. */
final class SqlWarmUp {
    private static final int REHEARSALS = 300;
    private static final int REHEARSALS_PER_TRIP = 10;
    private static final Duration QUIET = Duration.ofMillis(300);

    private volatile long lastCall = System.nanoTime();
    private volatile boolean ended;

    /** @param queries whether the engine is known to take a query without a table */
    void run(Database database, boolean queries) {
        database.access();
        giveWay();
        List<String> samples = new SqlSections(SqlWarmUp.class, "warm-up.sql")
                .text("parse")
                .lines()
                .toList();
        for (int i = 0; i < REHEARSALS && awaitQuiet(); i++) {
            String sample = samples.get(i % samples.size()).replace("#", Integer.toString(i));
            database.model(database.read(sample, Set.of()));
            if (queries) {
                PreparedSql query = database.prepare(
                        database.read("SELECT " + i + " AS n" + i + ", 'a' AS t WHERE 1 = 1", Set.of()), false, null);
                if (i % REHEARSALS_PER_TRIP == 0) {
                    database.runner.run(query.call(Map.of(), true, null));
                }
            }
        }
    }

    void giveWay() {
        lastCall = System.nanoTime();
    }

    void end() {
        ended = true;
    }

    private boolean awaitQuiet() {
        while (!ended && System.nanoTime() - lastCall < QUIET.toNanos()) {
            LockSupport.parkNanos(QUIET.toNanos());
        }
        return !ended;
    }
}
