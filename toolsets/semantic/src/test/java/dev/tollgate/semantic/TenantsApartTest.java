package dev.tollgate.semantic;

import static dev.tollgate.semantic.Shop.answer;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.Effect;
import dev.tollgate.Principal;
import dev.tollgate.Rule;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.ToolsetContext;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.json.Json;
import dev.tollgate.semantic.internal.context.QueryMemory;
import dev.tollgate.semantic.internal.project.Knowledge;
import dev.tollgate.semantic.internal.project.LiveProject;
import dev.tollgate.testkit.Eventually;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One principal with two values of a claim, which a row filter or one of Wren's controls reads. */
class TenantsApartTest {
    private static final Principal FIRST = new Principal("agent", Set.of(), Map.of("buyer", 1));
    private static final Principal SECOND = new Principal("agent", Set.of(), Map.of("buyer", 2));

    private Shop shop;
    private ToolsetContext store;

    @BeforeEach
    void fill(@TempDir Path folder) {
        shop = new Shop("sqlite", folder).withTables().withProject();
    }

    @AfterEach
    void close() {
        shop.close();
    }

    private Gate open(String keptApartBy) throws IOException {
        SemanticToolset.Builder toolset = shop.toolset();
        if (keptApartBy.equals("filter")) {
            toolset.rowFilter(
                    "raw_orders",
                    "customer_id = :id",
                    Map.of("id", caller -> caller.claims().get("buyer")));
        } else {
            shop.edit("models/orders/metadata.yml", "columns:", """
                    row_level_access_controls:
                      - {name: own, required_properties: [{name: Buyer}], condition: customer_id = @buyer}
                    columns:""");
        }
        return shop.open(Gate.builder()
                .inMemoryStore()
                .keepResults()
                .toolset(toolset.build())
                .toolset("store", "", context -> {
                    store = context;
                    return List.of();
                }));
    }

    private static ToolResult call(Gate gate, Principal caller, String tool, Object... arguments) {
        return gate.call(ToolCall.of(tool, Json.object(arguments)).withPrincipal(caller));
    }

    private static ToolResult store(Gate gate, Principal caller, String question, String sql) {
        return call(gate, caller, "store_query", "question", question, "sql", sql);
    }

    private static List<String> recall(Gate gate, Principal caller, String question) {
        return Json.asList(answer(call(gate, caller, "recall_queries", "question", question))
                        .get("queries"))
                .stream()
                .map(pair -> Json.string(Json.asObject(pair), "sql"))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"filter", "control"})
    void storedQueriesStayWithTheirClaimsAndTheProjectsAreShared(String keptApartBy) throws IOException {
        Gate gate = open(keptApartBy);
        answer(store(gate, FIRST, "Zebra merger?", "SELECT 1"));

        assertThat(recall(gate, FIRST, "zebra")).containsExactly("SELECT 1");
        assertThat(recall(gate, SECOND, "Zebra merger?")).isEmpty();
        assertThat(answer(store(gate, SECOND, "Zebra merger?", "SELECT 2"))).containsEntry("replaced", false);
        assertThat(recall(gate, SECOND, "zebra")).containsExactly("SELECT 2");
        assertThat(recall(gate, new Principal("colleague", Set.of(), FIRST.claims()), "zebra"))
                .containsExactly("SELECT 1");
        assertThat(recall(gate, Principal.LOCAL, "zebra")).isEmpty();
        assertThat(recall(gate, SECOND, "revenues")).containsExactly("SELECT sum(cents) FROM orders");
    }

    @ParameterizedTest
    @ValueSource(strings = {"filter", "control"})
    void keptResultStaysWithItsClaims(String keptApartBy) throws IOException {
        Gate gate = open(keptApartBy);
        Object id = call(gate, FIRST, "query", "sql", "SELECT sum(cents) FROM orders")
                .meta()
                .get("dev.tollgate/receipt");

        assertThat(call(gate, SECOND, "read_run_call", "id", id).text()).contains("under other claims");
        assertThat(call(gate, FIRST, "read_run_call", "id", id).text()).contains("[[400]]");
    }

    @Test
    void operatorListsAndDeletesEveryTenantsPairsAndImportsForAll() throws Exception {
        Gate gate = open("filter");
        answer(store(gate, FIRST, "Zebra merger?", "SELECT 1"));
        answer(store(gate, SECOND, "Zebra merger?", "SELECT 2"));
        QueryMemory memory = new QueryMemory(new LiveProject(shop.project).current(), store);
        memory.storeAll(List.of(new Knowledge.Pair("Zebra stripes?", "SELECT 3", Map.of(), "")), false);

        assertThat(memory.list().values())
                .extracting(Knowledge.Pair::sql)
                .containsExactlyInAnyOrder("SELECT 1", "SELECT 2", "SELECT 3");
        memory.delete(memory.list().entrySet().stream()
                .filter(pair -> pair.getValue().sql().equals("SELECT 1"))
                .map(Map.Entry::getKey)
                .toList());
        // The gate reads the shared pairs again only after some seconds.
        Eventually.holds("the import", () -> recall(gate, FIRST, "zebra").equals(List.of("SELECT 3")));
        assertThat(recall(gate, SECOND, "zebra")).containsExactlyInAnyOrder("SELECT 2", "SELECT 3");
    }

    @Test
    void oneTenantsFullMemoryLeavesRoomForAnothers() throws IOException {
        Gate gate = open("filter");
        IntStream.range(0, 500).forEach(i -> answer(store(gate, FIRST, "Question " + i, "SELECT 1")));

        assertThat(store(gate, FIRST, "One more", "SELECT 1").text()).contains("limit of 500");
        assertThat(answer(store(gate, SECOND, "One more", "SELECT 1"))).containsEntry("stored", true);
    }

    @Test
    void ruleOnAPhysicalTableNeedsSourcesAndCheckSaysSo() throws Exception {
        Gate gate = shop.open(Gate.builder()
                .inMemoryStore()
                .toolset(shop.toolset().build())
                .rule(Rule.of(Effect.DENY, "query").when("'raw_orders' in tables"))
                .rule(Rule.of(Effect.DENY, "query")
                        .when("'raw_orders' in sources")
                        .because("Not the orders.")));

        assertThat(Shop.query(gate, "SELECT cents FROM big_orders").text()).contains("Not the orders.");
        assertThat(gate.checks().get("rules").call())
                .singleElement()
                .asString()
                .contains("'raw_orders'", "big_orders", "Write sources");
    }
}
