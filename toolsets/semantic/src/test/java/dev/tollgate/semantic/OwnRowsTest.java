package dev.tollgate.semantic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.ToolCall;
import dev.tollgate.gate.Gate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OwnRowsTest {
    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void modelsViewsLookupsAndCubesHaveOnlyTheCallersRows(String engine, @TempDir Path folder) {
        try (Shop shop = new Shop(engine, folder).withTables().withProject()) {
            Gate gate = shop.open(Gate.builder()
                    .inMemoryStore()
                    .toolset(shop.toolset()
                            .rowFilter(
                                    "raw_orders",
                                    "customer_id = :id",
                                    Map.of("id", caller -> caller.claims().get("id")))
                            .maskedColumn("customers.full_name", "substr(full_name, 1, 1)")
                            .build()));
            Principal ada = new Principal("ada", Set.of(), Map.of("id", 1));
            Map.of(
                            "SELECT sum(cents) FROM orders", "[[400]]",
                            "SELECT name, cents FROM big_orders", "[[\"A\",300]]",
                            "SELECT order_count, referred_by FROM customers ORDER BY id",
                                    "[[2,null],[0,\"A\"],[0,\"B\"]]",
                            "SELECT revenue FROM regions WHERE id = 1", "[[400]]")
                    .forEach((sql, rows) -> assertThat(Shop.rows(gate.call(
                                    ToolCall.of("query", Map.of("sql", sql)).withPrincipal(ada))))
                            .as(sql)
                            .isEqualTo(rows));
            Map<String, Object> cube =
                    Map.of("cube", "sales", "measures", List.of("cents"), "dimensions", List.of("buyer"));
            assertThat(Shop.rows(gate.call(ToolCall.of("query_cube", cube).withPrincipal(ada))))
                    .isEqualTo("[[\"A\",400]]");
            assertThat(Shop.query(gate, "SELECT sum(cents) FROM orders").error())
                    .contains(ErrorCode.DENIED);
        }
    }

    @Test
    void aDataFilesWarningReachesTheAnswerWithoutItsDetails(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("sales.csv"), "city,amount\nOslo,10\nRome,20\nBern,5\nTotal,35\n");
        try (Shop shop = new Shop("sqlite", folder)) {
            shop.write("wren_project.yml", "name: sales");
            shop.write(
                    "models/sales.yml",
                    "{name: sales, table_reference: {table: sales}, columns: [{name: amount, type: INTEGER}]}");
            Gate gate = shop.open(Gate.builder()
                    .inMemoryStore()
                    .toolset(SemanticToolset.builder(file.toString(), shop.project)
                            .build()));
            assertThat(Shop.answer(Shop.query(gate, "SELECT sum(amount) FROM sales"))
                            .get("warnings"))
                    .asString()
                    .contains("misread");
        }
    }
}
