package dev.tollgate.sql;

import dev.tollgate.Principal;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Measures row filters on a million rows, of which a tenth are the caller's. The baseline is PostgreSQL's own row security,
 * or elsewhere the statement filtered by hand, through a gate too. Arguments: any of the five engines, and "rules".
 */
public final class OwnRowsBenchmark {
    private static final Principal CALLER = TenantShop.tenant(0);
    private static final Map<String, Function<Principal, Object>> BIND = Map.of("t", caller -> 0);

    private OwnRowsBenchmark() {}

    public static void main(String[] parts) throws Exception {
        for (String part : parts) {
            Path folder = Files.createTempDirectory("tollgate-benchmark");
            try (Fixture db = new Fixture(part.equals("rules") ? "sqlite" : part, folder)) {
                if (part.equals("rules")) {
                    manyRules(db);
                } else {
                    statements(db);
                }
            } finally {
                delete(folder);
            }
        }
    }

    private static void statements(Fixture db) {
        db.execute(Stream.of("tables", db.engine)
                .flatMap(part -> Fixture.lines("own-rows-benchmark.sql", part))
                .toArray(String[]::new));
        boolean secured = db.engine.equals("postgres");
        String role = "tollgate_" + UUID.randomUUID().toString().replace("-", "");
        if (secured) {
            db.execute("CREATE ROLE " + role, "GRANT ALL ON sale, line TO " + role);
        }
        try {
            Gate baseline = db.open(builder -> secured
                    ? builder.allowWrites(true).sessionRole(caller -> role).sessionSetting("app.tenant", caller -> 0)
                    : builder.allowWrites(true));
            Gate filtered = db.open(builder -> builder.allowWrites(true)
                    .rowFilter("sale", "tenant = :t", BIND)
                    .rowFilter("line", "tenant = :t", BIND)
                    .maskedColumn("sale.card", "substr(card, 5)"));
            Fixture.lines("own-rows-benchmark.sql", "statements").forEach(line -> {
                String[] parts = line.split(": ", 2);
                String plain = parts[1].replaceAll("\\[[^]]*]", "");
                String byHand = parts[1].replaceAll("[\\[\\]]", "");
                compare(db.engine + ": " + parts[0], baseline, secured ? plain : byHand, filtered, plain);
            });
        } finally {
            db.closeGates();
            if (secured) {
                db.execute("DROP OWNED BY " + role, "DROP ROLE " + role);
            }
        }
    }

    /** The two gates take turns, as the machine's speed drifts. The first half of the calls warms up. */
    private static void compare(String title, Gate baseline, String baselineSql, Gate filtered, String filteredSql) {
        int most = 2000;
        long[][] nanos = new long[2][most];
        long deadline = System.nanoTime() + 10_000_000_000L;
        int calls = 0;
        for (; calls < most && (calls < 10 || System.nanoTime() < deadline); calls++) {
            for (int side = 0; side < 2; side++) {
                String sql = (side == 0 ? baselineSql : filteredSql)
                        .replace("{key}", String.valueOf(10 + calls * 7919 % 99_000 * 10))
                        .replace("{new}", String.valueOf(2_000_000 + 2 * calls + side));
                long start = System.nanoTime();
                ToolResult result = TenantShop.ask(side == 0 ? baseline : filtered, CALLER, sql);
                nanos[side][calls] = System.nanoTime() - start;
                requireAnswer(result);
            }
        }
        double before = median(Arrays.copyOfRange(nanos[0], calls / 2, calls));
        double after = median(Arrays.copyOfRange(nanos[1], calls / 2, calls));
        System.out.printf(
                Locale.ROOT,
                "%-32s median %8.2f ms, baseline %8.2f ms, ratio %.1f%n",
                title,
                after,
                before,
                after / before);
    }

    /** From a new toolset to its first answer, with one filter for each table. */
    private static void manyRules(Fixture db) {
        int made = 0;
        for (int count : List.of(100, 1000, 2500, 5000, 10_000)) {
            db.execute(Stream.of(
                            Stream.of("BEGIN"),
                            IntStream.range(made, count).mapToObj(n -> "CREATE TABLE t" + n + " (tenant INTEGER)"),
                            Stream.of("COMMIT"))
                    .flatMap(Function.identity())
                    .toArray(String[]::new));
            made = count;
            long[] nanos = new long[3];
            for (int turn = 0; turn < nanos.length; turn++) {
                long start = System.nanoTime();
                Gate gate = db.open(builder -> {
                    IntStream.range(0, count).forEach(n -> builder.rowFilter("t" + n, "tenant = :t", BIND));
                    return builder;
                });
                requireAnswer(TenantShop.ask(gate, CALLER, "SELECT * FROM t7"));
                nanos[turn] = System.nanoTime() - start;
                db.closeGates();
            }
            System.out.printf(Locale.ROOT, "%-32s median %8.2f ms%n", "rules: " + count + " filters", median(nanos));
        }
    }

    private static void requireAnswer(ToolResult result) {
        if (result.isError()) {
            throw new AssertionError(result);
        }
    }

    private static double median(long[] nanos) {
        Arrays.sort(nanos);
        return nanos[nanos.length / 2] / 1e6;
    }

    static void delete(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(file -> file.toFile().delete());
        }
    }
}
