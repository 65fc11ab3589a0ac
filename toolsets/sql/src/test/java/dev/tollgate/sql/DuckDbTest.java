package dev.tollgate.sql;

import static dev.tollgate.sql.Fixture.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.gate.Gate;
import dev.tollgate.testkit.Eventually;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;

class DuckDbTest extends EngineContract {
    @Override
    String engine() {
        return "duckdb";
    }

    @Override
    String hugeJoin() {
        return " FROM range(100000000) a (id), range(100000) b (id)";
    }

    @Test
    void anIdleServerLetsAnotherProgramWrite() throws Exception {
        Gate gate = db.serve(
                SQLToolset.builder(db.url.substring("jdbc:duckdb:".length())).build());
        assertThat(rows(gate, "SELECT count(*) FROM pet")).isEqualTo("[[3]]");
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        ProcessBuilder writer = new ProcessBuilder(
                        java, "-cp", System.getProperty("java.class.path"), OtherProgram.class.getName(), db.url)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD);
        Eventually.holds("the other program writes", () -> writer.start().waitFor() == 0);
        assertThat(rows(gate, "SELECT n FROM later")).isEqualTo("[[7]]");
    }

    static final class OtherProgram {
        public static void main(String[] arguments) throws SQLException {
            try (Connection connection = DriverManager.getConnection(arguments[0])) {
                connection.createStatement().execute("CREATE TABLE later AS SELECT 7 AS n");
            }
        }
    }
}
