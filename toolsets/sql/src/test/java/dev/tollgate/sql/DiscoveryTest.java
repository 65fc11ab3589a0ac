package dev.tollgate.sql;

import static dev.tollgate.sql.Fixture.answer;
import static dev.tollgate.sql.Fixture.query;
import static dev.tollgate.sql.Fixture.rows;
import static dev.tollgate.sql.GuardContract.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ConfigException;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.json.Json;
import dev.tollgate.testkit.Needs;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a caller can learn of a schema, and what it cannot. */
class DiscoveryTest {
    @TempDir
    Path folder;

    private Fixture fixture(String engine) {
        Fixture db = new Fixture(engine, folder);
        db.execute(db.cases("discovery.sql").toArray(String[]::new));
        return db;
    }

    private static String schema(Gate gate, String table) {
        return Json.write(answer(gate.call("get_schema", Map.of("table_name", table))));
    }

    private static String list(Gate gate, String filter) {
        return Json.write(
                answer(gate.call("list_tables", Map.of("filter", filter))).get("tables"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void indexesColumnsAndShowStatementsTellOnlyWhatIsAllowed(String engine) {
        try (Fixture db = fixture(engine)) {
            Gate gate = db.open(
                    builder -> builder.allowedTables("pet", "owner", "visit").deniedColumns("owner.pin"));
            assertThat(schema(gate, "visit"))
                    .contains("{\"name\":\"by_mail\",\"columns\":[\"Email\",\"pet_id\"],\"unique\":true}");
            assertThat(schema(gate, "owner")).contains("by_name").doesNotContain("pin", "covert");
            assertThat(list(gate, "EMAIL"))
                    .isEqualTo("[{\"name\":\"visit\",\"kind\":\"table\",\"matching_columns\":[\"Email\"]}]");
            assertThat(list(gate, "*_id")).contains("\"pet\"", "\"visit\"").doesNotContain("\"owner\"");
            assertThat(list(gate, "pin")).isEqualTo("[]");
            assertThat(list(gate, "p*n")).isEqualTo("[]");

            assertThat(rows(gate, "SHOW CREATE TABLE owner"))
                    .contains("CREATE TABLE owner", "PRIMARY KEY", "by_name")
                    .doesNotContain("pin", "covert");
            assertThat(rows(gate, "SHOW CREATE TABLE visit"))
                    .contains("REFERENCES pet")
                    .doesNotContain("vault");
            assertThat(rows(gate, "SHOW INDEX FROM owner"))
                    .contains("[\"by_name\",false,[\"name\"]")
                    .doesNotContain("pin", "covert");
            assertThat(rows(gate, "PRAGMA foreign_key_list('visit')")).isEqualTo("[[[\"pet_id\"],\"pet\",[\"id\"]]]");
            assertThat(rows(gate, "SHOW FULL TABLES")).contains("visit").doesNotContain("hidden");
            assertThat(rows(gate, "SHOW TABLES LIKE '_W%r'")).isEqualTo("[[\"owner\",\"table\",null]]");
            assertThat(rows(gate, "SHOW FULL COLUMNS IN owner LIKE '%n%'"))
                    .contains("name")
                    .doesNotContain("pin", "id");
            assertThat(answer(query(gate, "SHOW DATABASES"))).containsEntry("row_count", 1L);
            String own = rows(gate, "SHOW SCHEMAS").replaceAll("[\\[\\]\"]", "");
            assertThat(rows(gate, "SHOW TABLES FROM " + own)).contains("visit");
            assertThat(rows(gate, "SHOW KEYS FROM visit FROM " + own)).contains("by_mail");
            for (String sql : List.of(
                    "SHOW CREATE TABLE hidden",
                    "SHOW INDEX FROM vault",
                    "SHOW VARIABLES",
                    "SHOW GRANTS",
                    "SHOW TABLES WHERE 1")) {
                assertRefused(query(gate, sql));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "duckdb"})
    void anEnumGivesItsLabels(String engine) {
        try (Fixture db = fixture(engine)) {
            assertThat(schema(db.open(builder -> builder), "feeling")).contains("\"labels\":[\"so, so\",\"it's ok\"]");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "sqlite"})
    void anIndexGivesItsExpressionAndCondition(String engine) {
        try (Fixture db = fixture(engine)) {
            assertThat(schema(db.open(builder -> builder), "pet"))
                    .containsPattern("\"columns\":\\[\"lower\\(name.*\"where\":\"age > 1\"");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void anErrorOfAWriteNamesNoDeniedColumn(String engine) {
        try (Fixture db = new Fixture(engine, folder)) {
            db.execute("CREATE TABLE login (id int, name text, passcode varchar(9) NOT NULL)");
            Gate gate =
                    db.open(builder -> builder.deniedColumns("login.passcode").allowWrites(true));
            for (String sql : List.of("UPDATE login SET name = passcod", "INSERT INTO login (id) VALUES (1)")) {
                assertThat(query(gate, sql).toString())
                        .startsWith("tool_failed")
                        .doesNotContain("passcode");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite"})
    void aGeneratedColumnIsMarked(String engine) {
        try (Fixture db = new Fixture(engine, folder)) {
            db.execute("CREATE TABLE box (w int, area int GENERATED ALWAYS AS (w * w) STORED)");
            assertThat(schema(db.open(builder -> builder), "box"))
                    .containsOnlyOnce("generated")
                    .containsPattern("\"area\"[^}]*\"generated\":true");
        }
    }

    @Test
    void domainsPartitionsAndRowSecurityAreSpeltOut() {
        try (Fixture db = fixture("postgres")) {
            Gate gate = db.open(builder -> builder);
            assertThat(schema(gate, "feeling"))
                    .contains("\"type\":\"moods\",\"base_type\":\"mood[]\",\"labels\":[\"so, so\"")
                    .contains("\"type\":\"mood[]\",\"labels\":[\"so, so\"")
                    .contains("\"type\":\"short_code[]\",\"base_type\":\"character varying(5)[]\",\"nullable\"")
                    .contains("\"row_security\":\"Row security is on, so rows may be hidden");
            assertThat(schema(gate, "feelings")).contains("row_security");
            assertThat(schema(gate, "pet")).doesNotContain("row_security");
            assertThat(list(gate, "event")).isEqualTo("[{\"name\":\"event\",\"kind\":\"table\",\"partitions\":31}]");
            assertThat(rows(gate, "SHOW TABLES")).doesNotContain("event_1");
            assertThat(Json.asList(Json.parseObject(schema(gate, "note")).get("foreign_keys")))
                    .hasSize(1);
            assertThat(schema(gate, "event_1")).contains("\"partition_of\":\"event\"", "\"references\":\"pet\"");
            assertThat(list(db.open(builder -> builder.allowedTables("event_1")), ""))
                    .contains("event_1");
            assertThat(answer(query(db.open(builder -> builder.deniedColumns("card_1.pin")), "SELECT * FROM card")))
                    .containsEntry("columns", List.of("id"));
        }
    }

    @ParameterizedTest
    @CsvSource({"owner.nmae, owner.name", "onwer.pin, owner.pin", "emial, Email", "mian.pet.bron, main.pet.born"})
    void checkFailsOnADeniedColumnThatMatchesNothing(String written, String meant) {
        try (Fixture db = fixture("sqlite");
                SQLToolset toolset =
                        SQLToolset.builder(db.url).deniedColumns(written).build()) {
            assertThatThrownBy(toolset::check)
                    .isInstanceOf(ConfigException.class)
                    .hasMessageContaining(
                            "\"" + written + "\" in denied_columns matches no column. Did you mean \"" + meant + "\"?");
        }
    }

    @Test
    void extensionsGiveTheirTypesAndHarmlessFunctions() {
        try (Fixture db = new Fixture("postgres", folder)) {
            Needs.that(
                    !db.read("SELECT 1 FROM pg_available_extensions WHERE name = 'postgis'")
                            .isEmpty(),
                    "PostGIS");
            db.execute("CREATE EXTENSION postgis", "CREATE EXTENSION pg_trgm SCHEMA sales");
            Gate gate = db.guarded(builder -> builder);
            Fixture.lines("discovery.sql", "extensions").forEach(line -> {
                String[] parts = line.split(" ==> ", 2);
                if (parts[1].equals("refused")) {
                    assertRefused(query(gate, parts[0]));
                } else {
                    assertThat(query(gate, parts[0]).text()).as(parts[0]).contains(parts[1]);
                }
            });
        }
    }
}
