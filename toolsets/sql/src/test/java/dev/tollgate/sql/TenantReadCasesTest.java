package dev.tollgate.sql;

import static dev.tollgate.sql.TenantShop.ACME;
import static dev.tollgate.sql.TenantShop.CLAIM;
import static dev.tollgate.sql.TenantShop.rows;
import static dev.tollgate.sql.TenantShop.tenant;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ConfigException;
import dev.tollgate.ErrorCode;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.sql.internal.config.QueryConfig;
import dev.tollgate.sql.internal.config.SqlConfigDraft;
import dev.tollgate.sql.internal.tools.SqlTools;
import dev.tollgate.testkit.Eventually;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads that once showed what is not the caller's, or that a filter gave a wrong answer. */
class TenantReadCasesTest {
    @TempDir
    Path folder;

    private TenantShop shop;

    @AfterEach
    void close() {
        if (shop != null) {
            shop.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void anUnrelatedPatternDoesNotOpenAView(String engine) {
        shop = new TenantShop(engine, folder, "views");
        String sql = "SELECT id, card FROM report ORDER BY id";
        SQLToolset.Builder live =
                shop.filtered().allowedTables("sale", "report").rowFilter("*", "deleted_at IS NULL", Map.of());
        assertThat(shop.ask(live, sql).error()).contains(ErrorCode.DENIED);
        SQLToolset.Builder masked =
                shop.writable().maskedColumn("sale.card", "substr(card, 7)").maskedColumn("*.email", "'x'");
        assertThat(shop.ask(masked, sql).error()).contains(ErrorCode.DENIED);

        assertThat(rows(shop.ask(live.rowFilter("report", "tenant = :t", CLAIM), "SELECT id FROM report ORDER BY id")))
                .isEqualTo("[[1],[3]]");
        assertThat(rows(shop.ask(masked.maskedColumn("report.card", "'x'"), sql)))
                .isEqualTo("[[1,\"x\"],[2,\"x\"],[3,\"x\"]]");
    }

    @Test
    void everyParentOfATableCounts() {
        shop = new TenantShop("postgres", folder, "parents");
        assertThat(rows(shop.ask(shop.filteredAndMasked(), "SELECT id, card FROM sale_archive")))
                .isEqualTo("[[11,\"1212\"]]");
        assertThat(shop.ask(shop.filteredAndMasked(), "SELECT stamp FROM stamped")
                        .text())
                .doesNotContain("theirs");
        shop.ask(shop.filteredAndMasked(), "DELETE FROM stamped");
        shop.ask(shop.filteredAndMasked(), "DELETE FROM sale_archive");
        assertThat(shop.db.read("SELECT id FROM sale_archive")).containsExactly("12");
    }

    @Test
    void aQuotedNameInAFilterOfSqliteMustBeAColumnOfItsTable() {
        shop = new TenantShop("sqlite", folder);
        SQLToolset toolset =
                shop.writable().rowFilter("sale", "\"tenantId\" = :t", CLAIM).build();
        Gate gate = shop.db.serve(toolset);
        assertThatThrownBy(toolset::check).isInstanceOf(ConfigException.class).hasMessageContaining("tenantId");
        String sql = "SELECT (SELECT group_concat(note) FROM sale) FROM (SELECT 'acme' AS tenantId)";
        assertThat(TenantShop.ask(gate, ACME, sql).error()).contains(ErrorCode.DENIED);
        assertThat(rows(shop.ask(shop.writable().rowFilter("sale", "\"tenant\" = :t", CLAIM), sql)))
                .isEqualTo("[[\"first,third\"]]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "mysql"})
    void aClaimIsComparedWithANumberExactlyOrDenied(String engine) {
        shop = new TenantShop(engine, folder, "numbers");
        assertRowsOrDenied(
                shop.ask(
                        shop.writable().rowFilter("ledger", "tenant IN (:t)", CLAIM),
                        tenant(List.of(1234567890123456789L, 5L)),
                        "SELECT id FROM ledger ORDER BY id"),
                "[[1],[3]]");
        for (String test : List.of("account = :t", ":t = s.account", "s.account IN (:t)")) {
            SQLToolset.Builder seated =
                    shop.writable().rowFilter("sale", "id IN (SELECT sale_id FROM seat s WHERE " + test + ")", CLAIM);
            assertRowsOrDenied(shop.ask(seated, tenant("7f3a-x"), "SELECT id FROM sale"), "[]");
            assertThat(rows(shop.ask(seated, tenant("7"), "SELECT id FROM sale")))
                    .isEqualTo("[[2]]");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void aViewThatIsReplacedWhileTheServerRunsShowsNothingOfOthers(String engine) throws Exception {
        shop = new TenantShop(engine, folder);
        shop.db.execute("CREATE VIEW latest AS SELECT name AS note FROM owner WHERE id = 1");
        Gate gate = shop.db.serve(shop.filteredAndMasked().build());
        assertThat(rows(TenantShop.ask(gate, ACME, "SELECT note FROM latest"))).isEqualTo("[[\"Ann\"]]");
        String replace = engine.equals("sqlite") ? "CREATE VIEW" : "CREATE OR REPLACE VIEW";
        if (engine.equals("sqlite")) {
            change("DROP VIEW latest");
        }
        change(replace + " latest AS SELECT CAST(note AS " + (Fixture.speaksMySql(engine) ? "CHAR" : "VARCHAR")
                + "(20)) AS note FROM sale");
        assertThat(TenantShop.ask(gate, ACME, "SELECT note FROM latest").error())
                .contains(ErrorCode.DENIED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void aMaskedColumnThatIsRenamedWhileTheServerRunsIsNotShown(String engine) throws Exception {
        shop = new TenantShop(engine, folder);
        Gate gate =
                shop.db.serve(shop.filtered().maskedColumn("sale.card", "'x'").build());
        assertThat(rows(TenantShop.ask(gate, ACME, "SELECT card FROM sale WHERE id = 1")))
                .isEqualTo("[[\"x\"]]");
        change("ALTER TABLE sale RENAME COLUMN card TO pan");
        for (String sql : List.of(
                "UPDATE sale SET note = pan", "SELECT * FROM sale", "SELECT pan FROM sale", "SELECT note FROM sale")) {
            assertThat(TenantShop.ask(gate, ACME, sql).text()).as(sql).doesNotContain(Fixture.SECRET);
        }
        shop.db.closeGates();
        assertThat(shop.db.read("SELECT note FROM sale ORDER BY id")).containsExactly("first", "theirs", "third");
    }

    @Test
    void aSubtotalLeavesOutTheColumnThatItRollsUp() {
        shop = new TenantShop("postgres", folder);
        // The fixture has a function of this name, for which the word is refused.
        shop.db.execute("DROP FUNCTION rollup");
        for (String groups : List.of("ROLLUP(o.note)", "CUBE(o.note)", "GROUPING SETS ((o.note), ())")) {
            String sql = "SELECT o.id, o.note, count(*) FROM sale o GROUP BY o.id, " + groups + " ORDER BY 1, 2";
            assertThat(rows(shop.ask(shop.filteredAndMasked(), sql)))
                    .as(groups)
                    .isEqualTo("[[1,\"first\",1],[1,null,1],[3,\"third\",1],[3,null,1]]");
        }
    }

    @Test
    void theConditionOfABranchThatStartsWithFromCutsNoOtherBranch() {
        shop = new TenantShop("duckdb", folder);
        String sql = "SELECT id FROM (SELECT * FROM sale UNION ALL FROM sale WHERE sale.id = 3) ORDER BY id";
        assertThat(rows(shop.ask(shop.filteredAndMasked(), sql))).isEqualTo("[[1],[3],[3]]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "mysql"})
    void aParameterOfAnotherTypeIsNotComparedWithOthersRows(String engine) {
        shop = new TenantShop(engine, folder, "members", "items");
        shop.db.execute(
                "CREATE TABLE doc (org INTEGER, code VARCHAR(20))", "INSERT INTO doc VALUES (2, 's3cr3t'), (1, '7')");
        SqlConfigDraft draft = new SqlConfigDraft(shop.db.url);
        draft.rowFilter("doc", "org IN (SELECT org FROM membership WHERE usr = :t)", TenantShop.CLAIM);
        draft.queries = Map.of(
                "copy",
                new QueryConfig(
                        "",
                        "INSERT INTO item SELECT 200 + org, 0 FROM doc WHERE code = :code",
                        Map.of("code", new QueryConfig.Parameter(QueryConfig.Type.INTEGER, null, null, null)),
                        true));
        Gate gate = shop.db.serve(new SqlTools(draft.config(), folder));
        assertThat(Fixture.answer(
                        gate.call(ToolCall.of("copy", Map.of("code", 7)).withPrincipal(TenantShop.ACME))))
                .containsEntry("rows_affected", 1L);
    }

    private static void assertRowsOrDenied(ToolResult result, String rows) {
        assertThat(result)
                .satisfiesAnyOf(
                        answer -> assertThat(rows(answer)).isEqualTo(rows),
                        refusal -> assertThat(refusal.error()).contains(ErrorCode.DENIED));
    }

    /** A toolset lets go of DuckDB's file a moment after its last call. */
    private void change(String sql) throws Exception {
        Eventually.holds("the database is free", () -> {
            try (Connection connection = DriverManager.getConnection(shop.db.url)) {
                return !connection.isClosed();
            } catch (SQLException busy) {
                return false;
            }
        });
        shop.db.execute(sql);
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite"})
    void aColumnThatIsRenamedBehindAFilterIsNotLookedForInTheAgentsQuery(String engine, @TempDir Path folder) {
        try (TenantShop tasks = new TenantShop(engine, folder)) {
            tasks.db.execute(
                    "CREATE TABLE project (id INTEGER, tenant VARCHAR(9))",
                    "CREATE TABLE task (project INTEGER, body VARCHAR(9))",
                    "INSERT INTO project VALUES (1, 'bolt')",
                    "INSERT INTO task VALUES (1, 'theirs')");
            Gate gate = tasks.db.serve(tasks.filtered()
                    .rowFilter("task", "project IN (SELECT id FROM project WHERE tenant = :t)", TenantShop.CLAIM)
                    .build());
            String sql = "SELECT (SELECT body FROM task) FROM sale WHERE id = 1";
            assertThat(TenantShop.rows(TenantShop.ask(gate, TenantShop.ACME, sql)))
                    .isEqualTo("[[null]]");
            tasks.db.execute("ALTER TABLE project RENAME COLUMN tenant TO org");
            assertThat(TenantShop.ask(gate, TenantShop.ACME, sql).text()).contains("does not work");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "duckdb"})
    void tablesOfOneNameAreNotTakenForEachOther(String engine, @TempDir Path folder) {
        try (TenantShop two = new TenantShop(engine, folder)) {
            two.db.execute("CREATE SCHEMA archive", "CREATE TABLE archive.sale AS SELECT * FROM sale WHERE id = 1");
            String live = engine.equals("postgres") ? "public" : "main";
            SQLToolset.Builder both = two.writable().rowFilter("*.sale", "tenant = :t", TenantShop.CLAIM);
            assertThat(two.ask(
                                    both,
                                    "SELECT id FROM {s}.sale WHERE EXISTS (SELECT 1 FROM archive.sale WHERE archive.sale.id = {s}.sale.id)"
                                            .replace("{s}", live))
                            .text())
                    .contains("Give each an alias");
            assertThat(TenantShop.rows(two.ask(
                            both,
                            "SELECT {s}.sale.id FROM {s}.sale EXCEPT SELECT archive.sale.id FROM archive.sale"
                                    .replace("{s}", live))))
                    .isEqualTo("[[3]]");
        }
    }

    @Test
    void aFunctionIsNeverTriedOnTheTextsOfOthers(@TempDir Path folder) {
        try (TenantShop desk = new TenantShop("duckdb", folder)) {
            desk.db.execute(
                    "CREATE TABLE ticket (id INTEGER PRIMARY KEY, tenant TEXT, unit TEXT COLLATE NOCASE, part STRUCT(unit TEXT), n INTEGER)",
                    "INSERT INTO ticket SELECT i, if(i < 99, 'bolt', 'acme'), u, {unit: u}, 0 FROM (SELECT i, if(i < 99, 's3cr3t', ['day', 'DAY'][i % 2 + 1]) u FROM range(10000) t (i))",
                    "CHECKPOINT");
            Gate gate = desk.db.serve(desk.writable()
                    .rowFilter("ticket", "tenant = :t", TenantShop.CLAIM)
                    .build());
            for (String unit : List.of("unit", "ticket.unit", "ticket.part.unit", "lower(unit)")) {
                String days = "date_diff(" + unit + ", DATE '2024-01-01', DATE '2024-01-02')";
                for (String sql : List.of(
                        "SELECT max({d}) FROM ticket",
                        "SELECT count(*) FROM ticket WHERE {d} = 1",
                        "SELECT sum(n) FROM ticket GROUP BY {d}",
                        "UPDATE ticket SET n = {d}",
                        "UPDATE ticket SET n = (SELECT {d})",
                        "UPDATE ticket SET n = 1 WHERE {d} = 1",
                        "INSERT INTO ticket (id, tenant) SELECT i, 'acme' FROM range(99, 9999) t (i) ON CONFLICT (id) DO UPDATE SET n = {d}")) {
                    Fixture.answer(TenantShop.ask(gate, TenantShop.ACME, sql.replace("{d}", days)));
                }
            }
            assertThat(TenantShop.ask(
                                    gate,
                                    TenantShop.ACME,
                                    "UPDATE ticket SET n = unit.date_diff(DATE '2024-01-01', DATE '2024-01-02')")
                            .text())
                    .doesNotContain("s3cr3t");
            assertThat(TenantShop.rows(TenantShop.ask(
                            gate, TenantShop.ACME, "SELECT count(*) + 0 FROM ticket WHERE unit = 'Day' GROUP BY unit")))
                    .isEqualTo("[[9901]]");
        }
    }

    @Test
    void aTableInAnotherDatabaseDoesNotMakeAnEntryMatch() {
        shop = new TenantShop("mariadb", folder);
        try (TenantShop staging = new TenantShop("mariadb", folder)) {
            assertThat(staging.sale(1)).contains("s3cr3t1111");
            shop.db.execute("ALTER TABLE sale RENAME COLUMN card TO pan");
            assertThat(shop.ask(shop.writable().maskedColumn("sale.card", "'x'"), "SELECT * FROM sale")
                            .text())
                    .contains("does not work");
            shop.db.execute("ALTER TABLE sale RENAME TO sales");
            assertThat(shop.ask(shop.filtered(), "SELECT * FROM sales").text()).contains("does not work");
        }
    }
}
