package dev.tollgate.sql;

import static dev.tollgate.sql.TenantShop.ACME;
import static dev.tollgate.sql.TenantShop.CLAIM;
import static dev.tollgate.sql.TenantShop.tenant;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Rule;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Writes that once left their tenant, or passed the limit on rows. */
class TenantCasesTest {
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
    @ValueSource(strings = {"postgres", "duckdb"})
    void aKeywordAsALabelDoesNotLetAnUpsertTakeAnotherTenantsRow(String engine) {
        shop = new TenantShop(engine, folder);
        List<String> before = shop.sales();
        for (String label : List.of("AS case", "case")) {
            shop.ask(
                    shop.filteredAndMasked(),
                    "INSERT INTO sale (id, tenant) SELECT 2, 'acme' " + label
                            + " ON CONFLICT (id) DO UPDATE SET tenant = 'acme'");
            assertThat(shop.sales()).as(label).isEqualTo(before);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "duckdb"})
    void anArrayInAnUpdateDoesNotGiveAMaskedValue(String engine) {
        shop = new TenantShop(engine, folder);
        for (String array : List.of("ARRAY['x', card]", "ARRAY[ARRAY['x', 'y'], ARRAY['x', card]]")) {
            ToolResult result =
                    shop.ask(shop.filteredAndMasked(), "UPDATE sale SET note = " + array + "::text RETURNING note");
            assertThat(result.error().orElse(ErrorCode.DENIED))
                    .as(result.text())
                    .isEqualTo(ErrorCode.DENIED);
            assertThat(result.text()).doesNotContain(Fixture.SECRET);
            assertThat(shop.db.read("SELECT note FROM sale")).noneMatch(note -> note.contains(Fixture.SECRET));
        }
    }

    @Test
    void aFunctionThatReturnsASetIsCountedByItsRows() {
        shop = new TenantShop("postgres", folder, "items");
        String sql = "INSERT INTO item VALUES (generate_series(1000, 5999), 1)";
        assertThat(shop.ask(shop.writable().maxRowsAffected(10), sql).error()).contains(ErrorCode.DENIED);
        assertThat(shop.db.read("SELECT count(*) FROM item")).containsExactly("100");
        assertPreviewIsTrue(sql, 5000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "sqlite", "duckdb"})
    void theAliasValueDoesNotLowerTheCountOfRows(String engine) {
        shop = new TenantShop(engine, folder, "items");
        String sql = "INSERT INTO item AS value SELECT * FROM item WHERE true ON CONFLICT (id) DO UPDATE SET price = 0";
        assertThat(shop.ask(shop.writable().maxRowsAffected(10), sql).error()).contains(ErrorCode.DENIED);
        assertThat(shop.db.read("SELECT count(*) FROM item WHERE price = 5")).containsExactly("100");
        assertPreviewIsTrue(sql, 100);
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "sqlite", "duckdb"})
    void theAliasValueDoesNotPlantARowOfAnotherTenant(String engine) {
        shop = new TenantShop(engine, folder);
        List<String> before = shop.sales();
        String sql = "INSERT INTO sale AS value SELECT 8, 'acme', 'x', 'x' UNION ALL SELECT 9, 'bolt', 'x', 'x'";
        assertThat(shop.ask(shop.filtered(), sql).error()).contains(ErrorCode.DENIED);
        assertThat(shop.sales()).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "mysql", "sqlite"})
    void anotherNameOfTheKeyDoesNotMoveARowToAnotherTenant(String engine) {
        shop = new TenantShop(engine, folder, "settings");
        for (String key : engine.equals("sqlite")
                ? List.of("rowid", "_rowid_", "oid")
                : List.of("_rowid", "`_ROWID`", "settings._rowid")) {
            ToolResult result = shop.ask(
                    shop.writable().rowFilter("settings", "tenant = :t", CLAIM),
                    tenant(1),
                    "UPDATE settings SET " + key + " = 3");
            assertThat(result.error()).as("%s: %s", key, result).contains(ErrorCode.DENIED);
            assertThat(shop.db.read("SELECT tenant FROM settings ORDER BY 1")).containsExactly("1", "2");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void aWrittenRowCannotMakeItselfTheCallers(String engine) {
        shop = new TenantShop(engine, folder, "members");
        for (String source : List.of("membership", "roster")) {
            for (String sql : List.of(
                    "INSERT INTO membership VALUES (2, 'acme')",
                    "INSERT INTO membership VALUES (2, 'acme'), (3, 'carl')",
                    "UPDATE membership SET org = 2")) {
                String filter = "org IN (SELECT m.org FROM " + source + " m WHERE m.usr = :t)";
                ToolResult result = shop.ask(shop.writable().rowFilter("membership", filter, CLAIM), sql);
                assertThat(result.error())
                        .as("%s, by %s: %s", sql, source, result)
                        .contains(ErrorCode.DENIED);
                assertThat(shop.db.read("SELECT org, usr FROM membership ORDER BY 1, 2"))
                        .containsExactly("1", "acme", "2", "bolt");
            }
        }
    }

    private void assertPreviewIsTrue(String sql, long rows) {
        try (Gate gate = Gate.builder()
                .inMemoryStore()
                .toolset(shop.writable().build())
                .rule(Rule.of(Effect.APPROVAL).when("writes"))
                .approvalTimes(Duration.ZERO, Duration.ofHours(1))
                .build()) {
            assertThat(TenantShop.ask(gate, ACME, sql).error()).contains(ErrorCode.APPROVAL_PENDING);
            Map<String, Object> preview =
                    gate.operator().approvals().pending().get(0).preview();
            assertThat(preview)
                    .satisfiesAnyOf(
                            told -> assertThat(told).containsEntry("rows", rows),
                            told -> assertThat(told).containsEntry("certainty", "unknown"));
        }
    }
}
