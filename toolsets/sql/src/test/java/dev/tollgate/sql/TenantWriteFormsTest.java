package dev.tollgate.sql;

import static dev.tollgate.sql.Fixture.answer;
import static dev.tollgate.sql.TenantShop.CLAIM;
import static dev.tollgate.sql.TenantShop.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The writes that applications send, on a table with a filter and a mask. */
class TenantWriteFormsTest {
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
    void anUpsertChangesTheCallersRowOrAddsOne(String engine) {
        shop = new TenantShop(engine, folder);
        assertThat(upserts(engine)).isNotEmpty().allSatisfy(upsert -> {
            shop.db.execute("UPDATE sale SET note = 'first' WHERE id = 1", "DELETE FROM sale WHERE id = 9");
            answer(ask(upsert.replace("{id}", "1")));
            assertThat(shop.sale(1)).containsExactly("acme", "s3cr3t1111", "new");
            answer(ask(upsert.replace("{id}", "9")));
            assertThat(shop.sale(9)).containsExactly("acme", null, "new");
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void anUpsertNeitherChangesNorReturnsAnotherTenantsRow(String engine) {
        shop = new TenantShop(engine, folder);
        List<String> before = shop.sales();
        assertThat(upserts(engine)).isNotEmpty().allSatisfy(upsert -> {
            for (String ending : List.of("", shop.db.returning("id, tenant, note"), shop.db.returning("*"))) {
                ToolResult result = ask(upsert.replace("{id}", "2") + ending);
                assertThat(result.text()).doesNotContain("bolt", "theirs", "2222");
                assertThat(result.isError() || rows(result).equals("[]"))
                        .as("%s", result)
                        .isTrue();
                assertThat(shop.sales()).isEqualTo(before);
            }
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void anUpsertCannotGiveTheCallersRowAway(String engine) {
        shop = new TenantShop(engine, folder);
        String update = Fixture.speaksMySql(engine) ? "ON DUPLICATE KEY UPDATE" : "ON CONFLICT (id) DO UPDATE SET";
        ToolResult result = ask("INSERT INTO sale (id, tenant) VALUES (1, 'acme') " + update + " tenant = 'bolt'");
        assertThat(result.error()).as("%s", result).contains(ErrorCode.DENIED);
        assertThat(shop.sale(1)).containsExactly("acme", "s3cr3t1111", "first");
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void aSaveMaySetTheTenantOnlyToItsPresentValue(String engine) {
        shop = new TenantShop(engine, folder);
        String save = "UPDATE sale SET tenant = '%s', card = 'other', note = 'saved' WHERE id = %d";
        assertThat(answer(ask(save.formatted("acme", 1)))).containsEntry("rows_affected", 1L);
        assertThat(shop.sale(1)).containsExactly("acme", "other", "saved");

        List<String> before = shop.sales();
        assertThat(answer(ask(save.formatted("acme", 2)))).containsEntry("rows_affected", 0L);
        assertThat(ask(save.formatted("bolt", 3)).error()).contains(ErrorCode.DENIED);
        assertThat(shop.sales()).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void aSaveThatWritesTheMaskedValueBackKeepsTheStoredOne(String engine) {
        shop = new TenantShop(engine, folder);
        assertThat(rows(ask("SELECT card FROM sale WHERE id = 1"))).isEqualTo("[[\"1111\"]]");
        answer(ask("UPDATE sale SET tenant = 'acme', card = '1111', note = 'saved' WHERE id = 1"));
        assertThat(shop.sale(1)).containsExactly("acme", "s3cr3t1111", "saved");
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void aStringMayHoldTheNameOfAMaskedColumn(String engine) {
        shop = new TenantShop(engine, folder);
        answer(ask("UPDATE sale SET note = 'card' WHERE id = 1"));
        assertThat(shop.sale(1)).containsExactly("acme", "s3cr3t1111", "card");
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "sqlite", "duckdb"})
    void returningGivesMaskedValues(String engine) {
        shop = new TenantShop(engine, folder);
        String insert = "INSERT INTO sale (id, tenant, card, note) VALUES (%d, 'acme', 's3cr3t9999', 'new') RETURNING ";
        assertThat(rows(ask(insert.formatted(8) + "*"))).isEqualTo("[[8,\"acme\",\"9999\",\"new\"]]");
        assertThat(rows(ask(insert.formatted(9) + "card"))).isEqualTo("[[\"9999\"]]");
        assertThat(shop.sale(9)).containsExactly("acme", "s3cr3t9999", "new");
        // MariaDB's UPDATE has no RETURNING.
        if (!engine.equals("mariadb")) {
            assertThat(rows(ask("UPDATE sale SET note = 'new' WHERE id < 3 RETURNING *")))
                    .isEqualTo("[[1,\"acme\",\"1111\",\"new\"]]");
            assertThat(rows(ask("UPDATE sale SET note = 'new' WHERE id < 3 RETURNING card")))
                    .isEqualTo("[[\"1111\"]]");
        }
        assertThat(rows(ask("DELETE FROM sale WHERE id < 3 RETURNING card"))).isEqualTo("[[\"1111\"]]");
        assertThat(rows(ask("DELETE FROM sale WHERE id < 4 RETURNING *")))
                .isEqualTo("[[3,\"acme\",\"3333\",\"third\"]]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "sqlite", "duckdb"})
    void anInsertIntoATableWithOnlyAFilterReturnsItsWholeRow(String engine) {
        shop = new TenantShop(engine, folder);
        assertThat(rows(shop.ask(shop.filtered(), "INSERT INTO sale VALUES (9, 'acme', 'x', 'new') RETURNING *")))
                .isEqualTo("[[9,\"acme\",\"x\",\"new\"]]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void everyFormOfInsertAddsOnlyTheCallersRows(String engine) {
        shop = new TenantShop(engine, folder);
        List<String> inserts =
                forms("inserts", Fixture.speaksMySql(engine) ? "inserts in " + engine : "inserts with an alias");
        assertThat(inserts).hasSizeGreaterThan(2).allSatisfy(insert -> {
            shop.db.execute("DELETE FROM sale WHERE id = 9");
            assertThat(ask(insert.replace("{tenant}", "bolt")).error()).contains(ErrorCode.DENIED);
            assertThat(shop.sale(9)).isEmpty();
            assertThat(answer(ask(insert.replace("{tenant}", "acme")))).containsEntry("rows_affected", 1L);
            assertThat(shop.sale(9)).containsExactly("acme", "x", "new");
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void mergesReplacesJoinsWritingCtesAndViewsStayRefused(String engine) {
        shop = new TenantShop(engine, folder);
        shop.db.execute("CREATE VIEW every_sale AS SELECT id, tenant, note FROM sale");
        SQLToolset.Builder toolset = shop.filtered().rowFilter("every_sale", "tenant = :t", CLAIM);
        List<String> before = shop.sales();
        assertThat(forms("refused", "refused in " + engine))
                .hasSizeGreaterThan(2)
                .allSatisfy(sql -> {
                    ToolResult result = shop.ask(toolset, sql);
                    assertThat(result.error()).as("%s", result).contains(ErrorCode.DENIED);
                    assertThat(shop.sales()).isEqualTo(before);
                });
    }

    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "mysql"})
    void aDeleteMayNameItsOnlyTableBeforeFrom(String engine) {
        shop = new TenantShop(engine, folder);
        assertThat(answer(ask("DELETE s FROM sale s WHERE s.id < 3"))).containsEntry("rows_affected", 1L);
        assertThat(shop.sale(1)).isEmpty();
        assertThat(shop.sale(2)).isNotEmpty();
    }

    /** DuckDB numbers the placeholders of an UPDATE's FROM before those of its SET. */
    @ParameterizedTest
    @ValueSource(strings = {"postgres", "sqlite", "duckdb"})
    void eachFilterInAnUpdateWithAFromGetsItsOwnValue(String engine) {
        shop = new TenantShop(engine, folder, "items", "members");
        SQLToolset.Builder toolset = shop.filtered().rowFilter("membership", "usr = :u", Map.of("u", caller -> "bolt"));
        answer(shop.ask(
                toolset, "UPDATE item SET price = (SELECT sum(id) FROM sale) FROM membership m WHERE m.org = item.id"));
        assertThat(shop.db.read("SELECT id, price FROM item WHERE price <> 5")).containsExactly("2", "4");
    }

    @Test
    void aWriteThatEndsItsOwnTransactionLeavesTheNextOneChecked() {
        shop = new TenantShop("sqlite", folder);
        Gate gate = shop.db.serve(shop.filtered().maxConnections(1).build());
        List<String> before = shop.sales();
        assertThat(TenantShop.ask(gate, TenantShop.ACME, "UPDATE OR ROLLBACK sale SET id = 3 WHERE id = 1")
                        .text())
                .contains("breaks a constraint");
        assertThat(TenantShop.ask(gate, TenantShop.ACME, "UPDATE sale SET tenant = 'bolt'")
                        .error())
                .contains(ErrorCode.DENIED);
        assertThat(shop.sales()).isEqualTo(before);
    }

    private ToolResult ask(String sql) {
        return shop.ask(shop.filteredAndMasked(), sql);
    }

    private static List<String> upserts(String engine) {
        return Fixture.speaksMySql(engine)
                ? forms("upserts in " + engine)
                : forms("upserts on conflict", "upserts in " + engine);
    }

    private static List<String> forms(String... parts) {
        return Stream.of(parts)
                .flatMap(part -> Fixture.lines("tenant-forms.sql", part))
                .toList();
    }
}
