package dev.tollgate.sql;

import static dev.tollgate.sql.Fixture.answer;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolResult;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A save that writes back what a mask showed keeps the stored value, however it spells that. */
class MaskedSavesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void whatWasShownIsNotStoredAndAnythingElseIs(String engine) {
        try (TenantShop shop = new TenantShop(engine, folder)) {
            List<String> cases = Stream.of("all", engine)
                    .flatMap(part -> Fixture.lines("masked-saves.txt", part))
                    .toList();
            assertThat(cases).hasSizeGreaterThan(3).allSatisfy(line -> check(shop, List.of(line.split(" \\| "))));
        }
    }

    /** @param parts the type, the stored value, the mask, a new value, and spellings of what the mask shows */
    private static void check(TenantShop shop, List<String> parts) {
        shop.db.execute(
                "DROP TABLE IF EXISTS staff",
                "CREATE TABLE staff (id INTEGER PRIMARY KEY, n INTEGER, v " + parts.get(0) + ")",
                "INSERT INTO staff VALUES (1, 0, " + parts.get(1) + "), (2, 0, " + parts.get(3) + ")");
        List<String> values = stored(shop);
        String conflict = Fixture.speaksMySql(shop.db.engine)
                ? "ON DUPLICATE KEY UPDATE n = 1, v = VALUES(v)"
                : "ON CONFLICT (id) DO UPDATE SET n = 1, v = excluded.v";
        for (String shown : parts.subList(4, parts.size())) {
            for (String sql : List.of(
                    "UPDATE staff SET n = 1, v = " + shown + " WHERE id = 1",
                    "INSERT INTO staff (id, n, v) VALUES (1, 1, " + shown + ") " + conflict)) {
                answer(shop.ask(shop.writable().maskedColumn("staff.v", parts.get(2)), sql));
                assertThat(stored(shop)).as(sql).isEqualTo(values);
            }
        }
        answer(shop.ask(
                shop.writable().maskedColumn("staff.v", parts.get(2)),
                "UPDATE staff SET n = 2, v = " + parts.get(3) + " WHERE id = 1"));
        assertThat(stored(shop)).as(parts.toString()).containsOnly(values.get(1));
    }

    private static List<String> stored(TenantShop shop) {
        // MySQL's text of a FLOAT has only six digits, and that of bytes may not be text.
        String exact = Fixture.speaksMySql(shop.db.engine) ? "concat(hex(cast(v AS BINARY)), ' ', round(v))" : "v";
        return shop.db.read("SELECT " + exact + " FROM staff ORDER BY id");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "mysql"})
    void aMaskIsNotWorkedOutOnAHalfChangedRow(String engine) {
        try (TenantShop shop = new TenantShop(engine, folder)) {
            ToolResult late = shop.ask(
                    shop.filtered().maskedColumn("sale.card", "left(note, 1)"),
                    "UPDATE sale SET note = 'new', card = 'f' WHERE id = 1");
            assertThat(late.text()).contains("Set \"card\" first");
            answer(shop.ask(
                    shop.filtered().maskedColumn("sale.card", "left(note, 1)"),
                    "UPDATE sale SET card = 'f', note = 'new' WHERE id = 1"));
            assertThat(shop.sale(1)).containsExactly("acme", "s3cr3t1111", "new");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "mysql"})
    void theCountOfAnUpsertConfirmsNoGuess(String engine) {
        try (TenantShop shop = new TenantShop(engine, folder)) {
            for (String rows : List.of(
                    "VALUES (1, 'acme', '{guess}'), (8, 'acme', '')",
                    "SELECT * FROM (SELECT 1 a, 'acme' b, '{guess}' c UNION ALL SELECT 8, 'acme', '') x")) {
                String sql =
                        "INSERT INTO sale (id, tenant, card) " + rows + " ON DUPLICATE KEY UPDATE card = VALUES(card)";
                ToolResult right =
                        shop.ask(shop.filteredAndMasked().maxRowsAffected(1), sql.replace("{guess}", "s3cr3t1111"));
                assertThat(right.text()).containsAnyOf("changes 2 rows", "must list its rows");
                assertThat(shop.ask(shop.filteredAndMasked().maxRowsAffected(1), sql.replace("{guess}", "wrong"))
                                .text())
                        .isEqualTo(right.text());
            }
        }
    }

    @Test
    void aCteCannotReadTheStoredValueOfTheRowThatUsesIt() {
        try (TenantShop shop = new TenantShop("sqlite", folder)) {
            for (String write : List.of(
                    "UPDATE sale SET note = note RETURNING (SELECT x FROM c)",
                    "UPDATE sale SET note = (SELECT x FROM c)",
                    "DELETE FROM sale WHERE (SELECT x FROM c) LIKE 's%'",
                    "INSERT INTO sale (id, tenant) VALUES (1, 'acme') ON CONFLICT DO UPDATE SET note = (SELECT x FROM c)")) {
                ToolResult result = shop.ask(shop.filteredAndMasked(), "WITH c AS (SELECT card AS x) " + write);
                assertThat(result.error()).as(write).contains(ErrorCode.DENIED);
                assertThat(result.text()).contains("Column \"card\" of \"sale\" is not available");
            }
        }
    }
}
