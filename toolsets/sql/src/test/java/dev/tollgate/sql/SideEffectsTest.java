package dev.tollgate.sql;

import static dev.tollgate.sql.Fixture.answer;
import static dev.tollgate.sql.TenantShop.ACME;
import static dev.tollgate.sql.TenantShop.CLAIM;
import static dev.tollgate.sql.TenantShop.ask;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What keys, triggers and other transactions do beside a write stays inside its tenant too. */
class SideEffectsTest {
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
    @ValueSource(strings = {"postgres", "mariadb", "mysql"})
    void aCascadeDoesNotTakeARowThatAnotherTenantIsAdding(String engine) throws Exception {
        Gate gate = open(engine, "child");
        answer(ask(gate, ACME, "DELETE FROM sale WHERE id = 3"));
        try (Connection other = DriverManager.getConnection(shop.db.url)) {
            other.setAutoCommit(false);
            other.createStatement().execute("INSERT INTO remark VALUES (1, 'bolt', 1)");
            CompletableFuture<ToolResult> deletion =
                    CompletableFuture.supplyAsync(() -> ask(gate, ACME, "DELETE FROM sale WHERE id = 1"));
            // The outcome must be the same whether or not the deletion is waiting by then.
            Thread.sleep(500);
            other.commit();
            assertDenied(deletion.join());
        }
        assertThat(shop.db.read("SELECT tenant FROM remark")).containsExactly("bolt");
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite"})
    void aKeyThatSetsNullCannotTakeARowFromItsTenant(String engine) {
        Gate gate = open(engine, "orphans");
        assertDenied(ask(gate, ACME, "DELETE FROM sale WHERE id = 1"));
        answer(ask(gate, ACME, "DELETE FROM sale WHERE id = 3"));
        assertThat(shop.db.read("SELECT tenant, other_id FROM remark")).containsExactly("acme", null);
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql"})
    void aCascadeIsFollowedFromTheTableBehindAView(String engine) {
        Gate gate = open(engine, "plans");
        assertDenied(ask(gate, ACME, "DELETE FROM offer WHERE code = 2"));
        answer(ask(gate, ACME, "DELETE FROM offer WHERE code = 1"));
        assertThat(shop.db.read("SELECT tenant FROM remark")).containsExactly("bolt");
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite"})
    void aCascadeChangesNoTableThatUnfilteredTablesHides(String engine) {
        open(engine, "child");
        shop.db.execute("INSERT INTO remark VALUES (1, 'bolt', 1)");
        assertDenied(shop.ask(shop.filtered().unfilteredTables(), "DELETE FROM sale WHERE id = 1"));
        answer(shop.ask(shop.filtered().unfilteredTables(), "DELETE FROM sale WHERE id = 3"));
        assertThat(shop.db.read("SELECT tenant FROM remark")).containsExactly("bolt");
    }

    @Test
    void aKeyThatPostgresGetsBetweenTwoCallsIsFollowed() {
        Gate gate = open("postgres", "loose");
        answer(ask(gate, ACME, "DELETE FROM sale WHERE id = 3"));
        shop.db.execute("ALTER TABLE remark ADD FOREIGN KEY (sale_id) REFERENCES sale ON DELETE CASCADE");
        assertDenied(ask(gate, ACME, "DELETE FROM sale WHERE id = 1"));
    }

    @Test
    void aKeyWhoseRulesMariaDbHidesIsFollowed() {
        open("mariadb", "child");
        String user = "u" + UUID.randomUUID().toString().substring(0, 8);
        shop.db.execute(
                "INSERT INTO remark VALUES (1, 'bolt', 1)",
                "CREATE USER " + user + " IDENTIFIED BY 'only-for-tests'",
                "GRANT SELECT, DELETE ON sale TO " + user,
                "GRANT SELECT, DELETE ON remark TO " + user);
        try {
            Gate gate =
                    shop.db.serve(both().user(user).password("only-for-tests").build());
            assertDenied(ask(gate, ACME, "DELETE FROM sale WHERE id = 1"));
            answer(ask(gate, ACME, "DELETE FROM sale WHERE id = 3"));
        } finally {
            shop.db.execute("DROP USER " + user);
        }
    }

    @Test
    void aDeferredTriggerRunsBeforeTheCheck() {
        Gate gate = open("postgres", "loose", "deferred");
        assertDenied(ask(gate, ACME, "UPDATE sale SET note = 'new' WHERE id = 1"));
        assertThat(shop.sale(2)).contains("theirs");
    }

    @Test
    void aTableThatReplacesOnConflictDeletesOnlyTheCallersRows() {
        Gate gate = open("sqlite", "replacing");
        assertDenied(ask(gate, ACME, "INSERT INTO tag (name) VALUES ('theirs')"));
        assertDenied(ask(gate, ACME, "INSERT INTO remark VALUES (2, 'acme', NULL)"));
        answer(ask(gate, ACME, "INSERT INTO remark VALUES (1, 'acme', NULL)"));
        assertThat(shop.db.read("SELECT * FROM remark ORDER BY id"))
                .containsExactly("1", "acme", null, "2", "bolt", "2");
    }

    @Test
    void aTableThatCannotRollBackTakesNoUpdateIfItHasATrigger() {
        Gate gate = open("mariadb", "loose", "myisam");
        assertThat(ask(gate, ACME, "UPDATE sale SET note = 'bolt'").text()).contains("could not be rolled back");
        assertThat(shop.sale(1)).contains("acme");
    }

    @Test
    void theCheckComparesAsTheColumnsCollationDoes() {
        shop = new TenantShop("sqlite", folder);
        shop.db.execute(
                "CREATE TABLE note (id INTEGER, owner TEXT COLLATE NOCASE)", "INSERT INTO note VALUES (1, 'ACME')");
        SQLToolset.Builder toolset =
                shop.writable().rowFilter("note", "id IN (SELECT n.id FROM note n WHERE n.owner = :t)", CLAIM);
        assertThat(answer(shop.ask(toolset, "UPDATE note SET owner = 'Acme'"))).containsEntry("rows_affected", 1L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void writersOfOneRowAllGetThroughWithFewConnections(String engine) {
        shop = new TenantShop(engine, folder);
        shop.db.execute("CREATE TABLE clicks (tenant VARCHAR(9), n INTEGER)", "INSERT INTO clicks VALUES ('acme', 0)");
        for (int connections : new int[] {1, 3}) {
            Gate gate = shop.db.serve(shop.writable()
                    .maxConnections(connections)
                    .rowFilter("clicks", "tenant = :t", CLAIM)
                    .build());
            IntStream.range(0, 12)
                    .mapToObj(i -> CompletableFuture.supplyAsync(
                            () -> ask(gate, ACME, "UPDATE clicks SET n = n + 1"), task -> new Thread(task).start()))
                    .toList()
                    .forEach(call -> answer(call.join()));
            shop.db.closeGates();
        }
        assertThat(shop.db.read("SELECT n FROM clicks")).containsExactly("24");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "mysql"})
    void theCheckTakesBytesThatAreNoText(String engine) {
        Gate gate = open(engine, "loose");
        shop.db.execute("ALTER TABLE sale ADD token VARBINARY(4)", "UPDATE sale SET token = x'deadbeef'");
        answer(ask(gate, ACME, "UPDATE sale SET note = 'new' WHERE id = 1"));
        assertDenied(ask(gate, ACME, "UPDATE sale SET tenant = 'bolt' WHERE id = 1"));
    }

    @Test
    void duckDbWorksOutNoPartOfAWriteOnAnothersRow() {
        shop = new TenantShop("duckdb", folder);
        String probe = "CAST(CASE WHEN sale.id = 2 THEN sale.note END AS INTEGER) IN (1, 4, 7, 10, 13, 16, 19)";
        Gate gate = shop.db.serve(shop.writable()
                .rowFilter("sale", "tenant = :t OR card = :t", CLAIM)
                .build());
        assertThat(answer(ask(gate, ACME, "DELETE FROM sale WHERE " + probe))).containsEntry("rows_affected", 0L);
        assertThat(answer(ask(gate, ACME, "UPDATE sale SET card = " + probe + " WHERE id + 0 > 1")))
                .containsEntry("rows_affected", 1L);
        assertThat(ask(gate, ACME, "DELETE FROM sale WHERE " + probe.replace("sale.", "main.sale."))
                        .text())
                .contains("without the schema");
        String upsert = "INSERT INTO sale (id, tenant) VALUES (2, 'acme') ON CONFLICT (id) DO UPDATE SET card = ";
        ToolResult plain = ask(gate, ACME, upsert + "'x'");
        assertDenied(plain);
        for (String ending : new String[] {probe, "'x' WHERE " + probe, "'x' WHERE false"}) {
            assertThat(ask(gate, ACME, upsert + ending).text()).as(ending).isEqualTo(plain.text());
        }
    }

    private Gate open(String engine, String... parts) {
        shop = new TenantShop(engine, folder);
        for (String part : parts) {
            shop.db.execute(Fixture.lines("side-effects.sql", part).toArray(String[]::new));
        }
        return shop.db.serve(both().build());
    }

    private SQLToolset.Builder both() {
        return shop.filtered().rowFilter("remark", "tenant = :t", CLAIM);
    }

    private static void assertDenied(ToolResult result) {
        assertThat(result.error()).as(result.text()).contains(ErrorCode.DENIED);
        assertThat(result.text()).contains("not this caller's");
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql"})
    void aKeyThatATriggerSetsIsFollowedToo(String engine, @TempDir Path folder) {
        try (TenantShop teams = new TenantShop(engine, folder)) {
            teams.db.execute(
                    "CREATE TABLE team (id INTEGER PRIMARY KEY, tenant VARCHAR(9), name VARCHAR(9), slug VARCHAR(9) UNIQUE)",
                    "CREATE TABLE link (tenant VARCHAR(9), slug VARCHAR(9), FOREIGN KEY (slug) REFERENCES team (slug) ON UPDATE CASCADE)",
                    "INSERT INTO team VALUES (1, 'acme', 'One', 'one'), (2, 'acme', 'Two', 'two')",
                    "INSERT INTO link VALUES ('bolt', 'one'), ('acme', 'two')");
            if (engine.equals("postgres")) {
                teams.db.execute(
                        "CREATE FUNCTION slug() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.slug := lower(NEW.name); RETURN NEW; END'",
                        "CREATE TRIGGER slug BEFORE UPDATE ON team FOR EACH ROW EXECUTE FUNCTION slug()");
            } else {
                teams.db.execute(
                        "CREATE TRIGGER slug BEFORE UPDATE ON team FOR EACH ROW SET NEW.slug = lower(NEW.name)");
            }
            SQLToolset.Builder filtered = teams.writable()
                    .rowFilter("team", "tenant = :t", TenantShop.CLAIM)
                    .rowFilter("link", "tenant = :t", TenantShop.CLAIM);
            assertThat(teams.ask(filtered, "UPDATE team SET name = 'New' WHERE id = 1")
                            .text())
                    .contains("not this caller's");
            Fixture.answer(teams.ask(filtered, "UPDATE team SET name = 'New' WHERE id = 2"));
            assertThat(teams.db.read("SELECT slug FROM link ORDER BY tenant")).containsExactly("new", "one");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "sqlite, key without case, DELETE FROM parent WHERE id = 1",
        "sqlite, key without case, UPDATE parent SET code = 'z' WHERE id = 1",
        "sqlite, pruning trigger, 'INSERT INTO parent VALUES (2, ''acme'', ''b'')'",
        "postgres, pruning function, 'INSERT INTO parent SELECT 2, ''acme'', ''b'' WHERE true'",
        "postgres, key to a partition, UPDATE parent SET code = 'b' WHERE id = 1"
    })
    void aCascadeThatTheStatementDoesNotShowIsSeenAllTheSame(
            String engine, String schema, String write, @TempDir Path folder) {
        try (TenantShop family = new TenantShop(engine, folder)) {
            family.db.execute(Fixture.lines("side-effects.sql", schema).toArray(String[]::new));
            SQLToolset.Builder filtered = family.writable()
                    .rowFilter("parent", "tenant = :t", TenantShop.CLAIM)
                    .rowFilter("child", "tenant = :t", TenantShop.CLAIM);
            List<String> before = family.db.read("SELECT * FROM parent", "SELECT * FROM child");
            assertThat(family.ask(filtered, write).text()).contains("not this caller's");
            assertThat(family.db.read("SELECT * FROM parent", "SELECT * FROM child"))
                    .isEqualTo(before);

            family.db.execute("UPDATE child SET tenant = 'acme'");
            Fixture.answer(family.ask(filtered, write));
            assertThat(family.db.read("SELECT code FROM child")).isIn(List.of(), List.of("z"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "mysql"})
    void aRowCannotLeaveItsTenantForAnotherPartition(String engine, @TempDir Path folder) {
        try (TenantShop books = new TenantShop(engine, folder)) {
            books.db.execute(
                    "CREATE TABLE ledger (id INTEGER, tenant VARCHAR(9), yr INTEGER, PRIMARY KEY (id, yr)) PARTITION BY HASH (yr) PARTITIONS 2",
                    "INSERT INTO ledger VALUES (1, 'acme', 2024)");
            SQLToolset.Builder filtered = books.writable().rowFilter("ledger", "tenant = :t", TenantShop.CLAIM);
            for (String write : List.of(
                    "UPDATE ledger SET", "INSERT INTO ledger VALUES (1, 'acme', 2024) ON DUPLICATE KEY UPDATE")) {
                assertThat(books.ask(filtered, write + " tenant = 'bolt', yr = 2025")
                                .text())
                        .as(write)
                        .contains("not this caller's");
            }
            Fixture.answer(books.ask(filtered, "UPDATE ledger SET yr = 2025"));
            assertThat(books.db.read("SELECT * FROM ledger")).containsExactly("1", "acme", "2025");
        }
    }
}
