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
import org.junit.jupiter.params.provider.CsvSource;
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

    /** @param parts the type, the stored value, the mask, a new value, and spellings of what the mask shows. The type starts with ~ if a save cannot change the value. */
    private static void check(TenantShop shop, List<String> parts) {
        shop.db.execute(
                "DROP TABLE IF EXISTS staff",
                "CREATE TABLE staff (id INTEGER PRIMARY KEY, n INTEGER, v "
                        + parts.get(0).replace("~", "") + ")",
                "INSERT INTO staff VALUES (1, 0, " + parts.get(1) + "), (2, 0, " + parts.get(3) + ")");
        List<String> values = stored(shop, parts.get(0));
        String conflict = Fixture.speaksMySql(shop.db.engine)
                ? "ON DUPLICATE KEY UPDATE n = 1, v = VALUES(v)"
                : "ON CONFLICT (id) DO UPDATE SET n = 1, v = excluded.v";
        for (String shown : parts.subList(4, parts.size())) {
            for (String sql : List.of(
                    "UPDATE staff SET n = 1, v = " + shown + " WHERE id = 1",
                    "INSERT INTO staff (id, n, v) VALUES (1, 1, " + shown + ") " + conflict)) {
                answer(shop.ask(shop.writable().maskedColumn("staff.v", parts.get(2)), sql));
                assertThat(stored(shop, parts.get(0))).as(sql).isEqualTo(values);
            }
        }
        boolean inexact = parts.get(0).startsWith("~");
        ToolResult change = shop.ask(
                shop.writable().maskedColumn("staff.v", parts.get(2)),
                "UPDATE staff SET n = 2, v = " + parts.get(3) + " WHERE id = 1");
        if (inexact) {
            assertThat(change.text()).as(parts.toString()).contains("sets that column alone");
            assertThat(stored(shop, parts.get(0))).isEqualTo(values);
            change = shop.ask(
                    shop.writable().maskedColumn("staff.v", parts.get(2)),
                    "UPDATE staff SET v = " + parts.get(3) + " WHERE id = 1");
        }
        assertThat(change.isError()).as("%s: %s", parts, change).isFalse();
        assertThat(stored(shop, parts.get(0))).as(parts.toString()).containsOnly(values.get(1));
    }

    private static List<String> stored(TenantShop shop, String type) {
        // MySQL's text of a FLOAT has only six digits, and that of bytes may not be text.
        String exact = Fixture.speaksMySql(shop.db.engine)
                ? "concat(hex(cast(v AS BINARY)), ' ', " + (type.equals("~FLOAT") ? "round(v)" : "''") + ")"
                : "v";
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

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void bytesThatComeBackAsTextReplaceNothing(String engine) {
        try (TenantShop shop = new TenantShop(engine, folder)) {
            shop.db.execute(
                    "CREATE TABLE staff (id INTEGER PRIMARY KEY, n INTEGER, v "
                            + (engine.equals("postgres") ? "bytea" : "BLOB") + ")",
                    "INSERT INTO staff VALUES (1, 0, 'secret')");
            String mask = engine.equals("postgres")
                    ? "'**'::bytea"
                    : Fixture.speaksMySql(engine) || engine.equals("sqlite") ? "x'2a2a'" : "'**'::BLOB";
            List<String> before = stored(shop, "BLOB");
            ToolResult result = shop.ask(
                    shop.writable().maskedColumn("staff.v", mask), "UPDATE staff SET n = 1, v = 'Kio=' WHERE id = 1");
            assertThat(result.error()).as("%s", result).contains(ErrorCode.DENIED);
            assertThat(result.text()).contains("\"v\"", "sets that column alone");
            assertThat(stored(shop, "BLOB")).isEqualTo(before);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql"})
    void aMaskThatATriggerAltersReplacesNothing(String engine) {
        try (TenantShop shop = new TenantShop(engine, folder)) {
            if (engine.equals("postgres")) {
                shop.db.execute(
                        "CREATE FUNCTION tidy() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.card := rpad(NEW.card, 9, ''0''); RETURN NEW; END'",
                        "CREATE TRIGGER tidy BEFORE INSERT ON sale FOR EACH ROW EXECUTE FUNCTION tidy()");
            } else {
                shop.db.execute(
                        "CREATE TRIGGER tidy BEFORE INSERT ON sale FOR EACH ROW SET NEW.card = rpad(NEW.card, 9, '0')");
            }
            ToolResult result = shop.ask(
                    shop.filteredAndMasked(),
                    "INSERT INTO sale (id, tenant, card) VALUES (1, 'acme', '1111') "
                            + (engine.equals("postgres")
                                    ? "ON CONFLICT (id) DO UPDATE SET note = 'new', card = excluded.card"
                                    : "ON DUPLICATE KEY UPDATE note = 'new', card = VALUES(card)"));
            assertThat(result.text()).contains("\"card\"", "sets that column alone");
            if (!engine.equals("postgres")) {
                assertThat(shop.ask(
                                        shop.filteredAndMasked(),
                                        "INSERT INTO sale (id, tenant, card) VALUES (1, 'acme', 'guess') ON DUPLICATE KEY UPDATE card = VALUES(card)")
                                .text())
                        .contains("table with triggers");
            }
            assertThat(shop.sale(1)).containsExactly("acme", "s3cr3t1111", "first");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "mysql"})
    void aMaskThatIsCutToFitReplacesNothing(String engine) {
        try (TenantShop shop = new TenantShop(engine, folder)) {
            String mask = "'" + "*".repeat(300) + "'";
            ToolResult result = shop.ask(
                    shop.writable().maskedColumn("sale.card", mask),
                    "INSERT IGNORE INTO sale (id, tenant, card) VALUES (1, 'acme', " + mask
                            + ") ON DUPLICATE KEY UPDATE note = 'new', card = VALUES(card)");
            assertThat(result.text()).contains("sets that column alone");
            assertThat(shop.sale(1)).containsExactly("acme", "s3cr3t1111", "first");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void onlyAColumnThatIsSetAloneTakesWhatItsMaskShows(String engine) {
        try (TenantShop shop = new TenantShop(engine, folder)) {
            SQLToolset.Builder both = shop.filteredAndMasked().maskedColumn("sale.note", "'hidden'");
            assertThat(shop.ask(both, "UPDATE sale SET card = '1111', note = 'new' WHERE id = 1")
                            .text())
                    .contains("set this column alone");
            assertThat(shop.sale(1)).containsExactly("acme", "s3cr3t1111", "new");
            answer(shop.ask(both, "UPDATE sale SET card = '1111' WHERE id = 1"));
            assertThat(shop.sale(1)).containsExactly("acme", "1111", "new");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "mysql"})
    void aColumnMayBeNamedWithItsDatabase(String engine) {
        try (TenantShop shop = new TenantShop(engine, folder)) {
            String sale = shop.db.read("SELECT database()").get(0) + ".sale";
            answer(shop.ask(
                    shop.filteredAndMasked(),
                    "UPDATE {t} SET {t}.note = 'new', {t}.card = '1111' WHERE {t}.id = 1".replace("{t}", sale)));
            assertThat(shop.sale(1)).containsExactly("acme", "s3cr3t1111", "new");
        }
    }

    @Test
    void aFieldOfAMaskedColumnCannotBeSetButAJoinedWriteMaySetOneColumn() {
        try (TenantShop shop = new TenantShop("postgres", folder)) {
            shop.db.execute(
                    "CREATE TYPE place AS (street text, city text)",
                    "CREATE TABLE home (n integer, at place)",
                    "INSERT INTO home VALUES (1, ('Elm', 'Oslo'))");
            ToolResult result = shop.ask(
                    shop.writable().maskedColumn("home.at", "ROW('*', (at).city)::place"),
                    "UPDATE home SET n = 2, at.street = '*'");
            assertThat(result.text()).contains("set it as a whole");
            assertThat(shop.db.read("SELECT * FROM home")).containsExactly("1", "(Elm,Oslo)");
            answer(shop.ask(
                    shop.writable().maskedColumn("sale.card", "'*'"),
                    "UPDATE sale SET card = 'new' FROM home WHERE home.n = sale.id"));
            assertThat(shop.sale(1)).containsExactly("acme", "new", "first");
        }
    }

    @Test
    void aKeptValueIsNeitherRewrittenNorQuoted() {
        try (TenantShop shop = new TenantShop("mysql", folder)) {
            shop.db.execute(
                    "SET sql_mode = ''",
                    "CREATE TABLE staff (n INTEGER, born DATE, doc JSON)",
                    "INSERT INTO staff VALUES (1, '1990-06-00', JSON_OBJECT('a', 12345678901234567.89))");
            SQLToolset.Builder masked =
                    shop.writable().maskedColumn("staff.born", "NULL").maskedColumn("staff.doc", "JSON_OBJECT()");
            answer(shop.ask(masked, "UPDATE staff SET n = 2, doc = '{}'"));
            answer(shop.ask(shop.writable().maskedColumn("staff.doc", "NULL"), "UPDATE staff SET n = 2, doc = NULL"));
            assertThat(shop.db.read("SELECT n, doc FROM staff")).containsExactly("2", "{\"a\": 12345678901234567.89}");
            assertThat(shop.ask(masked, "UPDATE staff SET n = 3, born = NULL").text())
                    .contains("the masked column \"born\"")
                    .doesNotContain("1990");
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
                assertThat(result.text()).contains("Column \"card\" of \"sale\" is masked");
            }
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "mariadb | TIMESTAMP NOT NULL DEFAULT '2001-01-01' | ON DUPLICATE KEY UPDATE n = 1, v = VALUES(v)",
                "sqlite | TEXT NOT NULL ON CONFLICT REPLACE DEFAULT '' | ON CONFLICT DO UPDATE SET n = 1, v = excluded.v"
            })
    void aNullThatTheTableReplacesReplacesNothing(String engine, String type, String conflict) {
        try (TenantShop shop = new TenantShop(engine, folder)) {
            shop.db.execute(
                    "CREATE TABLE staff (id INTEGER PRIMARY KEY, n INTEGER, v " + type + ")",
                    "INSERT INTO staff VALUES (1, 0, '2020-05-05 05:05:05')");
            List<String> before = stored(shop, type);
            assertThat(shop.ask(
                                    shop.writable().maskedColumn("staff.v", "NULL"),
                                    "INSERT INTO staff (id, n, v) VALUES (1, 1, NULL) " + conflict)
                            .text())
                    .contains("sets that column alone");
            assertThat(stored(shop, type)).isEqualTo(before);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "mysql"})
    void aNewValueIsStoredAsAnAssignmentStoresItOrNotAtAll(String engine) {
        try (TenantShop shop = new TenantShop(engine, folder)) {
            for (String line : Fixture.lines("masked-saves.txt", "conversions").toList()) {
                List<String> parts = List.of(line.split(" \\| "));
                shop.db.execute(
                        "DROP TABLE IF EXISTS staff",
                        "CREATE TABLE staff (id INTEGER, n INTEGER, v " + parts.get(0) + ")",
                        "INSERT INTO staff VALUES (1, 0, NULL), (2, 0, " + parts.get(1) + ")");
                ToolResult result = shop.ask(
                        shop.writable().maskedColumn("staff.v", "NULL"),
                        "UPDATE staff SET n = 1, v = " + parts.get(1) + " WHERE id = 1");
                List<String> values = stored(shop, "");
                assertThat(result.text()).as(line).contains(parts.get(2));
                assertThat(values.get(0)).as(line).isEqualTo(result.isError() ? null : values.get(1));
            }
        }
    }
}
