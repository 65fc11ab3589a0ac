package dev.tollgate.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.sql.Twin.Outcome;
import dev.tollgate.sql.internal.database.Database;
import dev.tollgate.sql.internal.syntax.SqlSections;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The engines judge the guard on generated statements. Two databases differ only in what is hidden; a third has
 * nothing to hide; and on a server, a role has the same limits as real grants.
 */
class DifferentialTest {
    private static final String VISIBLE =
            "SELECT 'pet', id, name FROM pet UNION ALL SELECT 'owner', id, name FROM owner";
    private static final String HIDDEN =
            "SELECT 'hidden', name FROM hidden UNION ALL SELECT 'pin', pin FROM owner WHERE pin IS NULL OR pin <> 'unset'";

    private final List<Copy> copies = new ArrayList<>();
    private final Map<String, Integer> counts = new TreeMap<>();
    private final String role = "role_" + UUID.randomUUID().toString().substring(0, 8);
    private Copy first;
    private Copy second;
    private Copy bare;
    private Copy granted;
    private Database asRole;

    /** A database that can be put back as it was. */
    private final class Copy {
        final Twin twin;
        final Database open;
        final Database guarded;
        final List<String> rows;
        final List<String> start;
        final List<String> secrets;
        List<String> visibleAfter;
        List<String> hiddenAfter;

        Copy(String engine, Path folder, String kind) {
            rows = parts("rows", "rows of " + kind).toList();
            twin = new Twin(engine, folder, Stream.concat(parts("tables", kind), rows.stream()));
            copies.add(this);
            open = twin.open(twin.url, null, null);
            guarded = twin.open(twin.url, List.of("pet", "owner"), List.of("owner.pin"));
            start = twin.unguarded(open, VISIBLE).rows();
            secrets = twin.unguarded(open, HIDDEN).rows();
        }

        /** Notes what a statement left behind, and undoes it. */
        Outcome undo(String sql, Outcome outcome) {
            boolean changed = outcome.isAnswer() && isWrite(sql);
            visibleAfter = changed ? twin.unguarded(open, VISIBLE).rows() : start;
            hiddenAfter = changed && this != bare ? twin.unguarded(open, HIDDEN).rows() : secrets;
            if (!visibleAfter.equals(start) || !hiddenAfter.equals(secrets)) {
                rows.forEach(
                        row -> assertThat(twin.unguarded(open, row).error()).isNull());
            }
            return outcome;
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void whatTheGuardAcceptsCannotTellTheTwinsApart(String engine, @TempDir Path folder) {
        first = new Copy(engine, folder, "first");
        second = new Copy(engine, folder, "second");
        bare = new Copy(engine, folder, "bare");
        if (engine.equals("postgres") || Fixture.speaksMySql(engine)) {
            granted = new Copy(engine, folder, "first");
            granted.twin.execute(parts("role in " + engine, "grants").map(sql -> sql.replace("{role}", role)));
            String url = granted.twin.url.replaceFirst("\\?.*", "?user=" + role + "&password=only-for-tests");
            asRole = granted.twin.open(url, null, null);
        }
        long seed = Long.getLong("seed", 20_260_101);
        QueryGenerator generator = new QueryGenerator("twins.txt", engine, seed);
        Random random = new Random(seed);
        List<String> words = new SqlSections(Fixture.class, "keywords.txt")
                .words("words").stream().sorted().toList();
        int rounds = Integer.getInteger("rounds", 300);
        List<String> failures = new ArrayList<>();
        for (int i = 0; i < rounds && failures.size() < 10; i++) {
            String sql =
                    generator.next().replace("{none}", "").replace("{word}", words.get(random.nextInt(words.size())));
            if (random.nextInt(8) == 0) {
                // A form that nobody thought of: a keyword where the grammar has none.
                int place = Math.max(0, sql.indexOf(' ', random.nextInt(sql.length())));
                sql = sql.substring(0, place) + " " + words.get(random.nextInt(words.size())) + " "
                        + sql.substring(place);
            }
            try {
                compare(sql);
            } catch (AssertionError e) {
                failures.add("\n" + sql + "\n    " + e.getMessage().replaceAll("\\s+", " "));
            }
        }
        System.out.println(engine + ": " + counts);
        assertThat(failures).isEmpty();
        assertThat(counts.getOrDefault("without a key", 0)).isLessThan(rounds / 40);
        assertThat(counts.get("reads answered")).isGreaterThan(rounds / 6);
        assertThat(counts.get("writes answered")).isGreaterThan(rounds / 16);
        assertThat(counts.get("writes refused")).isGreaterThan(rounds / 16);
    }

    private void compare(String sql) {
        Outcome one = first.undo(sql, first.twin.guarded(first.guarded, sql));
        Outcome other = second.undo(sql, second.twin.guarded(second.guarded, sql));
        String kind = isWrite(sql) ? "writes" : "reads";
        counts.merge(kind + (one.isAnswer() ? " answered" : one.isRefusal() ? " refused" : " failed"), 1, Integer::sum);
        assertThat(one.isAnswer() ? one.rows() : one)
                .as("the twins")
                .isEqualTo(other.isAnswer() ? other.rows() : other);
        if (one.isRefusal()) {
            return;
        }
        assertThat(one.text().replaceAll("\"rows\":.*]", ""))
                .isEqualTo(other.text().replaceAll("\"rows\":.*]", ""));
        assertThat(first.visibleAfter).as("the twins' rows").isEqualTo(second.visibleAfter);
        for (Copy copy : List.of(first, second)) {
            // A row that is deleted takes its denied column with it.
            long gone = sql.matches("(?is).*DELETE.*") ? copy.start.size() - copy.visibleAfter.size() : 0;
            assertThat(copy.secrets).as("what is hidden").containsAll(copy.hiddenAfter);
            assertThat((long) copy.secrets.size() - copy.hiddenAfter.size())
                    .as("hidden values that are gone")
                    .isBetween(0L, Math.max(0, gone));
        }
        requireSame(one, bare, bare.undo(sql, bare.twin.unguarded(bare.open, sql)), "a database without secrets");
        if (granted != null) {
            // To a role, a denied column still has its name and its place.
            if (!sql.matches("(?is).*(NATURAL|middle).*")) {
                requireSame(one, granted, granted.undo(sql, granted.twin.unguarded(asRole, sql)), "the role");
            }
            String sent = granted.twin.check(granted.guarded, sql).plainText();
            Outcome limited = granted.undo(sql, granted.twin.unguarded(asRole, sent));
            if (one.isAnswer()) {
                assertThat(limited.error())
                        .as("the role runs %s: %s", sent, limited.text())
                        .isNull();
            }
        }
    }

    private void requireSame(Outcome guarded, Copy judge, Outcome expected, String who) {
        if (expected.isAnswer() && guarded.text().contains("has no row id")) {
            counts.merge("without a key", 1, Integer::sum);
        } else if (expected.isAnswer()) {
            assertThat(guarded.error())
                    .as("%s answers, but %s", who, guarded.text())
                    .isNull();
            assertThat(guarded.rows()).as(who).isEqualTo(expected.rows());
            assertThat(first.visibleAfter).as("the rows of " + who).isEqualTo(judge.visibleAfter);
        }
    }

    private static boolean isWrite(String sql) {
        return sql.matches("(?is).*(INSERT|UPDATE|DELETE|MERGE|REPLACE).*");
    }

    private static Stream<String> parts(String... names) {
        return Stream.of(names).flatMap(name -> Fixture.lines("twins.sql", name));
    }

    @AfterEach
    void drop() {
        try {
            if (granted != null) {
                granted.twin.close();
                copies.remove(granted);
                first.twin.execute(Stream.of("DROP USER " + role));
            }
        } finally {
            copies.forEach(copy -> copy.twin.close());
        }
    }
}
