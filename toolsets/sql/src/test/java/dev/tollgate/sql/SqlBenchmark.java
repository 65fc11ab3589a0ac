package dev.tollgate.sql;

import com.sun.management.ThreadMXBean;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * Measures, through the gate, a one-row query and {@code SELECT *} on 100 and on 10 million rows. Arguments: any of
 * postgres, mariadb, sqlite and duckdb.
 */
public final class SqlBenchmark {
    private static final Map<String, String> NUMBERS = Map.of(
            "postgres", "CREATE UNLOGGED TABLE %s AS SELECT n, 'row ' || n AS t FROM generate_series(1, %d) n",
            "mariadb", "CREATE TABLE %s ENGINE = MyISAM SELECT seq AS n, concat('row ', seq) AS t FROM seq_1_to_%d",
            "sqlite",
                    "CREATE TABLE %s AS WITH s (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s LIMIT %d) SELECT n, 'row ' || n AS t FROM s",
            "duckdb", "CREATE TABLE %s AS SELECT n, 'row ' || n AS t FROM range(%d) r (n)");

    private SqlBenchmark() {}

    public static void main(String[] engines) throws IOException {
        for (String engine : engines) {
            Path folder = Files.createTempDirectory("tollgate-benchmark");
            try (Fixture db = new Fixture(engine, folder)) {
                db.execute(
                        NUMBERS.get(engine).formatted("small", 100),
                        NUMBERS.get(engine).formatted("large", 10_000_000));
                Gate gate = db.open(builder -> builder.allowedTables("pet", "small", "large"));
                int calls = engine.equals("duckdb") ? 500 : 5000;
                measure(
                        gate,
                        engine + ": one row, new values",
                        calls,
                        i -> "SELECT name FROM pet WHERE id = 1 AND age < " + (i + 9));
                measure(
                        gate,
                        engine + ": one row, new shape",
                        calls,
                        i -> "SELECT name AS c" + i + " FROM pet WHERE id = 1");
                measure(gate, engine + ": SELECT * of 100", 300, i -> "SELECT * FROM small");
                measure(gate, engine + ": SELECT * of 10,000,000", 300, i -> "SELECT * FROM large");
                measure(gate, engine + ": the same, LIMIT 9999999", 30, i -> "SELECT * FROM large LIMIT 9999999");
            } finally {
                OwnRowsBenchmark.delete(folder);
            }
        }
    }

    /** Runs twice as many calls as it counts; the first half warms up. */
    private static void measure(Gate gate, String title, int calls, IntFunction<String> sql) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long[] nanos = new long[calls];
        long allocated = 0;
        for (int i = 0; i < 2 * calls; i++) {
            if (i == calls) {
                allocated = -Arrays.stream(threads.getThreadAllocatedBytes(threads.getAllThreadIds()))
                        .sum();
            }
            long start = System.nanoTime();
            ToolResult result = Fixture.query(gate, sql.apply(i));
            nanos[i % calls] = System.nanoTime() - start;
            if (result.isError()) {
                throw new AssertionError(result);
            }
        }
        allocated += Arrays.stream(threads.getThreadAllocatedBytes(threads.getAllThreadIds()))
                .sum();
        Arrays.sort(nanos);
        System.out.printf(
                Locale.ROOT,
                "%-40s median %7.3f ms  p99 %7.3f ms  %6d KiB of heap a call%n",
                title,
                nanos[calls / 2] / 1e6,
                nanos[calls * 99 / 100] / 1e6,
                allocated / calls / 1024);
    }
}
