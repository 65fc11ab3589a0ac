package dev.tollgate.gate;

import dev.tollgate.testkit.ScratchDatabase;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

class PostgresStoreTest extends StoreContract {
    ScratchDatabase database;

    @BeforeEach
    void createDatabase() {
        database = ScratchDatabase.postgres();
    }

    @AfterEach
    void dropDatabase() {
        closeGates();
        if (database != null) {
            database.close();
        }
    }

    @Override
    GateBuilder store(GateBuilder builder) {
        return builder.store(database.url());
    }
}
