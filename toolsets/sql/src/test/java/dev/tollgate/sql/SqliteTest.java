package dev.tollgate.sql;

import static dev.tollgate.sql.Fixture.query;
import static dev.tollgate.sql.Fixture.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ErrorCode;
import dev.tollgate.gate.Gate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SqliteTest extends EngineContract {
    @Override
    String engine() {
        return "sqlite";
    }

    @Override
    String longValue() {
        return "SELECT printf('%.3000000c', 'z')";
    }

    @Test
    void anIdleServerLeavesTheFileFreeForWriting() {
        Gate gate = db.open(builder -> builder.maxRows(1));
        assertThat(rows(gate, "SELECT id FROM pet LIMIT 100")).isEqualTo("[[1]]");
        db.execute("BEGIN EXCLUSIVE", "CREATE TABLE later AS SELECT 7 AS n", "COMMIT");
        assertThat(rows(gate, "SELECT n FROM later")).isEqualTo("[[7]]");
    }

    @Test
    void aMissingFileIsNeverCreatedAndAReplacedOneIsReadAfresh(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("zoo #1.db");
        Gate gate =
                db.serve(SQLToolset.builder("sqlite:" + file).allowWrites(true).build());
        assertThat(query(gate, "SELECT 1").error()).contains(ErrorCode.UNAVAILABLE);
        assertThat(file).doesNotExist();
        Files.createFile(file);
        assertRefused(query(gate, "SELECT * FROM pet"));
        Files.move(
                Files.copy(Path.of(db.url.substring("jdbc:sqlite:".length())), folder.resolve("new")),
                file,
                StandardCopyOption.REPLACE_EXISTING);
        assertThat(rows(gate, "SELECT count(*) FROM pet")).isEqualTo("[[3]]");
    }
}
