package dev.tollgate.sql;

import static dev.tollgate.sql.Fixture.query;
import static dev.tollgate.sql.Fixture.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.gate.Gate;
import dev.tollgate.testkit.ScratchDatabase;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class MariaDbTest extends EngineContract {
    @Override
    String engine() {
        return "mariadb";
    }

    @Override
    boolean isRunning(String mark) {
        return !db.read("SELECT 1 FROM information_schema.processlist WHERE id <> connection_id() AND info LIKE '%"
                        + mark + "%'")
                .isEmpty();
    }

    @Test
    void quotesAreReadInTheModeOfTheSession() {
        Gate gate =
                db.serve(SQLToolset.builder(db.url + "&sessionVariables=sql_mode='ANSI_QUOTES,NO_BACKSLASH_ESCAPES'")
                        .allowedTables("pet")
                        .build());
        assertThat(rows(gate, "SELECT 'dir\\', \"name\" FROM \"pet\" WHERE id = 1"))
                .isEqualTo("[[\"dir\\\\\",\"Rex\"]]");
        assertRefused(query(gate, "SELECT '\\', v FROM hidden -- '"));
    }

    @Test
    void otherDatabasesOfTheServerMustBeListed() {
        try (ScratchDatabase other = ScratchDatabase.on(engine())) {
            other.execute("CREATE TABLE pet (n int)");
            String sql = "SELECT * FROM " + other.name() + ".pet";
            assertRefused(query(db.open(builder -> builder), sql));
            assertRefused(query(guarded(), sql));
            assertThat(rows(db.open(builder -> builder.allowedTables(other.name() + ".*")), sql))
                    .isEqualTo("[]");
        }
    }

    @Test
    void anInvisibleColumnIsGivenOnlyByName() {
        db.execute(
                "CREATE TABLE card (id int AUTO_INCREMENT PRIMARY KEY, tag varchar(9) INVISIBLE DEFAULT 'a',"
                        + " twice int AS (pin * 2), pin int, made datetime DEFAULT now() INVISIBLE)",
                "INSERT INTO card (pin) VALUES (4)");
        Gate denying = db.open(builder -> builder.deniedColumns("card.pin"));
        for (Gate gate : List.of(
                denying,
                db.open(builder -> builder.deniedColumns("card.pin").rowFilter("card", "tag = 'a'", Map.of())))) {
            assertThat(rows(gate, "SELECT * FROM card")).isEqualTo("[[1,8]]");
            assertThat(rows(gate, "SELECT TAG FROM card")).isEqualTo("[[\"a\"]]");
        }
        assertThat(denying.call("get_schema", Map.of("table_name", "card")).text())
                .containsOnlyOnce("\"auto_increment\":true")
                .containsOnlyOnce("\"generated\":true")
                .contains("\"default\":\"'a'\",\"invisible\":true");
    }

    @Test
    void aQueryOfAViewIsCheckedForAUserWhoMayOnlySelect() {
        String user = "user_" + UUID.randomUUID().toString().substring(0, 8);
        db.execute("CREATE USER " + user + " IDENTIFIED BY 'only-for-tests'", "GRANT SELECT ON old_pet TO " + user);
        try {
            Gate gate = db.serve(SQLToolset.builder(db.url.replaceFirst(
                            "user=[^&]*&password=[^&]*", "user=" + user + "&password=only-for-tests"))
                    .build());
            assertThat(Fixture.answer(gate.call("check_query", Map.of("sql", "SELECT name FROM old_pet")))
                            .toString())
                    .contains("There is no plan");
            assertThat(gate.call("check_query", Map.of("sql", "SELECT nmae FROM old_pet"))
                            .toString())
                    .contains("Unknown column");
        } finally {
            db.execute("DROP USER " + user);
        }
    }

    @Test
    void checkWarnsOfAnOverPrivilegedUser() throws Exception {
        try (SQLToolset toolset =
                SQLToolset.builder(db.url.replace("jdbc:mariadb", "mysql")).build()) {
            assertThat(toolset.check()).singleElement().asString().contains("may change tables");
        }
    }

    @Test
    void cancellingStopsTheStatementInTheDatabase() throws Exception {
        assertCancellingStops();
    }
}
