package dev.tollgate.sql;

import static dev.tollgate.sql.TenantShop.ACME;
import static dev.tollgate.sql.TenantShop.CLAIM;
import static dev.tollgate.sql.TenantShop.ask;
import static dev.tollgate.sql.TenantShop.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With unfiltered_tables, a table that the operator forgot is hidden rather than open. */
class UnfilteredTablesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void aTableThatIsNeitherFilteredNorListedLooksLikeOneThatDoesNotExist(String engine) {
        try (TenantShop shop = new TenantShop(engine, folder, "items", "settings")) {
            Gate gate = shop.db.serve(shop.filtered().unfilteredTables("item").build());
            assertThat(rows(ask(gate, ACME, "SELECT count(*) FROM item JOIN sale ON sale.id = item.id")))
                    .isEqualTo("[[2]]");
            for (String sql : List.of(
                    "SELECT * FROM settings",
                    "SELECT (SELECT max(theme) FROM settings) FROM sale",
                    "DELETE FROM settings",
                    "DESCRIBE settings")) {
                ToolResult result = ask(gate, ACME, sql);
                assertThat(result.error()).as(sql).contains(ErrorCode.DENIED);
                assertThat(result.text()).as(sql).contains("is not available");
            }
            assertThat(ask(gate, ACME, "SELECT * FROM setting").text()).doesNotContain("settings");
            assertThat(List.of(
                            gate.call(ToolCall.of("list_tables", Map.of()).withPrincipal(ACME)),
                            ask(gate, ACME, "SHOW TABLES")))
                    .allSatisfy(list ->
                            assertThat(list.text()).contains("sale", "item").doesNotContain("settings", "owner"));
        }
    }

    @Test
    void aTableThatIsCreatedLaterIsHiddenExceptFromCallersWhomNoFilterBinds() {
        try (TenantShop shop = new TenantShop("postgres", folder)) {
            Gate gate = shop.db.serve(shop.writable()
                    .rowFilter("sale", "tenant = :t", CLAIM, "auditor")
                    .unfilteredTables()
                    .build());
            assertThat(rows(ask(gate, ACME, "SELECT count(*) FROM sale"))).isEqualTo("[[2]]");
            shop.db.execute("CREATE TABLE sale_backup AS SELECT * FROM sale");
            assertThat(ask(gate, ACME, "SELECT count(*) FROM sale_backup").text())
                    .contains("is not available");
            Principal auditor = new Principal("auditor", Set.of("auditor"), Map.of());
            assertThat(rows(ask(gate, auditor, "SELECT count(*) FROM sale_backup")))
                    .isEqualTo("[[3]]");
        }
    }

    @Test
    void checkTellsWhatIsHiddenAndWhichEntryMatchesNothing() throws Exception {
        try (TenantShop shop = new TenantShop("sqlite", folder, "items", "settings");
                SQLToolset toolset = shop.filtered()
                        .allowedTables("sale", "item", "settings")
                        .unfilteredTables("item", "contry")
                        .build()) {
            assertThat(toolset.check())
                    .anyMatch(warning -> warning.startsWith("No row filter covers settings. Such tables are hidden"))
                    .contains("\"contry\" in unfiltered_tables matches no table.");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "sqlite"})
    void checkNamesAMaskedColumnThatIsIndexed(String engine, @TempDir Path folder) throws Exception {
        try (TenantShop indexed = new TenantShop(engine, folder)) {
            indexed.db.execute("CREATE INDEX by_card ON sale (tenant, card)");
            assertThat(indexed.filteredAndMasked()
                            .maskedColumn("sale.note", "NULL")
                            .build()
                            .check())
                    .filteredOn(warning -> warning.contains("is in an index"))
                    .singleElement()
                    .asString()
                    .contains("sale.card");
        }
    }
}
