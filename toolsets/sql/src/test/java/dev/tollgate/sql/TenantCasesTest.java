package dev.tollgate.sql;

import static dev.tollgate.sql.TenantShop.tenant;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolResult;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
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
}
