package dev.tollgate.sql;

import static dev.tollgate.sql.TenantShop.ACME;
import static dev.tollgate.sql.TenantShop.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Label;
import dev.tollgate.Rule;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.json.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Ordinary reads that filters and masks must not get in the way of, and what an operator is told about their gaps. */
class TenantReadFormsTest {
    @TempDir
    Path folder;

    private TenantShop shop;

    @AfterEach
    void close() {
        if (shop != null) {
            shop.close();
        }
    }

    @Test
    void aRuleOnATableHoldsForItsPartitions() {
        shop = new TenantShop("postgres", folder);
        shop.db.execute(Fixture.lines("tenant-forms.sql", "partitions").toArray(String[]::new));
        try (Gate gate = Gate.builder()
                .inMemoryStore()
                .toolset(shop.writable().build())
                .rule(Rule.of(Effect.DENY).when("'pay' in tables"))
                .build()) {
            assertThat(Fixture.query(gate, "SELECT * FROM pay_1").error()).contains(ErrorCode.DENIED);
            assertThat(Fixture.rows(gate, "SELECT count(*) FROM sale")).isEqualTo("[[3]]");
        }
    }

    @Test
    void aViewOfOtherTablesMayCallBuiltInFunctions() {
        shop = new TenantShop("postgres", folder);
        // This extension adds functions with the names of built-in ones, for its own type.
        shop.db.execute(
                "CREATE EXTENSION citext",
                "CREATE VIEW names AS SELECT lower(name) AS name, count(*) AS pets, max(age) AS age FROM pet GROUP BY 1");
        try (Gate gate = Gate.builder()
                .inMemoryStore()
                .toolset(shop.filteredAndMasked().build())
                .label(Label.named("sold").onTables("sale"))
                .rule(Rule.of(Effect.DENY).when("'sold' in seen"))
                .build()) {
            assertThat(rows(TenantShop.ask(gate, ACME, "SELECT pets FROM names WHERE name = 'rex'")))
                    .isEqualTo("[[1]]");
            assertThat(rows(TenantShop.ask(gate, ACME, "SELECT count(*) FROM sale")))
                    .isEqualTo("[[2]]");
            assertThat(TenantShop.ask(gate, ACME, "SELECT 1").error()).contains(ErrorCode.DENIED);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite"})
    void theKeyMayBeGroupedByUnderANumberOrAnAlias(String engine) {
        shop = new TenantShop(engine, folder);
        for (String key : List.of("s.id", "1", "k")) {
            String sql = "SELECT s.id AS k, s.note, count(*) FROM sale s GROUP BY " + key + " ORDER BY 1";
            assertThat(rows(shop.ask(shop.filteredAndMasked(), sql)))
                    .as(key)
                    .isEqualTo("[[1,\"first\",1],[3,\"third\",1]]");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void checkNamesATableThatNoFilterCovers(String engine) throws Exception {
        shop = new TenantShop(engine, folder);
        shop.db.execute("CREATE TABLE refund (id INTEGER, tenant VARCHAR(20))");
        try (SQLToolset toolset =
                shop.filtered().allowedTables("sale", "refund").build()) {
            assertThat(toolset.check()).anyMatch(warning -> warning.contains("refund"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void aNumberThatIsMaskedByNullCanStillBeSummed(String engine) {
        shop = new TenantShop(engine, folder);
        assertThat(rows(shop.ask(shop.writable().maskedColumn("pet.age", "NULL"), "SELECT sum(age) FROM pet")))
                .isEqualTo("[[null]]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void theSchemaDoesNotCallAColumnANumberWhoseMaskIsAText(String engine) {
        shop = new TenantShop(engine, folder);
        Gate gate =
                shop.db.serve(shop.writable().maskedColumn("pet.age", "'***'").build());
        assertThat(rows(TenantShop.ask(gate, ACME, "SELECT age FROM pet WHERE id = 1")))
                .isEqualTo("[[\"***\"]]");
        ToolResult schema =
                gate.call(ToolCall.of("get_schema", Map.of("table_name", "pet")).withPrincipal(ACME));
        assertThat(Json.asList(Fixture.answer(schema).get("columns")).stream().map(Json::asObject))
                .filteredOn(column -> "age".equals(column.get("name")))
                .singleElement()
                .satisfies(age -> assertThat(String.valueOf(age.get("type"))).doesNotContainIgnoringCase("int"));
    }

    @Test
    void twoToolsetsOnOneDuckDbFileBothAnswerTheirFirstCalls() throws Exception {
        shop = new TenantShop("duckdb", folder);
        ExecutorService threads = Executors.newFixedThreadPool(2);
        try {
            // The calls race to open the file, so one try proves little.
            for (int i = 0; i < 10; i++) {
                CyclicBarrier start = new CyclicBarrier(2);
                List<Callable<ToolResult>> calls = Stream.of(shop.filtered(), shop.filteredAndMasked())
                        .map(toolset -> shop.db.serve(toolset.build()))
                        .<Callable<ToolResult>>map(gate -> () -> {
                            start.await();
                            return TenantShop.ask(gate, ACME, "SELECT count(*) FROM sale");
                        })
                        .toList();
                for (Future<ToolResult> result : threads.invokeAll(calls)) {
                    assertThat(rows(result.get())).isEqualTo("[[2]]");
                }
                shop.db.closeGates();
            }
        } finally {
            threads.shutdownNow();
        }
    }

    @Test
    void aToolsetThatReadsAndOneThatWritesShareADuckDbFile() {
        shop = new TenantShop("duckdb", folder);
        Gate reader = shop.db.serve(SQLToolset.builder(shop.db.url).build());
        Gate writer = shop.db.serve(shop.filtered().build());
        assertThat(Fixture.rows(reader, "SELECT count(*) FROM sale")).isEqualTo("[[3]]");
        assertThat(Fixture.answer(TenantShop.ask(writer, ACME, "DELETE FROM sale")))
                .containsEntry("rows_affected", 2L);
        assertThat(Fixture.rows(reader, "SELECT count(*) FROM sale")).isEqualTo("[[1]]");
    }

    @Test
    void theIntoOfAnUnpivotIsNoSelectInto() {
        shop = new TenantShop("duckdb", folder);
        String unpivot = "UNPIVOT sale ON card, note INTO NAME m VALUE v";
        for (String sql : List.of(unpivot, "SELECT * FROM (" + unpivot + ")")) {
            ToolResult result = shop.ask(shop.filteredAndMasked(), sql + " ORDER BY id, m");
            assertThat(Json.asList(Fixture.answer(result).get("rows")))
                    .extracting(row -> Json.asList(row).get(3))
                    .containsExactly("1111", "first", "3333", "third");
        }
    }
}
