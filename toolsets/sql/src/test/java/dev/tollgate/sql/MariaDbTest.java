package dev.tollgate.sql;

import static dev.tollgate.sql.Fixture.query;
import static dev.tollgate.sql.Fixture.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.gate.Gate;
import dev.tollgate.testkit.ScratchDatabase;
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
