package dev.tollgate.gate;

import dev.tollgate.testkit.Needs;

class PooledStoreTest extends PostgresStoreTest {
    @Override
    GateBuilder store(GateBuilder builder) {
        return builder.store(Needs.throughPgBouncer(database.url()) + "&schema=gate");
    }
}
