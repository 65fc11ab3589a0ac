package dev.tollgate.sql;

import static dev.tollgate.sql.Fixture.answer;
import static dev.tollgate.sql.Fixture.query;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.Tool;
import dev.tollgate.gate.Gate;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PasswordTest {
    @ParameterizedTest
    @ValueSource(strings = {"admin", "pw", "1234", "admin_2024"})
    void aPasswordLeavesDataAloneAndIsInNoMessageOrReceipt(String password, @TempDir Path folder) throws SQLException {
        String role = "role_" + UUID.randomUUID().toString().substring(0, 8);
        try (Fixture db = new Fixture("postgres", folder)) {
            db.execute(
                    "CREATE ROLE " + role + " LOGIN PASSWORD '" + password + "'",
                    "CREATE TABLE staff AS SELECT '# of pets' AS \"#_name\", 1234 AS n".replace("#", password),
                    "GRANT SELECT ON staff TO " + role);
            Tool relay = Tool.builder("relay")
                    .description("Prints a query's answer.")
                    .build((arguments, call) ->
                            call.callTool("query", Map.of("sql", "TABLE staff")).text());
            Tool echo = Tool.builder("echo")
                    .description("Gives its text back.")
                    .argument("text", "string", "Any.")
                    .build((arguments, call) -> arguments.get("text"));
            Path store = folder.resolve("store");
            try (Gate gate = Gate.builder()
                    .home(store)
                    .tool(relay)
                    .tool(echo)
                    .toolset(SQLToolset.builder(db.url.replaceFirst("\\?.*", ""))
                            .user(role)
                            .password(password)
                            .build())
                    .build()) {
                assertThat(answer(query(gate, "TABLE staff")))
                        .containsEntry("columns", List.of(password + "_name", "n"))
                        .containsEntry("rows", List.of(List.of(password + " of pets", 1234L)));
                assertThat(gate.call("get_schema", Map.of("table_name", "staff"))
                                .text())
                        .contains(password + "_name");
                assertThat(gate.call("relay", Map.of()).text()).contains(password + " of pets");
                assertThat(query(gate, "SELECT 'is " + password + "'::int").text())
                        .contains("is [secret]");
                assertThat(gate.call("echo", Map.of("text", "postgres://me:#@db password=#".replace("#", password)))
                                .text())
                        .isEqualTo("postgres://me:[secret]@db password=[secret]");
                assertThat(gate.call("echo", Map.of("text", "the " + password)).text())
                        .isEqualTo(password.contains("_") ? "the [secret]" : "the " + password);
                try (Connection records = DriverManager.getConnection("jdbc:sqlite:" + store.resolve("store.db"));
                        ResultSet receipts = records.createStatement()
                                .executeQuery("SELECT group_concat(receipt) FROM tollgate_receipt")) {
                    assertThat(receipts.next()).isTrue();
                    assertThat(receipts.getString(1))
                            .contains("is [secret]", "the [secret]")
                            .doesNotContain(" " + password, ":" + password + "@");
                }
            } finally {
                db.execute("DROP OWNED BY " + role, "DROP ROLE " + role);
            }
        }
    }
}
