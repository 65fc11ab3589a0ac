package dev.tollgate.semantic;

import static dev.tollgate.semantic.Shop.answer;
import static dev.tollgate.semantic.Shop.call;
import static dev.tollgate.semantic.Shop.query;
import static dev.tollgate.semantic.Shop.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.gate.Gate;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RealProjectsTest {
    @ParameterizedTest
    @ValueSource(strings = {"postgres", "duckdb"})
    void aProjectFromDbtIsReadAndItsEnumIsFilteredAsText(String engine, @TempDir Path folder) {
        try (Shop shop = new Shop(engine, folder)) {
            shop.execute(
                    "CREATE TYPE state AS ENUM ('paid', 'unpaid', 'void')",
                    "CREATE TABLE bill (id int, state state, pin text)",
                    "INSERT INTO bill VALUES (10, 'paid', 'a'), (21, 'unpaid', 'b'), (12, 'void', 'c')");
            shop.write("wren_project.yml", "name: bills\ndbt: {project_dir: ../dbt, profile: bills, target: dev}");
            shop.write("models/bills/metadata.yml", """
                    name: bills
                    table_reference: {table: bill}
                    columns:
                      - {name: id, type: INTEGER, is_hidden: 0, not_null: 1}
                      - {name: state, type: VARCHAR}
                      - {name: pin, type: VARCHAR, is_hidden: 1}
                    """);
            shop.write("cubes/billing/metadata.yml", """
                    name: billing
                    base_object: bills
                    measures: [{name: n, expression: count(*)}]
                    dimensions: [{name: state, expression: state}, {name: id, expression: id, type: INTEGER}]
                    """);
            Gate gate = shop.open();
            assertThat(answer(query(gate, "SELECT * FROM bills"))).containsEntry("columns", List.of("id", "state"));
            for (String filter : List.of(
                    "'state','operator':'contains','value':'paid'", "'id','operator':'starts_with','value':'1'")) {
                assertThat(rows(call(
                                gate,
                                "query_cube",
                                "{'cube':'billing','measures':['n'],'filters':[{'name':" + filter + "}]}")))
                        .isEqualTo("[[2]]");
            }
        }
    }
}
