package dev.tollgate.sql.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.config.DatabaseTarget;
import dev.tollgate.sql.internal.config.SqlConfigDraft;
import dev.tollgate.testkit.ScratchDatabase;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DatabaseLinkTest {
    @ParameterizedTest
    @CsvSource({"postgres, pg_backend_pid()", "mariadb, connection_id()"})
    void aConnectionOnWhichTheDriverBrokeServesNoOtherCall(String engine, String session) {
        try (ScratchDatabase db = ScratchDatabase.on(engine);
                DatabaseLink link =
                        new DatabaseLink(DatabaseTarget.of(new SqlConfigDraft(db.url()).config(), Path.of("")))) {
            List<Long> used = new ArrayList<>();
            for (RuntimeException failure :
                    List.of(ToolException.invalidArguments("ours"), new ArrayIndexOutOfBoundsException())) {
                assertThatThrownBy(() -> link.read(connection -> {
                            used.add(number(connection, session));
                            throw failure;
                        }))
                        .isSameAs(failure);
            }
            assertThat(used.get(1)).isEqualTo(used.get(0));
            assertThat(link.<Long>read(connection -> number(connection, session)))
                    .isNotIn(used);
        }
    }

    private static long number(Connection connection, String call) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("SELECT " + call)) {
            row.next();
            return row.getLong(1);
        }
    }
}
