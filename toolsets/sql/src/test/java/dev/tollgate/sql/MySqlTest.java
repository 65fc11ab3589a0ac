package dev.tollgate.sql;

import static dev.tollgate.sql.Fixture.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.gate.Gate;
import dev.tollgate.testkit.Needs;
import org.junit.jupiter.api.Test;

/** MySQL itself must pass all that MariaDB does. */
class MySqlTest extends MariaDbTest {
    @Override
    String engine() {
        return "mysql";
    }

    @Test
    void aVectorIsReadAsItsBytes() {
        Needs.that(!db.read("SELECT version()").get(0).startsWith("8."), "MySQL 9");
        db.execute("CREATE TABLE doc (v VECTOR(2))", "INSERT INTO doc VALUES (to_vector('[1, 2.5]')), (NULL)");
        Gate gate = db.open(builder -> builder);
        assertThat(rows(gate, "SELECT v, vector_to_string(v), vector_dim(v) FROM doc"))
                .isEqualTo("[[\"\\\\x0000803f00002040\",\"[1.00000e+00,2.50000e+00]\",2],[null,null,null]]");
        assertThat(rows(gate, "SELECT 7")).isEqualTo("[[7]]");
    }
}
