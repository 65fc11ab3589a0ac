package dev.tollgate.semantic;

import static dev.tollgate.semantic.Shop.call;
import static dev.tollgate.semantic.Shop.query;
import static dev.tollgate.semantic.Shop.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.gate.Gate;
import dev.tollgate.semantic.internal.ProjectDraft;
import dev.tollgate.sql.internal.config.DatabaseTarget;
import dev.tollgate.sql.internal.config.SqlConfig;
import dev.tollgate.testkit.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DraftTest {
    @TempDir
    Path folder;

    private static String draft(Shop shop) {
        return ProjectDraft.write(DatabaseTarget.of(SqlConfig.of(shop.url), Path.of("")), shop.project);
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite", "duckdb"})
    void draftWorksAsItIsWhateverTheNames(String engine) throws Exception {
        try (Shop shop = new Shop(engine, folder).withTables()) {
            UnaryOperator<String> quoted = sql -> engine.matches("mariadb|mysql") ? sql.replace('"', '`') : sql;
            shop.execute(
                    quoted.apply(
                            "CREATE TABLE \"../Odd: #name\" (\"null\" INTEGER, \"order\" INTEGER, \"żółw 1\" TEXT, PRIMARY KEY (\"null\", \"order\"))"),
                    quoted.apply(
                            "CREATE TABLE parts (a INTEGER, b INTEGER, FOREIGN KEY (a, b) REFERENCES \"../Odd: #name\" (\"null\", \"order\"))"),
                    quoted.apply("INSERT INTO \"../Odd: #name\" VALUES (1, 2, 'x')"));
            if (!engine.equals("sqlite")) {
                shop.execute(
                        engine.matches("mariadb|mysql")
                                ? "ALTER TABLE regions COMMENT 'Zones: #1'"
                                : "COMMENT ON TABLE regions IS 'Zones: #1'");
            }
            assertThat(draft(shop)).isEqualTo("models: 6, relationships: 3");
            try (SemanticToolset toolset = shop.toolset().build()) {
                assertThat(toolset.check()).allMatch(warning -> warning.startsWith("The database user"));
            }
            Gate gate = shop.open();
            assertThat(rows(query(gate, "SELECT o.customer.regions.name FROM raw_orders o WHERE id = 3")))
                    .isEqualTo("[[\"north\"]]");
            assertThat(rows(query(gate, quoted.apply("SELECT * FROM \"../Odd: #name\""))))
                    .isEqualTo("[[1,2,\"x\"]]");
            assertThat(call(gate, "list_models", "{'name':'regions'}").text())
                    .contains(
                            "\"primary_key\":[\"id\"]",
                            "MANY_TO_ONE",
                            engine.equals("sqlite") ? "VARCHAR" : "Zones: #1");
        }
    }

    @Test
    void draftNeverReplacesAFile() throws IOException {
        try (Shop shop = new Shop("sqlite", folder).withTables()) {
            shop.write("relationships.yml", "mine");
            assertThatThrownBy(() -> draft(shop)).hasMessageContaining("relationships.yml exists already");
            assertThat(shop.project.toFile().list()).containsExactly("relationships.yml");
            assertThat(Files.readString(shop.project.resolve("relationships.yml")))
                    .isEqualTo("mine");
        }
    }

    @Test
    void draftOfChinookFollowsItsKeys() {
        try (Shop shop = new Shop("sqlite", folder)) {
            String url =
                    Needs.sharedData("chinook").resolve("Chinook_Sqlite.sqlite").toString();
            assertThat(ProjectDraft.write(DatabaseTarget.of(SqlConfig.of(url), Path.of("")), shop.project))
                    .isEqualTo("models: 11, relationships: 11");
            Gate gate = shop.open(Gate.builder()
                    .inMemoryStore()
                    .toolset(SemanticToolset.builder(url, shop.project).build()));
            assertThat(rows(query(
                            gate,
                            "SELECT t.Album.Artist.Name, count(*) FROM Track t GROUP BY 1 ORDER BY 2 DESC LIMIT 1")))
                    .isEqualTo("[[\"Iron Maiden\",213]]");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgres", "duckdb"})
    void wrensExampleRunsUnchanged(String engine) {
        Path jaffle = Needs.sharedData("wren-jaffle");
        try (Shop shop = new Shop(engine, folder)) {
            shop.execute(
                    "CREATE SCHEMA IF NOT EXISTS public",
                    "CREATE TABLE public.customers AS SELECT 1 AS id, 'Ada' AS name, 'x' AS email",
                    "CREATE TABLE public.raw_orders AS SELECT 7 AS id, 1 AS customer_id, 2.5 AS amount");
            Gate gate = shop.open(Gate.builder()
                    .inMemoryStore()
                    .toolset(SemanticToolset.builder(shop.url, jaffle).build()));
            assertThat(rows(query(gate, "SELECT * FROM customer_orders"))).isEqualTo("[[\"Ada\",7,2.5]]");
            assertThat(rows(call(
                            gate,
                            "query_cube",
                            "{'cube':'order_metrics','measures':['total_revenue'],'dimensions':['customer_id']}")))
                    .isEqualTo("[[1,2.5]]");
            assertThat(call(gate, "recall_queries", "{'question':'revenue'}").text())
                    .contains("SUM(amount)");
            assertThat(call(gate, "fetch_context", "{'question':'revenue'}").text())
                    .contains("recorded in USD");
        }
    }
}
