package dev.tollgate.gate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.Budget;
import dev.tollgate.ErrorCode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SqliteStoreTest extends StoreContract {
    @Override
    GateBuilder store(GateBuilder builder) {
        return builder.home(home.resolve("a home?#%"));
    }

    @Test
    void homeIsForItsOwnerAlone() throws IOException {
        gate(builder -> builder).call(echo("x"));
        Path folder = home.resolve("a home?#%");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder)))
                .isEqualTo("rwx------");
        try (Stream<Path> files = Files.list(folder)) {
            assertThat(files)
                    .hasSizeGreaterThan(1)
                    .allSatisfy(file -> assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                            .isEqualTo("rw-------"));
        }
    }

    @Test
    void lockedStoreRefusesCallsUntilItIsFree() throws SQLException {
        Gate gate = gate(builder -> builder.withoutReceipts().budget("pay", Budget.of(5)));
        gate.call(echo("x"));
        try (Connection other = DriverManager.getConnection(
                        "jdbc:sqlite:" + home.resolve("a home?#%/store.db").toUri());
                Statement statement = other.createStatement()) {
            statement.execute("BEGIN IMMEDIATE");
            assertThat(gate.call(pay(1)).error()).contains(ErrorCode.STORE_UNAVAILABLE);
        }
        assertThat(paid).isEmpty();
        assertThat(gate.call(pay(1)).isError()).isFalse();
    }

    @Test
    void corruptStoreIsLeftAsItIs() throws IOException {
        Path file = Files.createDirectory(home.resolve("a home?#%")).resolve("store.db");
        Files.writeString(file, "not a database ".repeat(100));
        assertThat(gate(builder -> builder).call(pay(1)).error()).contains(ErrorCode.STORE_UNAVAILABLE);
        assertThat(file).hasContent("not a database ".repeat(100));
    }
}
