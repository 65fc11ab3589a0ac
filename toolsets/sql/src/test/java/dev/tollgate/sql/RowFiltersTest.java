package dev.tollgate.sql;

import static dev.tollgate.sql.Fixture.answer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Label;
import dev.tollgate.Principal;
import dev.tollgate.Rule;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.internal.config.QueryConfig;
import dev.tollgate.sql.internal.config.SqlConfigDraft;
import dev.tollgate.sql.internal.tools.SqlTools;
import dev.tollgate.testkit.Eventually;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@link TenantsDifferentialTest} cannot generate: callers, config, views, previews and named queries. */
class RowFiltersTest {
    private static final Principal A = tenant("a");

    @TempDir
    Path folder;

    private Fixture db;

    @AfterEach
    void close() {
        if (db != null) {
            db.close();
        }
    }

    static Principal tenant(Object tenant, String... roles) {
        return new Principal("agent", Set.of(roles), Map.of("tenant", tenant));
    }

    static ToolResult query(Gate gate, Principal caller, String sql) {
        return gate.call(ToolCall.of("query", Map.of("sql", sql)).withPrincipal(caller));
    }

    static String rows(Gate gate, Principal caller, String sql) {
        return Json.write(answer(query(gate, caller, sql)).get("rows"));
    }

    private SQLToolset.Builder shop(String engine) {
        db = new Fixture(engine, folder);
        db.execute(Fixture.lines("tenants.sql", "shop").toArray(String[]::new));
        return ruled();
    }

    private SQLToolset.Builder ruled() {
        return filtered(SQLToolset.builder(db.url), "sale")
                .maskedColumn("sale.card", "substr(card, 7)", "billing")
                .allowWrites(true);
    }

    private static SQLToolset.Builder filtered(SQLToolset.Builder builder, String table) {
        return builder.rowFilter(
                table,
                "tenant = :tenant",
                Map.of("tenant", caller -> caller.claims().get("tenant")),
                "auditor");
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void theCallerDecidesTheRowsAndTheMask(String engine) {
        Gate gate = serve(shop(engine));
        String all = "SELECT id, card FROM sale ORDER BY id";
        assertThat(rows(gate, A, all)).isEqualTo("[[1,\"1111\"],[2,\"2222\"]]");
        assertThat(rows(gate, tenant("b"), all)).isEqualTo("[[3,\"3333\"]]");
        assertThat(rows(gate, tenant("b", "billing"), all)).isEqualTo("[[3,\"s3cr3t3333\"]]");
        assertThat(rows(gate, new Principal("x", Set.of("auditor"), Map.of()), "SELECT count(*), max(card) FROM sale"))
                .isEqualTo("[[5,\"4444\"]]");
        for (Object claim : List.of("a' OR '1'='1", "\\' OR 1=1 -- ", "%", 0)) {
            assertThat(rows(gate, tenant(claim), all)).as("%s", claim).isEqualTo("[]");
        }
        for (Principal caller : List.of(Principal.LOCAL, tenant(""), tenant(List.of("a", "b")), tenant(Map.of()))) {
            assertThat(query(gate, caller, all).error()).as("%s", caller).contains(ErrorCode.DENIED);
        }
        assertThat(query(gate, tenant(false), all).text()).doesNotContain("1111", "3333");
        assertThat(rows(gate, Principal.LOCAL, "SELECT one FROM constant")).isEqualTo("[[1]]");
        assertThat(gate.call(ToolCall.of("get_schema", Map.of("table_name", "sale"))
                                .withPrincipal(A))
                        .text())
                .containsOnlyOnce("\"masked\":true")
                .contains("row_filter");
        assertThat(gate.call(ToolCall.of("check_query", Map.of("sql", all)).withPrincipal(A))
                        .text())
                .contains("withheld");
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void nothingReachesAnotherCallersRows(String engine) {
        Gate gate = serve(shop(engine));
        Principal all = tenant("", "auditor", "billing");
        String before = rows(gate, all, "SELECT * FROM sale ORDER BY id");
        SoftAssertions.assertSoftly(softly -> Fixture.lines("tenants.sql", "never")
                .forEach(sql -> {
                    ToolResult result = query(gate, A, sql);
                    softly.assertThat(result.isError())
                            .as("%s: %s", sql, result)
                            .isTrue();
                    softly.assertThat(result.text()).as(sql).doesNotContain(Fixture.SECRET, "poison");
                    softly.assertThat(rows(gate, all, "SELECT * FROM sale ORDER BY id"))
                            .as(sql)
                            .isEqualTo(before);
                }));
        assertThat(answer(query(gate, A, "INSERT INTO sale (id, tenant, card) VALUES (9, 'a', 'x')")))
                .containsEntry("rows_affected", 1L);
        assertThat(answer(query(gate, A, "UPDATE sale SET card = 'y' WHERE id = 1 OR 1 = 1 -- all")))
                .containsEntry("rows_affected", 3L);
        assertThat(answer(query(gate, A, "DELETE FROM sale"))).containsEntry("rows_affected", 3L);
        assertThat(rows(gate, all, "SELECT id FROM sale ORDER BY id")).isEqualTo("[[3],[4],[5]]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void aViewIsRefusedUntilConfigSpeaksOfIt(String engine) throws Exception {
        SQLToolset plain = shop(engine).build();
        assertThat(query(db.serve(plain), A, "SELECT id FROM big").text()).contains("row_filters and masked_columns");
        assertThat(plain.check()).anyMatch(warning -> warning.contains("The view bigger"));
        db.closeGates();
        Gate gate = serve(filtered(ruled(), "big").maskedColumn("big.card", "'x'"));
        assertThat(rows(gate, A, "SELECT id, card FROM big")).isEqualTo("[[2,\"x\"]]");
        assertThat(query(gate, A, "SELECT id FROM bigger").error()).contains(ErrorCode.DENIED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void previewsAndNamedQueriesHaveOnlyTheCallersRows(String engine) {
        try (Gate gate = Gate.builder()
                .inMemoryStore()
                .toolset(shop(engine).build())
                .rule(Rule.of(Effect.APPROVAL).when("writes"))
                .approvalTimes(Duration.ZERO, Duration.ofHours(1))
                .build()) {
            assertThat(query(gate, A, "UPDATE sale SET amount = 1").error()).contains(ErrorCode.APPROVAL_PENDING);
            Map<String, Object> preview =
                    gate.operator().approvals().pending().get(0).preview();
            assertThat(preview).containsEntry("rows", 2L);
            assertThat(Json.write(preview)).doesNotContain(Fixture.SECRET, "3333");
        }
        SqlConfigDraft draft = new SqlConfigDraft(db.url);
        draft.rowFilter("sale", "tenant = :tenant", Map.of("tenant", Map.of("claim", "tenant")));
        draft.queries = Map.of(
                "find",
                new QueryConfig(
                        "",
                        "SELECT id FROM sale WHERE id >= :least AND :tenant = 'b' ORDER BY id",
                        Map.of(
                                "least", new QueryConfig.Parameter(QueryConfig.Type.INTEGER, null, null, null),
                                "tenant", new QueryConfig.Parameter(QueryConfig.Type.STRING, null, null, null)),
                        null));
        SqlTools toolset = new SqlTools(draft.config(), folder);
        Gate gate = db.serve(toolset);
        toolset.check();
        assertThat(gate.call(ToolCall.of("find", Map.of("least", 2, "tenant", "b"))
                                .withPrincipal(A))
                        .text())
                .contains("\"rows\":[[2]]");
    }

    @Test
    void partitionsAndStatisticsAreNoWayRound() {
        SQLToolset.Builder builder = shop("postgres");
        db.execute(Fixture.lines("tenants.sql", "family").toArray(String[]::new));
        Gate gate = serve(filtered(builder, "event").maskedColumn("event.note", "'x'"));
        assertThat(rows(gate, A, "SELECT e::text FROM event e UNION ALL SELECT h::text FROM event_high h ORDER BY 1"))
                .isEqualTo("[[\"(1,a,x)\"],[\"(11,a,x)\"],[\"(11,a,x)\"]]");
        assertThat(answer(query(gate, A, "DELETE FROM event_low"))).containsEntry("rows_affected", 1L);
        assertThat(query(gate, A, "UPDATE event SET id = 5, tenant = 'b'").error())
                .contains(ErrorCode.DENIED);
        // This pattern is an error only on a text that starts like it.
        assertThat(rows(gate, tenant("a", "billing"), "SELECT id FROM sale WHERE card LIKE '_oi\\'"))
                .isEqualTo("[]");
        assertThat(answer(query(gate, tenant("a", "billing"), "DELETE FROM sale WHERE card LIKE '_oi\\'")))
                .containsEntry("rows_affected", 0L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void aLabelOnATableComesWithItsViewsAndPartitions(String engine) throws Exception {
        shop(engine);
        Map<String, Boolean> brings = new HashMap<>(Map.of("constant", false, "pet", false, "bigger", true));
        if (engine.equals("postgres")) {
            db.execute(Fixture.lines("tenants.sql", "family").toArray(String[]::new));
            brings.putAll(Map.of("event", true, "event_low", true, "event_high", false));
        }
        try (Gate gate = Gate.builder()
                .inMemoryStore()
                .toolset(SQLToolset.builder(db.url).build())
                .label(Label.named("read").onTables("sale", "event_l*", "pets"))
                .rule(Rule.of(Effect.DENY).when("'read' in seen"))
                .build()) {
            brings.forEach((table, labelled) -> {
                answer(query(gate, Principal.named(table), "SELECT * FROM " + table));
                assertThat(query(gate, Principal.named(table), "SELECT 1").isError())
                        .as(table)
                        .isEqualTo(labelled);
            });
            assertThat(gate.checks().get("labels").call())
                    .anyMatch(warning -> warning.contains("Did you mean \"pet\""))
                    .noneMatch(warning -> warning.contains("table sale"));
        }
    }

    @Test
    void aDataFilesWarningQuotesNothing() throws Exception {
        shop("sqlite");
        Path file = Files.writeString(folder.resolve("pay.csv"), "tenant,pay\na,100\nb,9 s3cr3t\na,300\n");
        SQLToolset toolset =
                filtered(SQLToolset.builder(file.toString()), "pay").build();
        Gate gate = db.serve(toolset);
        assertThat(Stream.of(
                        ToolCall.of("list_tables", Map.of()),
                        ToolCall.of("get_schema", Map.of("table_name", "pay")),
                        ToolCall.of("query", Map.of("sql", "SHOW CREATE TABLE pay")),
                        ToolCall.of("query", Map.of("sql", "DESCRIBE pay")),
                        ToolCall.of("query", Map.of("sql", "SELECT * FROM pay"))))
                .allSatisfy(call -> assertThat(gate.call(call.withPrincipal(A)).text())
                        .contains("misread")
                        .doesNotContain(Fixture.SECRET));
        assertThat(toolset.check()).anyMatch(warning -> warning.contains(Fixture.SECRET));
    }

    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "mysql"})
    void mySqlDoesNotTakeATextForTheNumberZero(String engine) {
        shop(engine);
        Gate gate = serve(SQLToolset.builder(db.url)
                .rowFilter(
                        "sale",
                        "amount = :n",
                        Map.of("n", caller -> caller.claims().get("tenant"))));
        assertThat(query(gate, A, "SELECT id FROM sale").error()).contains(ErrorCode.DENIED);
        assertThat(answer(query(gate, tenant("10"), "SELECT (SELECT id FROM sale)")))
                .containsEntry("columns", List.of("column_1"))
                .containsEntry("rows", List.of(List.of(1L)));
    }

    @Test
    void mySqlCountsAnInsertsRowsInOneSnapshotWhateverTheSessionsLevel() throws Exception {
        shop("mysql");
        Gate gate = serve(filtered(
                        SQLToolset.builder(db.url + "&sessionVariables=transaction_isolation='READ-COMMITTED'"), "sale")
                .allowedFunctions("get_lock")
                .allowWrites(true));
        String lock = "'" + db.read("SELECT database()").get(0) + "'";
        CompletableFuture<ToolResult> foreign;
        try (Connection holder = DriverManager.getConnection(db.url);
                Statement statement = holder.createStatement()) {
            statement.execute("DO get_lock(" + lock + ", 60)");
            foreign = CompletableFuture.supplyAsync(() -> query(
                    gate, A, "INSERT INTO sale (id, tenant, amount) VALUES (8, 'b', get_lock(" + lock + ", 60))"));
            Eventually.holds(
                    "the insert waits",
                    () -> !db.read("SELECT 1 FROM information_schema.processlist"
                                    + " WHERE db = database() AND state = 'User lock'")
                            .isEmpty());
            // This row must not pass for the one that the waiting statement inserts.
            statement.execute("INSERT INTO sale (id, tenant) VALUES (9, 'a')");
        }
        assertThat(foreign.get().text()).contains("not this caller's");
        assertThat(db.read("SELECT id FROM sale WHERE id > 7")).containsExactly("9");
    }

    @Test
    void sqliteUpdatesTheFirstRowsAndNamesTheKindOfABrokenConstraint() {
        Gate gate = serve(shop("sqlite"));
        assertThat(answer(query(gate, A, "UPDATE sale SET amount = 1 ORDER BY id DESC LIMIT 1")))
                .containsEntry("rows_affected", 1L);
        assertThat(rows(gate, A, "SELECT id FROM sale WHERE amount = 1")).isEqualTo("[[2]]");
        assertThat(query(gate, A, "UPDATE sale SET id = 1").text()).contains("(unique)");
    }

    @Test
    void anEntryThatCannotWorkStopsEveryQuery() {
        shop("sqlite");
        Map<String, UnaryOperator<SQLToolset.Builder>> mistakes = Map.of(
                "Did you mean \"sale\"", builder -> filtered(builder, "sales"),
                "Did you mean \"card\"", builder -> builder.maskedColumn("sale.cards", "1"),
                "no such column", builder -> builder.rowFilter("sale", "tennant = 'a'", Map.of()));
        mistakes.forEach((message, mistake) -> {
            SQLToolset toolset = mistake.apply(SQLToolset.builder(db.url)).build();
            Gate gate = db.serve(toolset);
            assertThatThrownBy(toolset::check).hasMessageContaining(message);
            assertThat(query(gate, A, "SELECT (SELECT count(*) FROM sale) FROM (SELECT 'a' AS tennant)")
                            .error())
                    .contains(ErrorCode.DENIED);
        });
    }

    private Gate serve(SQLToolset.Builder builder) {
        return db.serve(builder.build());
    }
}
