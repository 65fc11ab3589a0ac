package dev.tollgate.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.internal.config.DatabaseTarget;
import dev.tollgate.sql.internal.database.Database;
import dev.tollgate.sql.internal.statement.SqlRequest;
import dev.tollgate.sql.internal.statement.TableReference.Binding;
import dev.tollgate.testkit.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real analysts' queries, from Defog's sql-eval (Apache-2.0), against each engine's own catalog and functions. */
class AnalystQueriesTest {
    @ParameterizedTest
    @CsvSource({"postgres, postgres", "mysql, mariadb", "mysql, mysql", "sqlite, sqlite"})
    void noneIsRefused(String dialect, String engine, @TempDir Path folder) throws IOException {
        List<Map<String, Object>> lines =
                Files.readAllLines(Needs.sharedData("sql-eval").resolve("queries.jsonl")).stream()
                        .map(Json::parseObject)
                        .filter(line -> line.get("dialect").equals(dialect))
                        .toList();
        List<String> refused = new ArrayList<>();
        try (Fixture db = new Fixture(engine, folder);
                Database database = new Database(
                        DatabaseTarget.of(Fixture.config(db.url, null, null, null), folder), "list_tables")) {
            // A schema in MySQL is a database of the whole server, so the scratch one stands in for each.
            String scratch =
                    dialect.equals("mysql") ? db.read("SELECT database()").get(0) + "." : "$0";
            List<String> queries = lines.stream()
                    .map(line -> Json.string(line, "sql").replaceAll("\\b" + line.get("database") + "\\.", scratch))
                    .toList();
            if (engine.equals("postgres")) {
                db.execute("DROP FUNCTION initcap(int)");
            }
            // The data set has no schemas, and the guard needs only the names of the tables.
            Set<String> tables = new TreeSet<>();
            for (String sql : queries) {
                try {
                    SqlRequest request = database.read(sql, Set.of());
                    database.model(request).references().stream()
                            .filter(table -> table.binding() == Binding.TABLE)
                            .forEach(table -> tables.add(request.body().source(table.first(), table.last())));
                } catch (ToolException e) {
                    // Counted below.
                }
            }
            tables.remove("dual");
            for (String table : tables) {
                if (table.contains(".") && engine.equals("postgres")) {
                    db.execute("CREATE SCHEMA IF NOT EXISTS " + table.substring(0, table.indexOf('.')));
                }
                db.execute("CREATE TABLE IF NOT EXISTS " + table + " (n int)");
            }
            for (String sql : queries) {
                try {
                    assertThat(database.prepare(database.read(sql, Set.of()), false, null)
                                    .writes())
                            .isFalse();
                } catch (ToolException e) {
                    refused.add("\n" + e.getMessage() + " IN " + sql);
                }
            }
        }
        assertThat(lines).hasSize(210);
        assertThat(refused).isEmpty();
    }
}
