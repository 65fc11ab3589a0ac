package example.plain;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.tollgate.ErrorCode;
import dev.tollgate.gate.Gate;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class WarehouseTest {
    @Test
    void teaShipsAtOnceAndCoffeeWaitsForAPerson() {
        try (Gate gate = WarehouseServer.gate().inMemoryStore().approvalTimes(Duration.ZERO, Duration.ofHours(1)).build()) {
            assertEquals("100", gate.call("ship", Map.of("item", "tea", "count", 20)).text());
            assertEquals(Optional.of(ErrorCode.APPROVAL_PENDING), gate.call("ship", Map.of("item", "coffee", "count", 20)).error());
            assertEquals(Optional.of(ErrorCode.DENIED), gate.call("ship", Map.of("item", "tea", "count", -1)).error());
        }
    }

    @Test
    void neitherGraalPyNorDuckDbWasDownloaded() {
        assertFalse(System.getProperty("java.class.path").matches(".*(graalvm|duckdb).*"));
    }
}
