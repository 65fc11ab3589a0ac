package dev.tollgate.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.gate.Gate;
import dev.tollgate.testkit.Needs;
import dev.tollgate.testkit.ScratchDatabase;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PgBouncerTest {
    private static final String SESSION = "SELECT (SELECT count(*) FROM pg_prepared_statements) || ' '"
            + " || (SELECT coalesce(string_agg(name, ','), 'none') FROM pg_settings WHERE source = 'session'"
            + " AND name NOT LIKE 'transaction%'"
            + " AND name NOT IN ('application_name', 'TimeZone', 'DateStyle', 'client_encoding'))";

    @TempDir
    Path home;

    @Test
    void toolsetsAndStoresShareOneSessionAndLeaveNothingInIt() throws SQLException {
        try (ScratchDatabase database = ScratchDatabase.postgres()) {
            database.execute("CREATE TABLE pet (id int); INSERT INTO pet VALUES (0)");
            String url = Needs.throughPgBouncer(database.url());
            try (Gate one = gate(url + "&schema=Gate's", url + "&pgbouncer=true&schema=public");
                    Gate two = gate(url + "&schema=Gate's", url)) {
                for (int i = 1; i <= 12; i++) {
                    Fixture.answer(Fixture.query(one, "UPDATE pet SET id = id + 1"));
                    assertThat(Fixture.query(one, "SELECT 1 / 0").isError()).isTrue();
                    assertThat(Fixture.rows(two, "SELECT id FROM pet")).isEqualTo("[[" + i + "]]");
                }
            }
            assertThat(value(url, SESSION)).isEqualTo("0 none");
            assertThat(
                            value(
                                    url,
                                    "SELECT count(*) FROM \"Gate's\".tollgate_receipt WHERE tool = 'query' AND outcome <> 'started'"))
                    .isEqualTo("36");
        }
    }

    @Test
    void aToolsetsSchemaThatThePoolerWillNotPassOnIsAnError() {
        try (ScratchDatabase database = ScratchDatabase.postgres();
                Gate gate = gate(database.url(), Needs.throughPgBouncer(database.url()) + "&schema=sales")) {
            assertThat(Fixture.query(gate, "SELECT 1").text()).contains("ALTER ROLE ... SET search_path = sales");
        }
    }

    @Test
    void schemaPlacesANewStoreAndLeavesAnOlderOneWhereItIs() throws SQLException {
        try (ScratchDatabase database = ScratchDatabase.postgres()) {
            callWithStore(database.url());
            callWithStore(database.url() + "&schema=second");
            // This is all that tells a store of 0.1.0 from a new one.
            database.execute("COMMENT ON TABLE public.tollgate_version IS NULL");
            callWithStore(database.url() + "&schema=third");
            callWithStore(database.url() + "&schema=second");
            for (String schema : new String[] {"public", "second"}) {
                assertThat(value(
                                database.url(),
                                "SELECT count(*) FROM " + schema
                                        + ".tollgate_receipt WHERE tool = 'query' AND outcome <> 'started'"))
                        .isEqualTo("2");
            }
            assertThat(value(database.url(), "SELECT to_regnamespace('third')")).isNull();
        }
    }

    private void callWithStore(String store) {
        try (Gate gate = gate(store, "sqlite::memory:")) {
            assertThat(Fixture.rows(gate, "SELECT 1")).isEqualTo("[[1]]");
        }
    }

    private Gate gate(String store, String url) {
        return Gate.builder()
                .home(home)
                .store(store)
                .toolset(SQLToolset.builder(url).allowWrites(true).build())
                .build();
    }

    private static String value(String url, String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                ResultSet row = connection.createStatement().executeQuery(sql)) {
            row.next();
            return row.getString(1);
        }
    }
}
