package dev.tollgate.sql;

import static dev.tollgate.sql.TenantShop.ACME;
import static dev.tollgate.sql.TenantShop.CLAIM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.config.DatabaseTarget;
import dev.tollgate.sql.internal.config.SqlConfigDraft;
import dev.tollgate.sql.internal.database.Database;
import dev.tollgate.sql.internal.database.Unguarded;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The database's own check of a write, with the parser and the rewriting switched off. */
class OwnershipCheckTest {
    private static final Map<String, String> BY_TENANT = Map.of("sale", "tenant = :t");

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
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void aWriteThatChangesOrLeavesAnothersRowIsRolledBack(String engine) {
        shop = new TenantShop(engine, folder);
        List<String> before = shop.sales();
        try (Database database = open(BY_TENANT)) {
            assertThat(statements("strays"))
                    .hasSizeGreaterThan(9)
                    .allSatisfy(sql -> assertDenied(database, "sale", sql));
        }
        assertThat(shop.sales()).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void aWriteAmongTheCallersRowsIsCommitted(String engine) {
        shop = new TenantShop(engine, folder);
        try (Database database = open(BY_TENANT)) {
            for (String sql : List.of(
                    "UPDATE sale SET note = note WHERE tenant = 'acme'",
                    "UPDATE sale SET id = 5, note = 'moved' WHERE id = 1",
                    "INSERT INTO sale (id, tenant) VALUES (6, 'acme'), (7, 'acme')",
                    "DELETE FROM sale WHERE id IN (3, 6)",
                    "DELETE FROM sale WHERE id = 99")) {
                Unguarded.write(database, ACME, "sale", sql);
            }
        }
        assertThat(shop.db.read("SELECT id, note FROM sale ORDER BY id"))
                .containsExactly("2", "theirs", "5", "moved", "7", null);
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void aRowCannotMakeItselfTheCallers(String engine) {
        shop = new TenantShop(engine, folder, "members");
        for (String source : List.of("membership", "roster")) {
            try (Database database =
                    open(Map.of("membership", "org IN (SELECT m.org FROM " + source + " m WHERE m.usr = :t)"))) {
                assertDenied(database, "membership", "INSERT INTO membership VALUES (2, 'acme')");
                assertDenied(database, "membership", "UPDATE membership SET org = 2 WHERE usr = 'acme'");
                assertDenied(database, "membership", "UPDATE membership SET usr = 'acme' WHERE org = 2");
                Unguarded.write(database, ACME, "membership", "INSERT INTO membership VALUES (1, '" + source + "')");
            }
        }
        assertThat(shop.db.read("SELECT * FROM membership ORDER BY 1, 2"))
                .containsExactly("1", "acme", "1", "membership", "1", "roster", "2", "bolt");
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite"})
    void aCascadeMayReachOnlyTheCallersRows(String engine) {
        shop = new TenantShop(engine, folder);
        shop.db.execute(statements("cascade").toArray(String[]::new));
        try (Database database = open(Map.of("sale", "tenant = :t", "remark", "tenant = :t"))) {
            assertDenied(database, "sale", "DELETE FROM sale WHERE id = 3");
            assertDenied(database, "line", "DELETE FROM line");
            Unguarded.write(database, ACME, "sale", "DELETE FROM sale WHERE id = 1");
        }
        assertThat(shop.db.read("SELECT id FROM line", "SELECT tenant FROM remark"))
                .containsExactly("30", "bolt");
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite"})
    void aTriggerCannotGiveARowAway(String engine) {
        shop = new TenantShop(engine, folder);
        shop.db.execute(statements("trigger").toArray(String[]::new));
        List<String> before = shop.sales();
        try (Database database = open(BY_TENANT)) {
            assertDenied(database, "sale", "INSERT INTO sale (id, tenant) VALUES (8, 'acme')");
        }
        assertThat(shop.sales()).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void aGeneratedWriteCommitsExactlyIfItStaysAmongTheCallersRows(String engine) {
        shop = new TenantShop(engine, folder);
        shop.db.execute("DELETE FROM sale");
        Random random = new Random(Long.getLong("seed", 23));
        List<Integer> ids = new ArrayList<>();
        try (Database database = open(BY_TENANT)) {
            // Even ids are acme's, and odd ones bolt's.
            for (int round = 0; round < 120; round++) {
                int side = random.nextInt(2);
                List<Integer> touched = random.ints(1 + random.nextInt(2), 0, 12)
                        .distinct()
                        .boxed()
                        .toList();
                List<Integer> present = touched.stream().filter(ids::contains).toList();
                String list = touched.stream().map(String::valueOf).collect(Collectors.joining(", "));
                boolean deletes = random.nextBoolean();
                String sql = present.isEmpty()
                        ? touched.stream()
                                .map(id -> "(" + id + ", '" + tenant(id) + "')")
                                .collect(Collectors.joining(", ", "INSERT INTO sale (id, tenant) VALUES ", ""))
                        : (deletes ? "DELETE FROM sale" : "UPDATE sale SET note = '" + round + "'") + " WHERE id IN ("
                                + list + ")";
                Principal caller = TenantShop.tenant(tenant(side));
                if ((present.isEmpty() ? touched : present).stream().anyMatch(id -> id % 2 != side)) {
                    assertThatThrownBy(() -> Unguarded.write(database, caller, "sale", sql), sql)
                            .hasMessageContaining("not this caller's");
                    continue;
                }
                Unguarded.write(database, caller, "sale", sql);
                if (present.isEmpty()) {
                    ids.addAll(touched);
                } else if (deletes) {
                    ids.removeAll(present);
                }
            }
        }
        assertThat(shop.db.read("SELECT id FROM sale"))
                .containsExactlyInAnyOrderElementsOf(
                        ids.stream().map(String::valueOf).toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void tenantsThatWriteAtOnceAreNotBlamedForEachOthersChanges(String engine) {
        shop = new TenantShop(engine, folder);
        try (Database database = open(BY_TENANT)) {
            Stream.of(0, 1)
                    .map(side -> CompletableFuture.runAsync(
                            () -> {
                                for (int id = 100 + side; id < 160; id += 2) {
                                    String sql =
                                            "INSERT INTO sale (id, tenant) VALUES (" + id + ", '" + tenant(id) + "')";
                                    Unguarded.write(database, TenantShop.tenant(tenant(id)), "sale", sql);
                                }
                            },
                            task -> new Thread(task).start()))
                    .toList()
                    .forEach(CompletableFuture::join);
        }
        assertThat(shop.db.read("SELECT count(*) FROM sale WHERE id >= 100")).containsExactly("60");
    }

    private static String tenant(int id) {
        return id % 2 == 0 ? "acme" : "bolt";
    }

    private List<String> statements(String group) {
        return Stream.of("all", shop.db.engine)
                .flatMap(part -> Fixture.lines("ownership-" + group + ".sql", part))
                .toList();
    }

    private Database open(Map<String, String> filters) {
        SqlConfigDraft draft = new SqlConfigDraft(shop.db.url);
        draft.allowWrites = true;
        filters.forEach((table, where) -> draft.rowFilter(table, where, CLAIM));
        return new Database(DatabaseTarget.of(draft.config(), Path.of("")), "list_tables");
    }

    private static void assertDenied(Database database, String target, String sql) {
        assertThatThrownBy(() -> Unguarded.write(database, ACME, target, sql), sql)
                .isInstanceOfSatisfying(
                        ToolException.class,
                        refusal -> assertThat(refusal.code())
                                .as("%s: %s", sql, refusal)
                                .isEqualTo(ErrorCode.DENIED))
                .hasMessageContaining("not this caller's");
    }
}
