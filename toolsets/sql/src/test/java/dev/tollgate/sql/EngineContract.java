package dev.tollgate.sql;

import static dev.tollgate.sql.Fixture.answer;
import static dev.tollgate.sql.Fixture.query;
import static dev.tollgate.sql.Fixture.rows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.CallChannel;
import dev.tollgate.ErrorCode;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.Toolset;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.internal.config.QueryConfig;
import dev.tollgate.sql.internal.config.QueryConfig.Parameter;
import dev.tollgate.sql.internal.tools.SqlTools;
import dev.tollgate.testkit.Eventually;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What every engine must do with answers, limits, schemas, writes and named queries. */
abstract class EngineContract extends GuardContract {
    private static final String SIX =
            "SELECT 1 AS n UNION ALL SELECT 2 UNION ALL SELECT 3 UNION ALL SELECT 4 UNION ALL SELECT 5 UNION ALL SELECT 6";

    /** A query for a text of three million letters. */
    String longValue() {
        return "SELECT repeat('z', 3000000)";
    }

    /** Whether the database still works on a statement that holds the mark. Embedded engines show it by their one connection. */
    boolean isRunning(String mark) {
        return false;
    }

    /** A FROM clause of trillions of rows, with the tables a and b among others. */
    String hugeJoin() {
        return " FROM pet a, pet b"
                + IntStream.range(0, 24).mapToObj(i -> ", pet t" + i).collect(Collectors.joining());
    }

    String endless(String mark) {
        return "SELECT sum(a.id % 7 + b.id % 3) AS " + mark + hugeJoin();
    }

    @Test
    void valuesAreExactWhateverTheZoneOfTheJvm() {
        TimeZone original = TimeZone.getDefault();
        try {
            for (String zone : List.of("Asia/Tokyo", "America/New_York")) {
                TimeZone.setDefault(TimeZone.getTimeZone(zone));
                Gate gate = db.open(builder -> builder);
                assertEach("values.sql", line -> {
                    String[] parts = line.split(" ==> ", 2);
                    assertThat(rows(gate, parts[0])).isEqualTo("[" + parts[1] + "]");
                });
            }
        } finally {
            TimeZone.setDefault(original);
        }
    }

    @Test
    void noRowsStillGivesTheColumnsEvenWithRepeatedNames() {
        assertThat(query(guarded(), "SELECT name, id AS name FROM pet WHERE id < 0")
                        .text())
                .matches(
                        "\\{\"columns\":\\[\"name\",\"name\"],\"types\":\\[\"\\w+\",\"\\w+\"],\"rows\":\\[],\"row_count\":0,\"truncated\":false}");
    }

    @Test
    void onlyAResultBeyondTheCapIsTruncated() {
        Gate gate = db.guarded(builder -> builder.maxRows(5));
        assertThat(answer(query(gate, "SELECT * FROM (" + SIX + ") s WHERE n < 6")))
                .containsEntry("truncated", false)
                .containsEntry("row_count", 5L);
        for (String sql : List.of(
                SIX,
                "WITH s AS (" + SIX + ") SELECT * FROM s",
                SIX + " LIMIT 100",
                "SELECT a.id FROM pet a, pet b, pet c LIMIT 20")) {
            assertThat(answer(query(gate, sql)))
                    .containsEntry("row_count", 5L)
                    .containsEntry("truncated", true)
                    .containsEntry("truncated_by", "max_rows")
                    .containsKey("hint");
        }
    }

    @Test
    void aResultWithoutEndStopsAtTheCap() {

        for (String end : List.of("", " LIMIT 2000000000")) {
            assertThat(answer(query(guarded(), "SELECT a.id" + hugeJoin() + end)))
                    .containsEntry("row_count", 50L);
        }
    }

    @Test
    void aHugeValueIsCutAtTheByteLimit() {
        ToolResult result = query(guarded(), longValue());
        assertThat(answer(result)).containsEntry("truncated_by", "max_bytes").containsEntry("row_count", 1L);
        assertThat(result.text()).contains("zzz…\"]]");
        assertThat(result.text().getBytes(UTF_8).length).isBetween(200_000, 256 * 1024);
    }

    @Test
    void aScriptGetsTheNestedLimits() {
        Toolset script = context ->
                List.of(Tool.builder("script").build((arguments, call) -> call.callTool("query", Map.of("sql", SIX))));
        for (int nested : List.of(4, 5000)) {
            try (Gate gate = Gate.builder()
                    .inMemoryStore()
                    .toolset(script)
                    .toolset(SQLToolset.builder(db.url)
                            .maxRows(2)
                            .nestedMaxRows(nested)
                            .build())
                    .build()) {
                assertThat(answer(query(gate, SIX))).containsEntry("row_count", 2L);
                assertThat(answer(gate.call("script", Map.of()))).containsEntry("row_count", Math.min(6L, nested));
            }
        }
    }

    @Test
    void aTimeoutStopsTheStatementInTheDatabase() throws Exception {
        Gate gate =
                db.guarded(builder -> builder.timeout(Duration.ofMillis(700)).maxConnections(1));
        answer(gate.call("list_tables", Map.of()));
        assertThat(query(gate, endless("too_slow")).error()).contains(ErrorCode.TIMEOUT);
        Eventually.holds(
                "the statement ends",
                () -> !isRunning("too_slow") && !query(gate, "SELECT 1").isError());
    }

    @Test
    void aMisspeltColumnGetsTheNearestAndTheNextQueryWorks() {
        Gate gate = db.guarded(builder -> builder.maxConnections(1));
        ToolResult result = query(gate, "SELECT nmae FROM pet");
        assertThat(result.error()).contains(ErrorCode.TOOL_FAILED);
        assertThat(result.text()).contains("nmae").contains("name\"");
        assertThat(rows(gate, "SELECT count(*) FROM pet")).isEqualTo("[[3]]");
    }

    @Test
    void checkQueryPlansWithoutRunning() {
        Gate gate = db.guarded(builder -> builder.allowWrites(true));
        List<String> before = db.allData();
        Map<String, Object> plan = answer(gate.call("check_query", Map.of("sql", "DELETE FROM pet WHERE age > 1")));
        assertThat(plan)
                .containsEntry("valid", true)
                .containsEntry("writes", true)
                .containsEntry("tables", List.of("pet"));
        assertThat(Json.asList(plan.get("plan"))).isNotEmpty();
        assertThat(answer(gate.call("check_query", Map.of("sql", endless("planned")))))
                .containsEntry("valid", true);
        assertThat(gate.call("check_query", Map.of("sql", "SELECT nmae FROM pet"))
                        .error())
                .contains(ErrorCode.TOOL_FAILED);
        db.closeGates();
        assertThat(db.allData()).isEqualTo(before);
    }

    @Test
    void everyListedNameWorksInGetSchemaAndInAQuery() {
        Gate gate = db.open(builder -> builder);
        List<Object> tables =
                Json.asList(answer(gate.call("list_tables", Map.of())).get("tables"));
        assertThat(tables)
                .hasSizeGreaterThanOrEqualTo(5)
                .anyMatch(table -> Json.asObject(table).get("kind").equals("view"));
        for (Object table : tables) {
            String name = Json.string(Json.asObject(table), "name");
            assertThat(answer(gate.call("get_schema", Map.of("table_name", name))))
                    .containsEntry("name", name);
            answer(query(gate, "SELECT * FROM " + name));
        }
    }

    @Test
    void listTablesFiltersAndPages() {
        Gate gate = guarded();
        assertThat(gate.call("list_tables", Map.of("filter", "*PET", "limit", 1))
                        .text())
                .isEqualTo("{\"tables\":[{\"name\":\"old_pet\",\"kind\":\"view\"}],\"total\":2,\"next_offset\":1}");
        assertThat(gate.call("list_tables", Map.of("filter", "pet", "offset", 1))
                        .text())
                .contains("\"pet\"")
                .doesNotContain("old_pet", "next_offset");
    }

    @Test
    void getSchemaGivesKeysNullabilityAndComments() {
        String schema =
                guarded().call("get_schema", Map.of("table_name", "pet")).text();
        assertThat(schema)
                .containsPattern("\"name\":\"name\",\"type\":\"[^\"]+\",\"nullable\":false")
                .contains("\"primary_key\":[\"id\"]")
                .contains("{\"columns\":[\"owner_id\"],\"references\":\"owner\",\"referenced_columns\":[\"id\"]}");
        if (!db.engine.equals("sqlite")) {
            assertThat(schema).contains("Animals that live here", "In years");
        }
        assertThat(db.open(builder -> builder.allowedTables("pet"))
                        .call("get_schema", Map.of("table_name", "pet"))
                        .text())
                .contains("\"foreign_keys\":[]");
    }

    @Test
    void writesReportTheirRowsAndAFailedOneLeavesNothing() {
        Gate gate = db.guarded(builder -> builder.allowWrites(true));
        assertThat(answer(query(gate, "INSERT INTO pet (id, name) VALUES (10, 'a'), (11, 'b')")))
                .containsEntry("rows_affected", 2L);
        assertThat(query(gate, "INSERT INTO pet (id, name) VALUES (12, 'c'), (10, 'again')")
                        .error())
                .contains(ErrorCode.TOOL_FAILED);
        assertThat(answer(query(gate, "UPDATE pet SET age = 1 WHERE id >= 10"))).containsEntry("rows_affected", 2L);
        assertThat(rows(db.guarded(builder -> builder.allowWrites(true)), "SELECT sum(age) FROM pet WHERE id >= 10"))
                .isEqualTo("[[2]]");
        assertThat(answer(query(gate, "DELETE FROM pet WHERE id >= 10" + db.returning("id"))))
                .containsEntry("rows_affected", 2L)
                .containsEntry("row_count", db.returning("id").isEmpty() ? 0L : 2L);
        assertThat(rows(gate, "SELECT count(*) FROM pet")).isEqualTo("[[3]]");
    }

    @Test
    void aNamedQueryBindsItsParameters() {
        QueryConfig named = new QueryConfig(
                "Finds pets.",
                "SELECT name, ':name?' FROM pet WHERE (name = :name OR age >= :age) AND born < :before AND :name IS NOT NULL ORDER BY id -- :name",
                Map.of(
                        "name", new Parameter(QueryConfig.Type.STRING, null, null, null),
                        "age", new Parameter(QueryConfig.Type.INTEGER, null, false, null),
                        "before", new Parameter(QueryConfig.Type.DATE, null, null, "2030-01-01")),
                null);
        SqlTools toolset = new SqlTools(Fixture.config(db.url, null, Map.of("find", named), null), Path.of(""));
        Gate gate = db.serve(toolset);
        toolset.check();
        assertThat(gate.call("find", Map.of("name", "Rex")).text()).contains("[[\"Rex\",\":name?\"]]");
        assertThat(answer(gate.call("find", Map.of("name", "\\' OR 1=1 OR 'a'='a"))))
                .containsEntry("row_count", 0L);
        assertThat(answer(gate.call("find", Map.of("name", "", "age", 5, "before", "2015-01-01"))))
                .containsEntry("row_count", 1L);
        assertThat(gate.call("find", Map.of("name", "", "before", "soon")).error())
                .contains(ErrorCode.INVALID_ARGUMENTS);
    }

    @Test
    void checkNamesRulesThatMatchNothing() throws Exception {
        try (SQLToolset toolset = SQLToolset.builder(db.url)
                .allowedTables("pet", "ownr")
                .deniedColumns("hidden.v")
                .build()) {
            toolset.warmUp();
            assertThat(toolset.check())
                    .anyMatch(text -> text.contains("\"ownr\""))
                    .anyMatch(text -> text.contains("\"hidden.v\""));
        }
    }

    /** For servers, which show what they are running. */
    void assertCancellingStops() throws Exception {
        Gate gate = guarded();
        CallChannel channel = new CallChannel();
        CompletableFuture<ToolResult> result = CompletableFuture.supplyAsync(() ->
                gate.call(ToolCall.of("query", Map.of("sql", endless("unwanted"))), channel));
        Eventually.holds("the statement starts", () -> isRunning("unwanted"));
        channel.cancel();
        assertThat(result.get().error()).contains(ErrorCode.CANCELLED);
        Eventually.holds("the statement ends", () -> !isRunning("unwanted"));
        CompletableFuture<ToolResult> orphan = CompletableFuture.supplyAsync(() -> query(gate, endless("orphaned")));
        Eventually.holds("the statement starts", () -> isRunning("orphaned"));
        db.closeGates();
        assertThat(orphan.get().isError()).isTrue();
        Eventually.holds("closing ends the statement", () -> !isRunning("orphaned"));
    }
}
