package dev.tollgate.semantic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Label;
import dev.tollgate.Principal;
import dev.tollgate.Rule;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Wren's access controls. The judge is a second shop without controls, which holds only the caller's rows. */
class AccessControlsTest {
    private static final String OWN_ORDERS = """
            row_level_access_controls:
              - name: own
                required_properties: [{name: Buyer, required: true}]
                condition: customer_id IN (SELECT id FROM customers WHERE name=@buyer) AND status <> '@nobody'
              - name: large
                required_properties: [{name: least, required: false, default_expr: "0"}]
                condition: doubled >= @least
            columns:""";
    private static final String SENIOR = "column_level_access_control: {name: senior, operator: GREATER_THAN_OR_EQUALS,"
            + " threshold: '3', required_properties: [{name: level, required: true}]}";

    private static ToolResult query(Gate gate, Map<String, Object> claims, String sql) {
        return gate.call(
                ToolCall.of("query", Map.of("sql", sql)).withPrincipal(new Principal("agent", Set.of(), claims)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void aCallerIsAnsweredAsOnACopyWithOnlyItsRows(String engine, @TempDir Path folder, @TempDir Path other)
            throws Exception {
        try (Shop shop = new Shop(engine, folder).withTables().withProject();
                Shop copy = new Shop(engine, other).withTables().withProject()) {
            shop.edit("models/orders/metadata.yml", "columns:", OWN_ORDERS);
            copy.execute("DELETE FROM raw_orders WHERE customer_id <> 1");
            SemanticToolset toolset = shop.toolset().build();
            Gate gate = shop.open(Gate.builder().inMemoryStore().toolset(toolset));
            Gate judge = copy.open();
            assertThat(toolset.check()).noneMatch(warning -> warning.contains("models/"));
            String trap = switch (engine) {
                case "postgres" -> "1 / (cents - 600) < 9";
                case "mariadb", "mysql" -> "exp(1000 * (cents = 600)) > 0";
                case "sqlite" -> "abs(-9223372036854775807 - (cents = 600)) > 0";
                default -> "CAST(cents / 3 AS TINYINT) > 0";
            };
            Map<String, Object> ada = Map.of("buyer", "Ada");
            Stream.concat(
                            Shop.lines("answers").map(line -> line.split(" => ", 2)[0]),
                            Stream.of("SELECT count(*) FROM orders WHERE " + trap))
                    .forEach(sql -> assertThat(Shop.rows(query(gate, ada, sql)))
                            .as(sql)
                            .startsWith("[")
                            .isEqualTo(Shop.rows(Shop.query(judge, sql))));
            assertThat(Shop.rows(query(gate, Map.of("buyer", "Ada", "least", 500), "SELECT id FROM orders")))
                    .isEqualTo("[[2]]");
            assertThat(Shop.rows(query(gate, Map.of("buyer", "x' OR '1'='1"), "SELECT id FROM orders")))
                    .isEqualTo("[]");
            assertThat(query(gate, Map.of(), "SELECT n FROM big_count").text())
                    .contains("needs the session property \"Buyer\"");
            assertThat(query(gate, Map.of(), "SELECT order_count FROM customers")
                            .error())
                    .contains(ErrorCode.DENIED);
            assertThat(Shop.rows(query(gate, Map.of(), "SELECT name FROM customers WHERE id = 1")))
                    .isEqualTo("[[\"Ada\"]]");
            assertThat(query(gate, ada, "SELECT ?, id FROM orders").isError()).isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void aColumnAndAllThatIsMadeFromItIsKeptFromACaller(String engine, @TempDir Path folder) throws Exception {
        try (Shop shop = new Shop(engine, folder).withTables().withProject()) {
            shop.edit(
                    "models/orders/metadata.yml",
                    "name: cents, type: INTEGER",
                    "name: cents, type: INTEGER, " + SENIOR);
            Gate gate = shop.open(Gate.builder()
                    .inMemoryStore()
                    .toolset(shop.toolset()
                            .sessionProperty("LEVEL", caller -> caller.claims().get("grade"))
                            .build()));
            for (Object grade : List.of(3, "10")) {
                assertThat(Shop.rows(query(gate, Map.of("grade", grade), "SELECT sum(cents) FROM orders")))
                        .isEqualTo("[[1000]]");
            }
            for (Map<String, Object> claims :
                    List.<Map<String, Object>>of(Map.of("grade", 2.5), Map.of("grade", "high"), Map.of("level", 9))) {
                assertThat(Shop.answer(query(gate, claims, "SELECT * FROM orders")))
                        .containsEntry("columns", List.of("id", "customer_id", "status", "placed"));
                for (String sql : List.of(
                        "SELECT id FROM orders WHERE cents > 1",
                        "SELECT quadrupled FROM orders",
                        "SELECT revenue FROM regions",
                        "SELECT * FROM big_orders",
                        "SELECT c.region.revenue FROM customers c")) {
                    assertThat(query(gate, claims, sql).text()).as(sql).contains("is kept from this caller");
                }
            }
            assertThat(Shop.call(gate, "query_cube", "{'cube': 'sales', 'measures': ['cents']}")
                            .error())
                    .contains(ErrorCode.DENIED);
        }
    }

    @Test
    void aLabelOnATableComesWithTheModelsThatReadIt(@TempDir Path folder) {
        try (Shop shop = new Shop("sqlite", folder).withTables().withProject()) {
            Gate gate = shop.open(Gate.builder()
                    .inMemoryStore()
                    .toolset(shop.toolset().build())
                    .label(Label.named("sales").onTables("raw_orders"))
                    .rule(Rule.of(Effect.DENY).when("'sales' in seen")));
            Shop.answer(Shop.query(gate, "SELECT 1"));
            Shop.answer(Shop.call(gate, "query_cube", "{'cube': 'sales', 'measures': ['n']}"));
            assertThat(Shop.query(gate, "SELECT 1").error()).contains(ErrorCode.DENIED);
        }
    }
}
