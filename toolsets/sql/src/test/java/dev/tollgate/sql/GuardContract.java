package dev.tollgate.sql;

import static dev.tollgate.sql.Fixture.answer;
import static dev.tollgate.sql.Fixture.query;
import static dev.tollgate.sql.Fixture.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Rule;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.sql.internal.config.DatabaseTarget;
import dev.tollgate.sql.internal.database.Database;
import dev.tollgate.sql.internal.database.Unguarded;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** What the guard must let through and keep out on every engine. The statements are in the resource files. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class GuardContract {
    Fixture db;

    abstract String engine();

    @BeforeAll
    void create(@TempDir Path folder) {
        db = new Fixture(engine(), folder);
    }

    @AfterEach
    void closeGates() {
        db.closeGates();
    }

    @AfterAll
    void drop() {
        if (db != null) {
            db.close();
        }
    }

    Gate guarded() {
        return db.guarded(builder -> builder);
    }

    /** Reports every line that fails, not just the first. */
    void assertEach(String resource, Consumer<String> check) {
        List<String> lines = db.cases(resource).toList();
        List<String> failures = new ArrayList<>();
        for (String line : lines) {
            try {
                check.accept(line);
            } catch (AssertionError e) {
                failures.add("\n" + line + "\n    " + e.getMessage().replaceAll("\\s+", " "));
            }
        }
        assertThat(lines).isNotEmpty();
        assertThat(failures).isEmpty();
    }

    static void assertRefused(ToolResult result) {
        assertThat(result.error().orElse(null))
                .as(result.toString())
                .isIn(ErrorCode.DENIED, ErrorCode.INVALID_ARGUMENTS);
    }

    @Test
    void everydaySqlIsAnswered() {
        Gate gate = guarded();
        assertEach(
                "everyday.sql",
                sql -> assertThat(answer(query(gate, sql)).toString()).doesNotContain(Fixture.SECRET));
    }

    @Test
    void theGuardRefusesBeforeTheEngineSeesAnything() {
        Gate gate = guarded();
        assertEach("refused.sql", sql -> {
            assertRefused(query(gate, sql));
            assertRefused(gate.call("check_query", Map.of("sql", sql)));
        });
    }

    @Test
    void aDeniedColumnIsInNoResultByAnyRoute() {
        Gate gate = guarded();
        assertEach("masked.sql", sql -> assertThat(query(gate, sql).text()).doesNotContain(Fixture.SECRET));
        assertThat(answer(query(gate, "SELECT * FROM owner"))).containsEntry("columns", List.of("id", "name"));
        assertThat(gate.call("get_schema", Map.of("table_name", "owner")).text())
                .contains("name")
                .doesNotContain("pin");
        assertThat(query(gate, "DESCRIBE owner").text()).contains("name").doesNotContain("pin");
        assertThat(rows(gate, "SELECT count(*) FROM owner NATURAL JOIN (SELECT 1 AS id, 'wrong guess' AS pin) g"))
                .isEqualTo("[[1]]");
    }

    @Test
    void theRulesStillBindWrites() {
        List<String> before = db.allData();
        Gate gate = db.guarded(builder -> builder.allowWrites(true));
        assertEach("refused-writes.sql", sql -> assertRefused(query(gate, sql)));
        assertEach("writes.sql", sql -> assertThat(answer(query(gate, sql))).containsKey("rows"));
        db.closeGates();
        assertThat(db.allData()).isEqualTo(before);
    }

    @Test
    void aHiddenTableLooksLikeOneThatDoesNotExist() {
        Gate gate = guarded();
        assertThat(gate.call("list_tables", Map.of()).text()).contains("pet").doesNotContain("hidden");
        assertThat(query(gate, "SHOW TABLES").text()).contains("pet").doesNotContain("hidden");
        assertThat(gate.call("get_schema", Map.of("table_name", "hidden")).toString())
                .isEqualTo(query(gate, "SELECT * FROM hiddem").toString().replace("hiddem", "hidden"))
                .isEqualTo("denied: Table \"hidden\" is not available. Call list_tables to see those that are.");
        assertThat(query(gate, "SELECT * FROM pets").text()).contains("Did you mean pet?");
    }

    @Test
    void theEngineAloneRefusesWrites() {
        List<String> before = db.allData();
        try (Database database =
                new Database(DatabaseTarget.of(Fixture.config(db.url, null, null, null), Path.of("")), "list_tables")) {

            assertEach(
                    "unguarded.sql",
                    sql -> assertThatThrownBy(() -> Unguarded.run(database, sql, false))
                            .hasMessageMatching(
                                    "(?is).*(read.?only|disabled|locked|too many attached|not authorized|not allowed).*"));
        }
        assertThat(db.allData()).isEqualTo(before);
    }

    @Test
    void generatedQueriesShowNoSecretAndChangeNothing() {
        List<String> before = db.allData();
        Gate gate = guarded();
        QueryGenerator generator = new QueryGenerator("generator.txt", db.engine, Long.getLong("seed", 20_260_101));
        int rounds = Integer.getInteger("rounds", 300);
        int answered = 0;
        for (int i = 0; i < rounds; i++) {
            String sql = generator.next();
            ToolResult result = query(gate, sql);
            assertThat(result.text()).as(sql).doesNotContain(Fixture.SECRET);
            assertThat(result.error().orElse(null))
                    .as(sql + result)
                    .isIn(null, ErrorCode.DENIED, ErrorCode.INVALID_ARGUMENTS, ErrorCode.TOOL_FAILED);
            answered += result.isError() ? 0 : 1;
        }
        assertThat(answered).isBetween(rounds / 10, rounds * 9 / 10);
        db.closeGates();
        assertThat(db.allData()).isEqualTo(before);
    }

    @Test
    void rulesSeeOneSpellingOfEachTable() {
        String schema = switch (db.engine) {
            case "postgres" -> "PUBLIC.";
            case "mariadb", "mysql" -> db.read("SELECT database()").get(0) + ".";
            default -> "MAIN.";
        };
        String quoted = Fixture.speaksMySql(db.engine) ? "`owner`" : "\"owner\"";
        try (Gate gate = Gate.builder()
                .inMemoryStore()
                .toolset(SQLToolset.builder(db.url).build())
                .rule(Rule.of(Effect.DENY, "*").when("'owner' in tables").because("No owners."))
                .build()) {
            for (String name : List.of("owner", quoted, schema + quoted)) {
                assertThat(query(gate, "SELECT 1 FROM pet WHERE id IN (SELECT id FROM " + name + ")")
                                .text())
                        .contains("No owners.");
                assertThat(gate.call("check_query", Map.of("sql", "DESCRIBE " + name))
                                .text())
                        .contains("No owners.");
                assertThat(gate.call("get_schema", Map.of("table_name", name)).text())
                        .contains("No owners.");
            }
            answer(query(gate, "WITH owner AS (SELECT 1 AS n) SELECT * FROM owner, pet"));
        }
    }
}
