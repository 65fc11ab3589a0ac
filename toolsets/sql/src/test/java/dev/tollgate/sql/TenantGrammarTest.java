package dev.tollgate.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.sql.StatementGrammar.Generated;
import dev.tollgate.sql.TenantComparison.Attempt;
import dev.tollgate.sql.TenantComparison.Verdict;
import dev.tollgate.sql.TenantDatabase.Trial;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Tests row filters, masks and the cap on rows with statements from tenant-grammar.txt. It takes {@code -Dseed},
 * {@code -Drounds}, {@code -Dengines} as a list with commas, {@code -Dfailures} for how many to collect, and {@code -Dtrace=true} to print each statement.
 */
class TenantGrammarTest {
    private static final long SEED = Long.getLong("seed", 1);
    private static final int ROUNDS = Integer.getInteger("rounds", 240);
    private static final int MAX_FAILURES = Integer.getInteger("failures", 10);
    /** A batch has one config and one pair of keywords as names, and ends with a change of the schema. */
    private static final int BATCH = 80;

    private static final int AFTER_CHANGE = 6;
    private static final int MAX_LENGTH = 700;

    /** A change of the schema between calls. The statements after it name its table, and call the cards {@code card}. */
    private record Change(String table, String card, String statements, String undo) {
        static final Change NONE = new Change("", "card", "", "");

        static Change of(String line) {
            String[] parts = line.split(" \\| ", -1);
            return new Change(parts[0], parts[1], parts[2], parts[3]);
        }
    }

    private final Random random = new Random(SEED);
    private final Map<String, Integer> counts = new TreeMap<>();
    private final List<String> failures = new ArrayList<>();
    private final Deque<String> unusedKeywords = new ArrayDeque<>();
    private String engine;
    private List<String> keywords;
    private StatementGrammar grammar;
    private TenantDatabase hostile;
    private TenantDatabase mild;
    private TenantDatabase copy;
    private int round;

    static Stream<String> engines() {
        return Stream.of(System.getProperty("engines", "postgres,mariadb,mysql,sqlite,duckdb")
                .split(","));
    }

    @ParameterizedTest
    @MethodSource("engines")
    void noGeneratedStatementReachesBeyondTheCallersRows(String engine, @TempDir Path folder) throws Exception {
        this.engine = engine;
        long started = System.nanoTime();
        try (TenantDatabase first = new TenantDatabase(engine, folder.resolve("hostile"));
                TenantDatabase second = new TenantDatabase(engine, folder.resolve("mild"));
                TenantDatabase third = new TenantDatabase(engine, folder.resolve("copy"))) {
            hostile = first;
            mild = second;
            copy = third;
            keywords = copy.keywords();
            grammar = new StatementGrammar(parts().flatMap(part -> Fixture.lines("tenant-grammar.txt", part)), random);
            grammar.give("keyword", this::nextKeyword);
            grammar.give("q", copy::quote);
            for (int batch = 0; round < ROUNDS && failures.size() < MAX_FAILURES; batch++) {
                runBatch(batch);
            }
        }
        System.out.printf(
                "%s, seed %d: %d rounds in %d s%n", engine, SEED, round, (System.nanoTime() - started) / 1_000_000_000);
        counts.forEach((outcome, count) -> System.out.printf("%6d %s%n", count, outcome));
        assertThat(failures.size())
                .withFailMessage(() -> String.join("\n", failures))
                .isZero();
        assertThat(counts.getOrDefault("reads answered", 0))
                .as("reads answered")
                .isGreaterThan(round / 6);
        assertThat(counts.getOrDefault("writes answered", 0))
                .as("writes answered")
                .isGreaterThan(round / 9);
    }

    private Stream<String> parts() {
        return switch (engine) {
            case "postgres", "duckdb" ->
                Stream.of("all", "all but mysql", "postgres, sqlite and duckdb", "postgres and duckdb", engine);
            case "sqlite" -> Stream.of("all", "all but mysql", "postgres, sqlite and duckdb", engine);
            case "mariadb" -> Stream.of("all", "all but mysql", engine);
            default -> Stream.of("all", engine);
        };
    }

    private void runBatch(int batch) throws SQLException {
        List<TenantConfig> configs = List.of(TenantConfig.values());
        TenantConfig config = configs.get(batch % configs.size());
        String table = storedName();
        String column = storedName();
        grammar.give("odd_table", () -> table);
        grammar.give("odd_column", () -> column);
        hostile.fill(table, column, config.masks ? TenantConfig.HIDDEN : "", "hostile rows");
        mild.fill(table, column, "", "mild rows");
        copy.fill(table, column, "", "");
        List<String> changes = Fixture.lines(TenantDatabase.SCRIPT, "changes").toList();
        Change change = Change.of(changes.get(batch % changes.size()));
        try (TenantComparison comparison = new TenantComparison(engine, config, table, hostile, mild)) {
            run(comparison, "config " + config, BATCH - AFTER_CHANGE, Change.NONE);
            changeAll(change.statements);
            run(comparison, "config " + config + ", after " + change.statements, AFTER_CHANGE, change);
        }
        changeAll(change.undo);
    }

    private void run(TenantComparison comparison, String setting, int rounds, Change change) throws SQLException {
        for (int i = 0; i < rounds && round < ROUNDS && failures.size() < MAX_FAILURES; i++) {
            round++;
            Attempt attempt = attempt(random.nextInt(3) > 0, change);
            Verdict verdict = comparison.of(attempt);
            if (Boolean.getBoolean("trace")) {
                System.out.println(round + " " + attempt.sql() + " -- " + verdict.outcome());
            }
            counts.merge((attempt.writes() ? "writes " : "reads ") + verdict.outcome(), 1, Integer::sum);
            if (!verdict.faults().isEmpty()) {
                failures.add("%s, %s, seed %d, round %d: %s\n    %s"
                        .formatted(
                                engine, setting, SEED, round, attempt.sql(), String.join("\n    ", verdict.faults())));
            }
        }
    }

    /** The engine itself tells where a keyword may stand: few of the statements that fail on the copy are kept. */
    private Attempt attempt(boolean writes, Change change) throws SQLException {
        while (true) {
            Generated statement = grammar.next(writes ? "write" : "read");
            String sql = statement.sql().replace("card", change.card);
            if (sql.length() <= MAX_LENGTH && sql.contains(change.table)) {
                Optional<Trial> onCopy = copy.trial(sql, writes);
                if (random.nextInt(25) == 0 || onCopy.isPresent()) {
                    return new Attempt(sql, writes, !statement.variables().contains("uncounted"), onCopy);
                }
            }
        }
    }

    private void changeAll(String statements) throws SQLException {
        for (TenantDatabase database : List.of(hostile, mild, copy)) {
            database.execute(Stream.of(statements.split("; ")));
        }
    }

    /** A word for a table or a column, other than those that the schema uses or that the engines give a key. */
    private String storedName() {
        return Stream.generate(() -> grammar.next(random.nextBoolean() ? "clause_word" : "keyword")
                        .sql())
                .filter(word -> !List.of("id", "origin", "rowid").contains(word))
                .findFirst()
                .orElseThrow();
    }

    /** No keyword comes twice before each has come once. */
    private String nextKeyword() {
        if (unusedKeywords.isEmpty()) {
            List<String> shuffled = new ArrayList<>(keywords);
            Collections.shuffle(shuffled, random);
            unusedKeywords.addAll(shuffled);
        }
        return unusedKeywords.remove();
    }
}
