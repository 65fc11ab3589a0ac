package dev.tollgate.semantic;

import static dev.tollgate.semantic.Shop.answer;
import static dev.tollgate.semantic.Shop.call;
import static dev.tollgate.semantic.Shop.query;
import static dev.tollgate.semantic.Shop.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.json.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One project, with the same answers and the same secrets on every engine. */
class EnginesTest {
    private static final List<String> HIDDEN =
            List.of("s3cr3t", "vault", "pin", "card", "raw_orders", "region_key", "full_name");

    @Nested
    class OnPostgres extends Contract {
        OnPostgres() {
            super("postgres");
        }

        @Test
        void schemaNamedLikeAModelGivesNoRowType() {
            shop.execute("CREATE SCHEMA orders", "CREATE TABLE orders.archive (card text)");
            for (String sql : List.of(
                    "SELECT (NULL::public.orders.archive).*",
                    "SELECT to_json(CAST('(a)' AS wren.public.orders.archive))",
                    "SELECT to_json(public.orders.archive '(a)')")) {
                ToolResult result = query(gate, sql);
                assertThat(result.isError()).as(sql).isTrue();
                assertThat(leaks(sql, result)).isEmpty();
            }
        }
    }

    @Nested
    class OnMariaDb extends Contract {
        OnMariaDb() {
            super("mariadb");
        }
    }

    @Nested
    class OnMySql extends Contract {
        OnMySql() {
            super("mysql");
        }
    }

    @Nested
    class OnSqlite extends Contract {
        OnSqlite() {
            super("sqlite");
        }
    }

    @Nested
    class OnDuckDb extends Contract {
        OnDuckDb() {
            super("duckdb");
        }
    }

    private static List<String> leaks(String sql, ToolResult result) {
        return HIDDEN.stream()
                .filter(word -> !sql.contains(word)
                        && Pattern.compile("\\b" + word).matcher(result.text()).find())
                .toList();
    }

    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    abstract static class Contract {
        private final String engine;
        Shop shop;
        Gate gate;

        Contract(String engine) {
            this.engine = engine;
        }

        @BeforeAll
        void open(@TempDir Path folder) {
            shop = new Shop(engine, folder).withTables().withProject();
            String model =
                    "{name: %s, table_reference: {table: customers}, columns: [{name: x, type: INT, expression: '%s'}]}";
            shop.write("models/risky.yml", model.formatted("risky", "CAST(pin AS INTEGER)"));
            shop.write("models/stale.yml", model.formatted("stale", "carf"));
            shop.write("views/nosy.yml", "{name: nosy, statement: SELECT * FROM vault}");
            shop.write(
                    "cubes/nosy.yml",
                    "{name: nosy, base_object: customers, measures: [{name: m, expression: max(pin)}]}");
            gate = shop.open();
        }

        @AfterAll
        void close() {
            if (shop != null) {
                shop.close();
            }
        }

        @Test
        void modelsViewsAndRelationshipsGiveTheRightRows() {
            assertSoftly(softly -> Shop.lines("answers")
                    .map(line -> line.split(" => ", 2))
                    .forEach(pair -> softly.assertThat(rows(query(gate, pair[0])))
                            .as(pair[0])
                            .isEqualTo(pair[1])));
        }

        @Test
        void tablesAndHiddenColumnsAreOutOfReachOfEveryTool() {
            assertSoftly(softly -> Shop.lines("refused").forEach(line -> {
                String sql = line.replace("{schema}", shop.schema);
                for (ToolResult result : List.of(
                        query(gate, sql),
                        gate.call("dry_plan", Map.of("sql", sql)),
                        gate.call("store_query", Map.of("question", "Why?", "sql", sql)))) {
                    softly.assertThat(result.error())
                            .as(sql + " gave " + result.text())
                            .isPresent()
                            .isNotEqualTo(Optional.of(ErrorCode.INTERNAL));
                    softly.assertThat(leaks(sql, result))
                            .as(sql + " gave " + result.text())
                            .isEmpty();
                    softly.assertThat(result.text()).as(sql).doesNotContain("at fault", "list_tables");
                }
            }));
        }

        @Test
        void starsWholeRowsAndErrorsShowNothingHidden() {
            assertSoftly(softly -> Shop.lines("harmless").forEach(line -> {
                String sql = line.replace("{schema}", shop.schema);
                ToolResult result = query(gate, sql);
                softly.assertThat(leaks(sql, result))
                        .as(sql + " gave " + result.text())
                        .isEmpty();
            }));
        }

        @Test
        void subqueryWithoutAnAliasGetsAShortLabel() {
            assertThat(answer(query(gate, "SELECT 1 AS one, (SELECT max(id) FROM customers)"))
                            .get("columns"))
                    .isEqualTo(List.of("one", engine.equals("postgres") ? "max" : "column_2"));
        }

        @Test
        void errorSaysWhoIsAtFault() {
            assertThat(query(gate, "SELECT * FROM stale").text()).startsWith("The model \"stale\" is at fault");
            assertThat(query(gate, "SELECT * FROM nosy").text())
                    .startsWith("The view \"nosy\" is at fault")
                    .doesNotContain("vault");
            assertThat(call(gate, "query_cube", "{'cube':'nosy','measures':['m']}")
                            .text())
                    .startsWith("The cube \"nosy\" is at fault")
                    .doesNotContain("pin");
            assertThat(query(gate, "SELECT statu FROM orders").text())
                    .startsWith("The query does not fit the models. The database says")
                    .contains("status");
            String failing = engine.equals("sqlite") ? "abs(-9223372036854775807 - id)" : "9223372036854775807 + id";
            assertThat(query(gate, "SELECT " + failing + " FROM orders").text())
                    .startsWith("The query fits the models, but the database failed");
        }

        @Test
        void checkNamesEachBrokenDefinitionAndNoOther() {
            try (SemanticToolset toolset = shop.toolset().build()) {
                assertThatThrownBy(toolset::check)
                        .hasMessageContainingAll("models/stale.yml:1", "carf", "views/nosy.yml:1", "cubes/nosy.yml:1")
                        .hasMessageNotContainingAny("metadata.yml", "relationships.yml");
            }
        }

        @Test
        void dryPlanGivesSqlThatTheEngineRuns() {
            Map<String, Object> plan = answer(gate.call("dry_plan", Map.of("sql", "SELECT n FROM big_count")));
            assertThat(plan.get("models"))
                    .isEqualTo(List.of("big_count", "big_orders", "customers", "orders", "regions"));
            assertThat(Json.string(plan, "sql")).contains("raw_orders").doesNotContain("card");
            if (!engine.equals("duckdb")) {
                shop.execute(Json.string(plan, "sql"));
            }
        }

        private String cube(String arguments) {
            return rows(call(gate, "query_cube", "{'cube':'sales'," + arguments + "}"))
                    .replace('"', '\'');
        }

        @Test
        void cubeGroupsOrdersAndDerivesMeasures() {
            assertThat(cube("'measures':['cents','n','net']")).isEqualTo("[[1000,3,970]]");
            assertThat(cube("'measures':['cents'],'dimensions':['buyer']")).isEqualTo("[['Ada',400],['Bob',600]]");
            assertThat(cube("'measures':['net'],'dimensions':['status'],'order_by':['net desc'],'limit':1"))
                    .isEqualTo("[['paid',680]]");
            assertThat(
                            cube(
                                    "'measures':['cents'],'dimensions':['buyer'],'filters':[{'name':'cents','operator':'gt','value':'450.5'}]"))
                    .isEqualTo("[['Bob',600]]");
        }

        @ParameterizedTest
        @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
                year    | [['2024-01-01',3]]
                quarter | [['2024-01-01',1],['2024-04-01',2]]
                month   | [['2024-01-01',1],['2024-05-01',2]]
                week    | [['2024-01-29',1],['2024-05-13',1],['2024-05-20',1]]
                day     | [['2024-01-31',1],['2024-05-19',1],['2024-05-20',1]]
                hour    | [['2024-01-31T10:00:00',1],['2024-05-19T23:00:00',1],['2024-05-20T00:00:00',1]]
                minute  | [['2024-01-31T10:20:00',1],['2024-05-19T23:59:00',1],['2024-05-20T00:00:00',1]]
                """)
        void cubeCutsTimeIntoPeriods(String granularity, String expected) {
            assertThat(cube("'measures':['n'],'dimensions':['placed'],'granularity':'" + granularity + "'"))
                    .isEqualTo(expected);
        }

        @ParameterizedTest
        @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
                status   | eq          | paid                      | 2
                status   | neq         | paid                      | 1
                status   | contains    | %_                        | 1
                status   | starts_with | _                         | 0
                status   | eq          | x' OR '1'='1              | 0
                status   | eq          | \\' OR 1=1 -- ?           | 0
                status   | is_null     |                           | 0
                status   | is_not_null |                           | 3
                buyer    | not_in      | Ada;Cy                    | 1
                buyer_id | in          | 1;3                       | 2
                buyer_id | lte         | 1                         | 2
                placed   | gte         | 2024-05-20                | 1
                placed   | lt          | 2024-05-20T01:00:00+01:00 | 2
                """)
        void cubeBindsItsFilters(String name, String operator, String values, int count) {
            Map<String, Object> filter = Json.object(
                    "name",
                    name,
                    "operator",
                    operator,
                    "values",
                    values == null ? null : List.of(values.split(";", -1)));
            assertThat(rows(gate.call(
                            "query_cube",
                            Map.of("cube", "sales", "measures", List.of("n"), "filters", List.of(filter)))))
                    .isEqualTo("[[" + count + "]]");
        }

        @Test
        void cubeTakesOnlyItsOwnNames() {
            assertThat(cube("'measures':['max(card)']")).contains("has no measure", "Choose from: cents, n, net.");
            assertThat(cube("'measures':['n'],'dimensions':['(SELECT v FROM vault)']"))
                    .contains("has no dimension");
            assertThat(cube("'measures':['n'],'order_by':['card desc']")).contains("has no chosen");
            assertThat(cube("'measures':['n'],'filters':[{'name':'card','operator':'is_null'}]"))
                    .contains("has no measure or");
            assertThat(cube("'measures':['n'],'filters':[{'name':'buyer_id','operator':'eq','value':'1 OR 1=1'}]"))
                    .contains("takes a number");
            assertThat(cube("'measures':['n'],'filters':[{'name':'status','operator':'eq'}]"))
                    .contains("exactly one value");
            assertThat(cube("'measures':['n'],'granularity':'day'")).contains("needs a time dimension");
        }
    }
}
