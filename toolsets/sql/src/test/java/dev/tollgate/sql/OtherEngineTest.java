package dev.tollgate.sql;

import static dev.tollgate.sql.Fixture.query;
import static dev.tollgate.sql.Fixture.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ErrorCode;
import dev.tollgate.gate.Gate;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** H2 stands for any driver that Tollgate knows nothing about. */
class OtherEngineTest {
    @Test
    void anUnknownEngineAnswersPlainSqlUnderTheMostCautiousRules(@TempDir Path folder) {
        try (Fixture db = new Fixture("h2", folder)) {
            Gate gate = db.guarded(builder -> builder.maxRows(2));
            assertThat(rows(
                            gate,
                            "SELECT p.name, p.born, o.* FROM pet p JOIN owner o ON o.id = p.owner_id ORDER BY p.id"))
                    .isEqualTo("[[\"Rex\",\"2021-03-04\",1,\"Ann\"],[\"Tom\",\"2017-05-06\",1,\"Ann\"]]");
            assertThat(gate.call("get_schema", Map.of("table_name", "pet")).text())
                    .contains("\"primary_key\":[\"ID\"]", "\"references\":\"OWNER\"");
            assertThat(gate.call("check_query", Map.of("sql", "SELECT nmae FROM pet"))
                            .error())
                    .contains(ErrorCode.TOOL_FAILED);
            Stream.concat(
                            db.cases("refused.sql"),
                            Stream.of(
                                    "SELECT 'dir\\'",
                                    "SELECT $$a$$",
                                    "SELECT q'[a]'",
                                    "SELECT 1 // 2",
                                    "SELECT file_read('none')",
                                    "SELECT * FROM OLD TABLE (DELETE FROM pet)",
                                    "WITH hidden AS (SELECT 1) SELECT * FROM hidden"))
                    .forEach(sql -> GuardContract.assertRefused(query(gate, sql)));
        }
    }
}
