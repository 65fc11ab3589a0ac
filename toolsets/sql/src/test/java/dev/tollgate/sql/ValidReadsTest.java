package dev.tollgate.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.sql.Twin.Outcome;
import dev.tollgate.sql.internal.database.Database;
import dev.tollgate.sql.internal.syntax.SqlSections;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A read that the engine answers gets the same rows through the guard, also where its table has a denied column. */
class ValidReadsTest {
    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void rareFormsAndKeywordsAsNamesAreAnswered(String engine, @TempDir Path folder) {
        List<String> failures = new ArrayList<>();
        try (Twin plain = new Twin(engine, folder, tables(engine));
                Twin secretive = new Twin(
                        engine, folder, Stream.concat(tables(engine), Stream.of("ALTER TABLE t ADD secret text")))) {
            Database open = plain.open(plain.url, List.of("t", "u"), null);
            Database masked = secretive.open(secretive.url, List.of("t", "u"), List.of("t.secret"));
            List<String> rare = Fixture.lines("rare.sql", engine).toList();
            int valid = 0;
            for (String sql :
                    Stream.concat(rare.stream(), keywordsAsNames(engine)).toList()) {
                Outcome expected = plain.unguarded(open, sql);
                if (!expected.isAnswer()) {
                    if (rare.contains(sql)) {
                        failures.add("\n" + sql + "\n    is not valid: " + expected.text());
                    }
                    continue;
                }
                valid++;
                Stream.of(plain.guarded(open, sql), secretive.guarded(masked, sql))
                        .filter(outcome ->
                                !outcome.isAnswer() || !outcome.rows().equals(expected.rows()))
                        .findFirst()
                        .ifPresent(outcome -> failures.add("\n" + sql + "\n    " + outcome.text()));
            }
            assertThat(valid).isGreaterThanOrEqualTo(rare.size() + (engine.equals("duckdb") ? 0 : 400));
        }
        assertThat(failures).isEmpty();
    }

    /** DuckDB's own parser reads its queries. */
    private static Stream<String> keywordsAsNames(String engine) {
        return engine.equals("duckdb")
                ? Stream.empty()
                : new SqlSections(Fixture.class, "keywords.txt")
                        .words("words").stream()
                                .sorted()
                                .flatMap(word ->
                                        Fixture.lines("keywords.txt", "places").map(sql -> sql.replace("#", word)));
    }

    private static Stream<String> tables(String engine) {
        return Stream.of(
                "CREATE TABLE t (id int PRIMARY KEY, a int, b int, s varchar(20), d date)",
                "INSERT INTO t VALUES (1, 1, 3, 'x', '2024-01-02'), (2, 2, 2, 'y', '2024-03-04'), (3, 5, 1, 'x', NULL)",
                "CREATE TABLE u (id int PRIMARY KEY, a int, secret int)",
                "INSERT INTO u VALUES (1, 1, 7), (4, 2, 8)",
                switch (engine) {
                    case "postgres" -> "ALTER TABLE t ADD doc json DEFAULT '[1]'";
                    case "mariadb", "mysql" -> "CREATE FULLTEXT INDEX t_s ON t (s)";
                    default -> "CREATE INDEX t_a ON t (a)";
                });
    }
}
