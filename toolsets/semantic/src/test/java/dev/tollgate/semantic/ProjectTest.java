package dev.tollgate.semantic;

import static dev.tollgate.semantic.Shop.answer;
import static dev.tollgate.semantic.Shop.call;
import static dev.tollgate.semantic.Shop.query;
import static dev.tollgate.semantic.Shop.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ConfigException;
import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.Rule;
import dev.tollgate.Tool;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.semantic.internal.SemanticConfig;
import dev.tollgate.sql.internal.config.SqlConfig;
import dev.tollgate.sql.internal.config.SqlConfigDraft;
import dev.tollgate.testkit.Eventually;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProjectTest {
    private static final String CUSTOMERS = "models/customers/metadata.yml";

    private Shop shop;

    @BeforeEach
    void fill(@TempDir Path folder) {
        shop = new Shop("sqlite", folder).withTables().withProject();
    }

    @AfterEach
    void close() {
        shop.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            primary_key: id   | row_level_access_controls: [{name: a}]    | :4: condition is missing
            primary_key: id   | rowLevelAccessControls: [{name: a}]       | :4: condition is missing
            not_null: true    | column_level_access_control: {name: a}    | :6: a column's control needs exactly one
            is_hidden: true   | is_hiden: true                            | :8: unknown key "is_hiden". Did you mean "is_hidden"?
            is_hidden: true   | is_hidden: ture                           | :8: is_hidden must be true or false
            is_hidden: true   | is_hidden: null                           | :8: is_hidden must be true or false
            is_hidden: true   | is_hidden: true, isHidden: false          | :8: is_hidden is given twice
            primary_key: id   | primary_key: [id, idd]                    | :4: the primary key "idd" is not a column
            primary_key: id   | ref_sql: SELECT 1                         | :3: a model needs exactly one of
            name: referrer_id | name: PIN                                 | :10: there are two columns "PIN"
            referral          | reverral                                  | :1: the column "referrer" names "reverral"
            primary_key: id   | primary_key: a: b                         | :4: this is not valid YAML
            """)
    void brokenProjectIsRefusedWithItsFileAndLine(String from, String to, String message) throws IOException {
        shop.edit(CUSTOMERS, from, to);
        assertThatThrownBy(shop::open).isInstanceOf(ConfigException.class).hasMessageStartingWith(CUSTOMERS + message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            area                                      | is defined by itself
            orders.cents                              | leads to many rows
            sum(id)                                   | aggregates the model's own rows
            region.nmae                               | Did you mean "name"?
            (SELECT v FROM vault)                     | holds a subquery
            sum(orders.cents + region.members.id)     | two different relationships
            load_extension(pin)                       | Function "load_extension" is not allowed
            """)
    void checkExplainsAnExpressionThatCannotWork(String expression, String message) throws IOException {
        shop.edit(CUSTOMERS, "length(pin)", expression);
        shop.edit(CUSTOMERS, "expression: region.name", "expression: code_length");
        try (SemanticToolset toolset = shop.toolset().build()) {
            assertThatThrownBy(toolset::check).hasMessageContaining(message);
        }
    }

    @Test
    void checkWarnsOfWhatStillWorks() throws Exception {
        shop.edit("wren_project.yml", "name: shop", "name: shop\ndata_source: bigquery");
        shop.edit("queries.yml", "FROM customers", "FROM clients");
        shop.edit(
                CUSTOMERS,
                "{table: customers}\nprimary_key: id\ncolumns:",
                "{catalog: other, table: customers}\ncolumns:\n  - {name: crad, type: TEXT, is_hidden: true}");
        try (SemanticToolset toolset = shop.toolset().build()) {
            assertThat(String.join("\n", toolset.check()))
                    .contains("data_source is bigquery", "queries.yml:3", "hidden column \"crad\"", "catalog other");
        }
    }

    @Test
    void editIsPickedUpAndABrokenOneStopsEveryAnswer() throws Exception {
        Gate gate = shop.open();
        assertThat(rows(query(gate, "SELECT min(name) FROM customers"))).isEqualTo("[[\"Ada\"]]");
        shop.edit(CUSTOMERS, "expression: full_name", "expression: full_name, is_hiden: true");
        Eventually.holds("the edit is seen", () -> query(gate, "SELECT 1").isError());
        for (ToolResult result : List.of(query(gate, "SELECT name FROM customers"), call(gate, "list_models", "{}"))) {
            assertThat(result.error()).contains(ErrorCode.UNAVAILABLE);
            assertThat(result.text()).contains("The project is at fault", CUSTOMERS + ":7");
        }
        shop.edit(CUSTOMERS, "is_hiden", "is_hidden");
        assertThat(rows(query(gate, "SELECT count(*) FROM customers"))).isEqualTo("[[3]]");
        assertThat(query(gate, "SELECT name FROM customers").isError()).isTrue();
    }

    @Test
    void descriptionsHoldNothingHiddenAndNeedNoDatabase() {
        Gate gate = shop.open(Gate.builder()
                .inMemoryStore()
                .toolset(SemanticToolset.builder("sqlite:" + shop.project.resolve("absent.db"), shop.project)
                        .build()));
        ToolResult context = call(gate, "fetch_context", "{'question':'anything'}");
        assertThat(answer(context)).containsEntry("complete", true);
        assertThat(context.text())
                .contains(
                        "Amounts are in cents.",
                        "One row for each buyer.",
                        "customers.referrer_id = customers.id",
                        "\"many orders\"",
                        "time_dimensions")
                .doesNotContain("pin", "card", "raw_orders", "region_key", "full_name", "members");
        assertThat(call(gate, "list_models", "{'name':'custmers'}").text()).contains("Did you mean \"customers\"?");
        assertThat(query(gate, "SELECT 1").text()).startsWith("The database cannot be reached");
    }

    @Test
    void policySeesModelsBehindViewsAndCubes() {
        Gate gate = shop.open(Gate.builder()
                .inMemoryStore()
                .toolset(shop.toolset().build())
                .rule(Rule.of(Effect.DENY, "*").when("'orders' in tables").because("Not today.")));
        assertThat(query(gate, "SELECT n FROM big_count").text()).contains("Not today.");
        assertThat(call(gate, "query_cube", "{'cube':'sales','measures':['n']}").text())
                .contains("Not today.");
        assertThat(rows(query(gate, "WITH orders AS (SELECT 1) SELECT * FROM orders")))
                .isEqualTo("[[1]]");
    }

    @Test
    void keysOfTheSqlToolsetHold() {
        Gate gate = shop.open(Gate.builder()
                .inMemoryStore()
                .toolset(shop.toolset().maxRows(2).deniedColumns("card").build()));
        assertThat(answer(query(gate, "SELECT id FROM orders"))).containsEntry("truncated_by", "max_rows");
        Gate narrow = shop.open(Gate.builder()
                .inMemoryStore()
                .toolset(shop.toolset().allowedTables("customers").build()));
        assertThat(query(narrow, "SELECT id FROM orders").text()).startsWith("The model \"orders\" is at fault");
    }

    @Test
    void writesAndNamedQueriesAreErrorsOfConfig() {
        for (boolean writes : List.of(true, false)) {
            SqlConfigDraft draft = new SqlConfigDraft(shop.url);
            draft.allowWrites = writes ? true : null;
            draft.queries = writes ? null : Map.of();
            SqlConfig sql = draft.config();
            assertThatThrownBy(() -> new SemanticConfig(shop.project, null, null, null, sql))
                    .isInstanceOfSatisfying(
                            ConfigException.class,
                            e -> assertThat(e.key()).isEqualTo(writes ? "allow_writes" : "queries"));
        }
    }

    @Test
    void toolsAndInstructionsFollowTheProjectAndTheConfig() throws IOException {
        Files.delete(shop.project.resolve("cubes/sales/metadata.yml"));
        Gate gate = shop.open(Gate.builder()
                .inMemoryStore()
                .toolset("shop", "s_", shop.toolset().readOnlyMemory().build()));
        assertThat(gate.tools().stream().map(Tool::name))
                .containsExactlyInAnyOrder(
                        "s_list_models", "s_query", "s_dry_plan", "s_fetch_context", "s_recall_queries");
        assertThat(gate.instructions(Principal.LOCAL))
                .contains("s_fetch_context")
                .doesNotContain("store_query", "query_cube");
        assertThat(call(gate, "s_query", "{'sql':'SELECT * FROM vault'}").text())
                .contains("s_list_models");
    }

    @Test
    void manifestAndMergeKeysAndUtf16AreRead() throws IOException {
        Path manifest = shop.project.resolve("mdl.json");
        Files.writeString(
                manifest,
                "{\n\t\"models\": [{\"name\": \"r\", \"refSql\": \"SELECT * FROM regions\", \"rowLevelAccessControls\": [],"
                        + " \"columns\": [{\"name\": \"id\", \"type\": \"int\", \"isHidden\": false}]}]}",
                StandardCharsets.UTF_16);
        Gate gate = shop.open(Gate.builder()
                .inMemoryStore()
                .toolset(SemanticToolset.builder(shop.url, manifest).build()));
        assertThat(rows(query(gate, "SELECT * FROM r"))).isEqualTo("[[1],[2],[3]]");
        shop.write(
                "models/m.yml",
                "{name: m, table_reference: {table: customers}, columns: [{name: id, type: int},"
                        + " &h {name: pin, type: text, is_hidden: true}, {<<: *h, name: card}]}");
        assertThat(answer(query(shop.open(), "SELECT * FROM m"))).containsEntry("columns", List.of("id"));
    }

    @Test
    void fiveHundredModelsAnswerWithinTheCap() {
        for (int i = 0; i < 500; i++) {
            String columns = IntStream.range(0, 20)
                    .mapToObj(n -> "{name: c" + n + ", type: int, expression: id, description: "
                            + "Some words. ".repeat(10) + "}")
                    .collect(Collectors.joining(","));
            shop.write(
                    "models/m" + i + ".yml",
                    "{name: " + (i == 321 ? "warehouseStock_levels" : "m" + i) + ", description: "
                            + "Long. ".repeat(500) + ", table_reference: {table: regions}, columns: [" + columns
                            + "]}");
            shop.write(
                    "knowledge/rules/r" + i + ".md",
                    "Rule " + i + (i == 400 ? " on warehouses." : " on other things.").repeat(9));
        }
        Gate gate = shop.open();
        assertThat(answer(call(gate, "list_models", "{}")))
                .containsEntry("total", 507L)
                .containsEntry("next_offset", 200L);
        assertThat(answer(call(gate, "list_models", "{'limit':1000}"))).doesNotContainKey("next_offset");
        assertThat(answer(call(gate, "list_models", "{'filter':'STOCK'}"))).containsEntry("total", 1L);
        ToolResult context = call(gate, "fetch_context", "{'question':'How much stock is in the warehouse?'}");
        assertThat(context.text())
                .hasSizeLessThan(40_000)
                .contains("\"complete\":false", "warehouseStock_levels", "Rule 400");
        assertThat(rows(query(gate, "SELECT sum(c19) FROM m499"))).isEqualTo("[[6]]");
    }
}
