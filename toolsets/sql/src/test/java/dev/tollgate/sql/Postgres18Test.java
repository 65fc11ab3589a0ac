package dev.tollgate.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.sql.Twin.Outcome;
import dev.tollgate.sql.internal.database.Database;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** pgvector, and the forms that PostgreSQL 16 to 18 added. Each statement is one that the engine itself answers. */
class Postgres18Test {
    @Test
    void newFormsAreAnsweredAsWithoutTheGuardAndReachNothingHidden(@TempDir Path folder) {
        List<String> failures = new ArrayList<>();
        try (Twin db = new Twin("pgvector", folder, Fixture.lines("postgres18.sql", "tables"))) {
            Database database = db.open(db.url, List.of("doc", "box"), List.of("doc.secret"));
            assertThat(db.guarded(database, "SELECT * FROM doc WHERE id = 1").rows())
                    .containsExactly("[1,\"[1,0,0.1]\",\"[1,0,0.5]\",\"{1:1}/3\",\"100\"]");
            for (String part : List.of("answered", "refused")) {
                for (String sql : Fixture.lines("postgres18.sql", part).toList()) {
                    Outcome guarded = db.guarded(database, sql);
                    Outcome plain = db.unguarded(database, sql);
                    if (!plain.isAnswer()) {
                        failures.add("\n" + sql + "\n    is not valid: " + plain.text());
                    } else if (part.equals("refused")
                            ? !guarded.isRefusal()
                            : !guarded.rows().equals(plain.rows())) {
                        failures.add("\n" + sql + "\n    " + guarded.text());
                    }
                }
            }
        }
        assertThat(failures).isEmpty();
    }
}
