package dev.tollgate.sql;

import static dev.tollgate.sql.TenantShop.ACME;
import static dev.tollgate.sql.TenantShop.CLAIM;
import static dev.tollgate.sql.TenantShop.rows;
import static dev.tollgate.sql.TenantShop.tenant;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ConfigException;
import dev.tollgate.ErrorCode;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import java.nio.file.Path;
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

    private static void assertRowsOrDenied(ToolResult result, String rows) {
        assertThat(result)
                .satisfiesAnyOf(
                        answer -> assertThat(rows(answer)).isEqualTo(rows),
                        refusal -> assertThat(refusal.error()).contains(ErrorCode.DENIED));
    }
}
