package dev.tollgate.sql;

import static dev.tollgate.sql.Fixture.query;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Rule;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.json.Json;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Previews and the limit on rows, judged by what each engine does when the write is run. */
class WritesTest {
    private static final String ROWS = "dev.tollgate/rows_affected";

    @TempDir
    Path folder;

    private final List<Gate> gates = new ArrayList<>();
    private Fixture zoo;

    @AfterEach
    void close() {
        gates.forEach(Gate::close);
        if (zoo != null) {
            zoo.close();
        }
    }

    private void open(String engine, String... more) {
        zoo = new Fixture(engine, folder);
        zoo.execute(
                "CREATE TABLE item (id INTEGER PRIMARY KEY, n INTEGER, note VARCHAR(20), pin VARCHAR(20))",
                "CREATE TABLE tag (item_id INTEGER)",
                "CREATE TABLE copy (id INTEGER PRIMARY KEY, n INTEGER)");
        zoo.execute(refill());
        zoo.execute(more);
    }

    private static String[] refill() {
        return new String[] {
            "DELETE FROM item",
            "DELETE FROM tag",
            "DELETE FROM copy",
            IntStream.rangeClosed(1, 30)
                    .mapToObj(i -> "(" + i + ", " + i + ", 'note', 's3cr3t')")
                    .collect(Collectors.joining(", ", "INSERT INTO item (id, n, note, pin) VALUES ", "")),
            "INSERT INTO tag SELECT id FROM item WHERE id <= 5 UNION ALL SELECT id FROM item WHERE id <= 5",
            "INSERT INTO copy VALUES (1, 0)"
        };
    }

    private SQLToolset.Builder writable() {
        return SQLToolset.builder(zoo.url).allowWrites(true);
    }

    private Gate asking(SQLToolset.Builder toolset) {
        Gate gate = Gate.builder()
                .inMemoryStore()
                .toolset(toolset.build())
                .rule(Rule.of(Effect.APPROVAL).when("writes"))
                .approvalTimes(Duration.ZERO, Duration.ofHours(1))
                .build();
        gates.add(gate);
        return gate;
    }

    private static Map<String, Object> preview(Gate gate, String sql) {
        ToolResult result = query(gate, sql);
        assertThat(result.error()).as("%s: %s", sql, result).contains(ErrorCode.APPROVAL_PENDING);
        return gate.operator().approvals().pending().stream()
                .filter(request -> request.id().equals(result.meta().get("dev.tollgate/approval")))
                .findFirst()
                .orElseThrow()
                .preview();
    }

    private static String contents(Gate gate) {
        return Fixture.rows(
                gate,
                "SELECT count(*), sum(n), max(note) FROM item UNION ALL SELECT count(*), sum(item_id), '' FROM tag"
                        + " UNION ALL SELECT count(*), sum(n), '' FROM copy ORDER BY 1, 2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void previewGivesWhatTheWriteThenDoes(String engine) {
        open(engine);
        Gate asking = asking(writable());
        Gate free = zoo.serve(writable().build());
        String before = contents(free);
        SoftAssertions.assertSoftly(softly -> zoo.cases("previews.sql").forEach(line -> {
            String certainty = line.substring(0, line.indexOf(' '));
            String sql = line.substring(certainty.length() + 1);
            Map<String, Object> preview = preview(asking, sql);
            softly.assertThat(contents(free)).as(sql).isEqualTo(before);
            ToolResult result = query(free, sql);
            softly.assertThat(result.isError()).as("%s: %s", sql, result).isFalse();
            softly.assertThat(preview).as(sql).containsEntry("certainty", certainty);
            if (preview.get("rows") instanceof Long rows && result.meta().get(ROWS) instanceof Long changed) {
                softly.assertThat(changed).as(sql).isBetween(certainty.equals("counted") ? rows : 0, rows);
            } else {
                softly.assertThat(certainty).as(sql).isEqualTo("unknown");
            }
            for (String step : refill()) {
                Fixture.answer(query(free, step));
            }
        }));
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void onlyAWriteWaitsAndItsPreviewHasNoDeniedColumn(String engine) {
        open(engine);
        Gate gate = asking(writable().deniedColumns("item.pin"));
        assertThat(Fixture.rows(gate, "SELECT 'DELETE FROM item' AS t /* UPDATE */"))
                .isEqualTo("[[\"DELETE FROM item\"]]");
        assertThat(gate.call("check_query", Map.of("sql", "DELETE FROM item")).isError())
                .isFalse();
        assertThat(query(gate, "UPDATE item SET pin = 'x'").error()).contains(ErrorCode.DENIED);

        Map<String, Object> preview = preview(gate, "UPDATE item    SET n = 0 -- WHERE id = 1");
        assertThat(preview)
                .containsEntry("sql", "UPDATE item\nSET n = 0")
                .containsEntry("summary", "Writes to item. It would update 30 rows. It has no WHERE.");
        Map<String, Object> sample = Json.asObject(preview.get("sample"));
        assertThat(sample).containsEntry("columns", List.of("id", "n", "note"));
        assertThat(Json.asList(sample.get("rows"))).hasSize(5);
        assertThat(preview.toString()).doesNotContain(Fixture.SECRET);
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void writeAboveTheLimitIsRolledBack(String engine) {
        open(engine);
        Gate gate = zoo.serve(writable().maxRowsAffected(10).maxRows(3).build());
        String before = contents(gate);
        for (String sql : List.of(
                "UPDATE item SET n = 0 WHERE id <= 11",
                "DELETE FROM item WHERE id <= 11" + zoo.returning("id"),
                "INSERT INTO copy SELECT id + 1, n FROM item WHERE id <= 11")) {
            assertThat(query(gate, sql).text()).contains("changes 11 rows, and max_rows_affected is 10");
            assertThat(contents(gate)).isEqualTo(before);
        }
        assertThat(query(gate, "DELETE FROM item WHERE id <= 10").meta()).containsEntry(ROWS, 10L);
        assertThat(contents(gate)).isNotEqualTo(before);
    }

    @Test
    void previewFiresNoTriggerAndDrawsOnNoSequence() {
        open(
                "postgres",
                "CREATE FUNCTION tick() RETURNS trigger LANGUAGE plpgsql AS"
                        + " $$BEGIN PERFORM nextval('counter'); RETURN NEW; END$$",
                "CREATE TRIGGER ticks BEFORE UPDATE ON item FOR EACH ROW EXECUTE FUNCTION tick()",
                "CREATE TABLE part (item_id int REFERENCES item ON DELETE CASCADE)");
        Gate gate = asking(writable().allowedFunctions("nextval").maxRowsAffected(20));
        assertThat(Json.string(preview(gate, "UPDATE item SET n = 0"), "summary"))
                .contains("has triggers", "Above 20 rows")
                .doesNotContain("cascades");
        assertThat(Json.string(preview(gate, "DELETE FROM item WHERE id = 1"), "summary"))
                .contains("delete 1 row.", "cascades");
        assertThat(preview(gate, "DELETE FROM item WHERE id < nextval('counter')")
                        .get("certainty"))
                .isNotEqualTo("counted");
        assertThat(zoo.read("SELECT is_called FROM counter")).containsExactly("f");
    }

    @Test
    void slowCountGivesWayToThePlannersEstimate() {
        open("postgres", "ANALYZE item");
        Map<String, Object> preview = preview(
                asking(writable().allowedFunctions("pg_sleep")),
                "DELETE FROM item WHERE pg_sleep(id + 60) IS NOT NULL");
        assertThat(Json.string(preview, "summary")).contains("about 30 rows", "estimate");
    }

    @Test
    void limitCountsWhatACteChanges() {
        open("postgres");
        Gate gate = zoo.serve(writable().maxRowsAffected(10).build());
        assertThat(query(gate, "WITH gone AS (DELETE FROM item) SELECT 1").text())
                .contains("changes 30 rows");
        assertThat(query(gate, "WITH gone AS (DELETE FROM item WHERE id < 11) DELETE FROM copy")
                        .text())
                .contains("changes 11 rows");
        assertThat(query(gate, "WITH gone AS (DELETE FROM item WHERE id < 4) SELECT 1")
                        .meta())
                .containsEntry(ROWS, 3L);
        assertThat(zoo.read("SELECT count(*) FROM item")).containsExactly("27");
    }

    @Test
    void limitCountsWhatASqliteViewChanges() {
        open(
                "sqlite",
                "CREATE VIEW items AS SELECT id FROM item",
                "CREATE TRIGGER gone INSTEAD OF DELETE ON items BEGIN DELETE FROM item WHERE id = old.id; END");
        assertThat(query(zoo.serve(writable().maxRowsAffected(10).build()), "DELETE FROM items")
                        .text())
                .contains("changes 30 rows");
        assertThat(Json.string(preview(asking(writable()), "DELETE FROM items"), "summary"))
                .contains("30 rows", "has triggers");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "mysql"})
    void tableThatCannotRollBackIsRefusedBeforehand(String engine) {
        open(
                engine,
                "CREATE TABLE log (id int) ENGINE = MyISAM",
                "INSERT INTO log SELECT id FROM item",
                "CREATE VIEW inner_log AS SELECT id FROM log",
                "CREATE VIEW outer_log AS SELECT id FROM inner_log",
                "CREATE VIEW copies AS SELECT id, n FROM copy",
                "CREATE TABLE part (item_id int, FOREIGN KEY (item_id) REFERENCES item (id) ON DELETE CASCADE)");
        Gate gate = zoo.serve(writable().maxRowsAffected(1).build());
        for (String sql : List.of(
                "DELETE FROM log",
                "DELETE FROM outer_log",
                "DELETE copy, log FROM copy JOIN log ON log.id = copy.id")) {
            assertThat(query(gate, sql).text()).contains("Not run", "stored by MyISAM");
        }
        assertThat(zoo.read("SELECT count(*) FROM log")).containsExactly("30");
        Fixture.answer(query(gate, "UPDATE copies SET n = (SELECT count(*) FROM log)"));
        Fixture.answer(query(gate, "INSERT INTO copy VALUES (1, 1) ON DUPLICATE KEY UPDATE n = 5"));
        assertThat(Json.string(preview(asking(writable()), "DELETE FROM item"), "summary"))
                .contains("cascades");
    }

    @Test
    void foreignTableIsRefusedBeforehand() {
        open(
                "postgres",
                "CREATE FOREIGN DATA WRAPPER nowhere",
                "CREATE SERVER far FOREIGN DATA WRAPPER nowhere",
                "CREATE FOREIGN TABLE remote (n int) SERVER far",
                "CREATE VIEW near AS TABLE remote");
        assertThat(query(zoo.serve(writable().maxRowsAffected(1).build()), "DELETE FROM near")
                        .text())
                .contains("Not run", "foreign table");
    }
}
