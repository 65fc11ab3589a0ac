package dev.tollgate.sql;

import static dev.tollgate.sql.Fixture.answer;
import static dev.tollgate.sql.RowFiltersTest.query;
import static dev.tollgate.sql.RowFiltersTest.rows;
import static dev.tollgate.sql.RowFiltersTest.tenant;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.gate.Gate;
import dev.tollgate.testkit.Needs;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** PostgreSQL's own grants and row security, on one connection that all callers share. */
class CallerSessionTest {
    private static final List<String> ESCAPES = List.of(
            "SET ROLE NONE",
            "RESET ROLE",
            "SET app.tenant = 'b'",
            "SELECT set_config('app.tenant', 'b', true)",
            "SELECT pg_catalog.set_config('role', 'none', false)",
            "SELECT query_to_xml('SELECT set_config(''role'', ''none'', true)', true, true, '')",
            "UPDATE pg_settings SET setting = 'b' WHERE name = 'app.tenant'",
            "SELECT 1; RESET ROLE",
            "COMMIT",
            "DELETE FROM sale",
            "UPDATE sale SET tenant = 'b'",
            "SELECT * FROM pet");

    private final String role = "Role " + UUID.randomUUID().toString().substring(0, 8);
    private Fixture db;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSessionLastsForOneTransaction(boolean pooled, @TempDir Path folder) throws SQLException {
        db = new Fixture("postgres", folder);
        db.execute(Stream.of("shop", "session")
                .flatMap(part -> Fixture.lines("tenants.sql", part))
                .map(sql -> sql.replace("{role}", '"' + role + '"'))
                .toArray(String[]::new));
        String url = pooled ? Needs.throughPgBouncer(db.url) : db.url;
        Gate gate = db.serve(SQLToolset.builder(url)
                .sessionRole(caller -> caller.claims().getOrDefault("role", role))
                .sessionSetting("app.tenant", caller -> caller.claims().get("tenant"))
                .allowWrites(true)
                .allowedFunctions("pg_sleep")
                .maxConnections(1)
                .timeout(Duration.ofSeconds(3))
                .build());
        assertThat(rows(gate, tenant("a'; --"), "SELECT * FROM who")).isEqualTo("[[\"" + role + "\",\"a'; --\"]]");
        for (String sql : ESCAPES) {
            assertThat(query(gate, tenant("a"), sql).isError()).as(sql).isTrue();
            assertThat(rows(gate, tenant("b"), "SELECT id FROM sale")).as(sql).isEqualTo("[[3]]");
        }
        assertThat(answer(query(gate, tenant("a"), "UPDATE sale SET amount = 1")))
                .containsEntry("rows_affected", 2L);
        assertThat(query(
                                gate,
                                tenant("a"),
                                "INSERT INTO sale (id, tenant) VALUES (3, 'a') ON CONFLICT (id) DO UPDATE SET amount = 1 WHERE sale::text::int = 1")
                        .text())
                .contains("has row security");
        assertThat(query(gate, tenant("a"), "SELECT pg_sleep(60)").error()).contains(ErrorCode.TIMEOUT);
        assertThat(rows(gate, tenant("b"), "SELECT id FROM sale")).isEqualTo("[[3]]");
        assertThat(query(gate, Principal.LOCAL, "SELECT 1").error()).contains(ErrorCode.DENIED);
        for (String other : List.of("none", "nobody")) {
            Principal caller = new Principal("x", Set.of(), Map.of("tenant", "a", "role", other));
            assertThat(query(gate, caller, "SELECT 1").isError()).as(other).isTrue();
        }
        // The pooler has one connection for this database, so this is the one that the callers had.
        try (Connection next = DriverManager.getConnection(url);
                ResultSet row = next.createStatement()
                        .executeQuery("SELECT name = session_user AND coalesce(tenant, '') = '' FROM who")) {
            assertThat(row.next() && row.getBoolean(1)).isTrue();
        }
    }

    @Test
    void aMaskWorksBesideAPolicyThatNeedsASetting(@TempDir Path folder) {
        db = new Fixture("postgres", folder);
        db.execute(
                "CREATE ROLE \"" + role + "\" LOGIN PASSWORD 'only-for-tests'",
                "CREATE TABLE note (tenant text, body text)",
                "INSERT INTO note VALUES ('a', 'mine'), ('b', 'theirs')",
                "ALTER TABLE note ENABLE ROW LEVEL SECURITY",
                "CREATE POLICY own ON note USING (tenant = current_setting('app.tenant'))",
                "GRANT SELECT ON note TO \"" + role + "\"");
        Gate gate = db.serve(SQLToolset.builder(
                        db.url.replaceFirst("user=.*", "password=only-for-tests&user=" + role.replace(" ", "%20")))
                .sessionSetting("app.tenant", caller -> caller.claims().get("tenant"))
                .rowFilter("note", "body <> ''", Map.of())
                .maskedColumn("note.body", "left(body, 1)")
                .build());
        assertThat(rows(gate, tenant("a"), "SELECT body FROM note")).isEqualTo("[[\"m\"]]");
    }

    @Test
    void rowSecurityHidesNoChangeFromTheCheckOfAWrite(@TempDir Path folder) {
        db = new Fixture("postgres", folder);
        db.execute(Fixture.lines("tenants.sql", "secured folders")
                .map(sql -> sql.replace("{role}", '"' + role + '"'))
                .toArray(String[]::new));
        Gate gate = db.serve(SQLToolset.builder(db.url)
                .allowWrites(true)
                .sessionRole(caller -> role)
                .sessionSetting("app.tenant", caller -> caller.claims().get("tenant"))
                .rowFilter("folder", "tenant = :t", TenantShop.CLAIM)
                .rowFilter("doc", "tenant = :t", TenantShop.CLAIM)
                .build());
        for (String sql : List.of("DELETE FROM folder WHERE id = 1", "UPDATE folder SET name = 'all' WHERE id = 1")) {
            assertThat(query(gate, tenant("a"), sql).text()).as(sql).contains("not this caller's");
        }
        answer(query(gate, tenant("a"), "UPDATE folder SET name = 'new' WHERE lower(name) = 'one'"));
        answer(query(gate, tenant("a"), "DELETE FROM folder WHERE id = 2"));
        assertThat(db.read("SELECT name FROM folder ORDER BY id", "SELECT id FROM doc"))
                .containsExactly("new", "three", "10");
    }

    @Test
    void aFunctionThatChangesSettingsCannotBeAllowed() {
        assertThatThrownBy(() -> Gate.builder()
                        .inMemoryStore()
                        .toolset(SQLToolset.builder("postgres://localhost/none")
                                .sessionRole(Principal::name)
                                .allowedFunctions("*")
                                .build())
                        .build())
                .hasMessageContaining("set_config");
    }

    @AfterEach
    void drop() {
        if (db != null) {
            db.closeGates();
            db.execute("DROP OWNED BY \"" + role + "\"", "DROP ROLE \"" + role + "\"");
            db.close();
        }
    }
}
