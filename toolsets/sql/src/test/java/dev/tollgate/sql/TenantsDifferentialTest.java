package dev.tollgate.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.Twin.Outcome;
import dev.tollgate.sql.internal.config.SqlConfigDraft;
import dev.tollgate.sql.internal.database.Database;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The engines judge row filters and masks on generated statements. Two databases differ only in other callers' rows
 * and in what a mask hides; a copy holds only the caller's rows and masked values; and on PostgreSQL, a fourth has row
 * security, reached through {@code session}.
 */
class TenantsDifferentialTest {
    private static final Map<String, List<Integer>> OWN = Map.of("a", List.of(1, 2, 4), "b", List.of(3, 7));
    private static final List<String> NAMES = List.of("Ann", "Bob", "Ann", "Cy", "poison", "Rex", "Tom");
    private static final String ALL =
            "SELECT 'pet', id, name, '' FROM pet WHERE %1$s UNION ALL SELECT 'owner', id, name, %2$s FROM owner WHERE %1$s";

    private final List<Copy> copies = new ArrayList<>();
    private final Map<String, Integer> counts = new TreeMap<>();
    private final String role = "role_" + UUID.randomUUID().toString().substring(0, 8);
    private String tenant;
    private Copy first;
    private Copy second;
    private Copy alone;
    private Copy secured;

    /** What a statement gave, and the caller's and the others' rows after it. */
    private record Step(Outcome outcome, List<String> own, List<String> others) {}

    private final class Copy {
        final Twin twin;
        final Database open;
        final Database guarded;
        final IntFunction<String> row;
        Step start;

        /** @param row the name and pin of a row by its id, or null to leave it out */
        Copy(String engine, Path folder, Stream<String> more, IntFunction<String> row, Consumer<SqlConfigDraft> rules) {
            this.row = row;
            twin = new Twin(engine, folder, Stream.concat(Fixture.lines("tenants.sql", "tables"), more));
            copies.add(this);
            open = twin.open(twin.url, null, null);
            guarded = twin.open(twin.url, rules.andThen(draft -> draft.allowedTables = List.of("pet", "owner")));
        }

        void fill() {
            for (String table : List.of("pet", "owner")) {
                String rows = IntStream.rangeClosed(1, 7)
                        .filter(id -> row.apply(id) != null)
                        .mapToObj(id -> "(" + id + ", "
                                + (table.equals("pet") ? row.apply(id).split(",", 2)[0] : row.apply(id)) + ")")
                        .collect(Collectors.joining(", "));
                twin.unguarded(open, "DELETE FROM " + table);
                assertThat(twin.unguarded(open, "INSERT INTO " + table + " VALUES " + rows)
                                .error())
                        .isNull();
            }
            start = after(null);
        }

        Step after(Outcome outcome) {
            String foreign = others().stream().map(String::valueOf).collect(Collectors.joining(", ", "id IN (", ")"));
            return new Step(
                    outcome,
                    twin.unguarded(open, ALL.formatted("NOT " + foreign, "substr(pin, 1, 1)"))
                            .rows(),
                    twin.unguarded(open, ALL.formatted(foreign, "pin")).rows());
        }

        /** Runs a statement, and undoes it. */
        Step step(String sql) {
            Outcome outcome = twin.guarded(guarded, sql);
            Step step = isWrite(sql) && outcome.error() != ErrorCode.INVALID_ARGUMENTS
                    ? after(outcome)
                    : new Step(outcome, start.own, start.others);
            if (isWrite(sql) && outcome.isAnswer()) {
                fill();
            }
            return step;
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void eachCallerIsAnsweredAsOnACopyOfItsOwn(String engine, @TempDir Path folder) {
        Function<Principal, Object> who = caller -> tenant;
        Consumer<SqlConfigDraft> rules = draft -> {
            Function<Principal, Object> foreign = caller -> others();
            draft.rowFilter("pet", "id NOT IN (SELECT id FROM seat WHERE tenant <> :tenant)", Map.of("tenant", who));
            draft.rowFilter("owner", "id NOT IN (:others)", Map.of("others", foreign));
            draft.maskedColumn("owner.pin", "substr(pin, 1, 1)");
        };
        first = new Copy(engine, folder, Stream.of(), id -> row(id, "nn"), rules);
        second = new Copy(
                engine, folder, Stream.of(), id -> isOwn(id) ? row(id, "7") : id == 5 ? null : "'Zed', 'z'", rules);
        alone = new Copy(engine, folder, Stream.of(), id -> isOwn(id) ? row(id, "") : null, draft -> {});
        if (engine.equals("postgres")) {
            Stream<String> policies =
                    Fixture.lines("tenants.sql", "row security").map(sql -> sql.replace("{role}", role));
            secured = new Copy(engine, folder, policies, id -> row(id, ""), draft -> {
                draft.sessionRole = role;
                draft.sessionSettings.put("app.tenant", who);
            });
        }
        long seed = Long.getLong("seed", 20_260_102);
        QueryGenerator generator = new QueryGenerator("twins.txt", engine, seed, "tenants", "tenants in " + engine);
        int rounds = Integer.getInteger("rounds", 160);
        List<String> failures = new ArrayList<>();
        for (String caller : List.of("a", "b")) {
            tenant = caller;
            copies.forEach(Copy::fill);
            if (secured != null) {
                // The planner tries conditions on the values in a column's statistics.
                first.twin.execute(Stream.of("ANALYZE"));
            }
            for (int i = 0; i < rounds / 2 && failures.size() < 10; i++) {
                String sql = generator.next().replace("{none}", "").replace("{word}", "w");
                try {
                    compare(engine, sql);
                } catch (AssertionError e) {
                    failures.add("\n" + tenant + ": " + sql + "\n    "
                            + e.getMessage().replaceAll("\\s+", " "));
                }
            }
        }
        System.out.println(engine + ": " + counts);
        assertThat(failures).isEmpty();
        assertThat(counts.getOrDefault("a form that the manual lists", 0)).isLessThan(rounds / 10);
        assertThat(counts.get("reads answered")).isGreaterThan(rounds / 6);
        assertThat(counts.get("writes answered")).isGreaterThan(rounds / 30);
    }

    private void compare(String engine, String sql) {
        Step one = first.step(sql);
        Step other = second.step(sql);
        Step expected = alone.step(sql);
        Outcome outcome = one.outcome;
        String kind = isWrite(sql) ? "writes" : "reads";
        counts.merge(
                kind + (outcome.isAnswer() ? " answered" : outcome.isRefusal() ? " refused" : " failed"),
                1,
                Integer::sum);
        assertThat(one.others).as("the others' rows").isEqualTo(first.start.others);
        assertThat(other.others).as("the others' rows").isEqualTo(second.start.others);
        if (!outcome.isAnswer()) {
            assertThat(one.own).as("the rows after an error").isEqualTo(first.start.own);
        }
        if (!expected.others.isEmpty()) {
            // It takes another caller's key, which a unique key gives away.
            counts.merge("with another's key", 1, Integer::sum);
            return;
        }
        assertThat(outcome.isAnswer() ? outcome.rows() : outcome)
                .as("the twins")
                .isEqualTo(other.outcome.isAnswer() ? other.outcome.rows() : other.outcome);
        if (outcome.isRefusal()) {
            assertThat(isWrite(sql)
                            || sql.contains("TABLESAMPLE")
                            || outcome.text().contains("another name")
                            || outcome.text().contains("has no row id")
                            || !expected.outcome.isAnswer())
                    .as("refused: %s", outcome.text())
                    .isTrue();
        } else if (expected.outcome.isAnswer() && outcome.text().matches("(?s).*(has no row id|PIVOT values must).*")) {
            counts.merge("a form that the manual lists", 1, Integer::sum);
        } else if (!expected.outcome
                .text()
                .matches("(?s).*(circular reference"
                        + (engine.equals("mysql") ? "|can't specify target table|5 = 5" : "") + ").*")) {
            // Those are errors of SQLite and MySQL that a query in the table's place does not meet.
            requireSame(one, expected, "the copy");
            if (secured != null) {
                requireSame(one, secured.step(sql), "row security");
            }
        }
    }

    private static void requireSame(Step ours, Step judge, String who) {
        assertThat(ours.outcome.error())
                .as("%s says %s, and we %s", who, judge.outcome.text(), ours.outcome.text())
                .isEqualTo(judge.outcome.error());
        assertThat(ours.outcome.rows()).as(who).isEqualTo(judge.outcome.rows());
        assertThat(affected(ours)).as("rows affected in " + who).isEqualTo(affected(judge));
        assertThat(ours.own).as("the rows of " + who).isEqualTo(judge.own);
    }

    private static Object affected(Step step) {
        return step.outcome.isAnswer() ? Json.parseObject(step.outcome.text()).get("rows_affected") : null;
    }

    private static String row(int id, String restOfPin) {
        return "'" + NAMES.get(id - 1) + "', '" + (id % 2 == 0 ? "b" : "A") + restOfPin + "'";
    }

    private boolean isOwn(int id) {
        return OWN.get(tenant).contains(id);
    }

    private List<Integer> others() {
        return IntStream.rangeClosed(1, 7).filter(id -> !isOwn(id)).boxed().toList();
    }

    private static boolean isWrite(String sql) {
        return sql.matches("(?is).*(INSERT|UPDATE|DELETE|MERGE|REPLACE).*");
    }

    @AfterEach
    void drop() {
        try {
            if (secured != null) {
                secured.twin.close();
                copies.remove(secured);
                first.twin.execute(Stream.of("DROP ROLE " + role));
            }
        } finally {
            copies.forEach(copy -> copy.twin.close());
        }
    }
}
