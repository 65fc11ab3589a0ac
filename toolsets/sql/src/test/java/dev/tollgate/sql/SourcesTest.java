package dev.tollgate.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.Effect;
import dev.tollgate.Rule;
import dev.tollgate.gate.Gate;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A rule on {@code sources} holds for the schema as it is when the statement runs. */
class SourcesTest {
    @ParameterizedTest
    @ValueSource(strings = {"postgres", "mariadb", "mysql", "sqlite"})
    void aReplacedViewCannotGetRoundARule(String engine, @TempDir Path folder) {
        try (TenantShop shop = new TenantShop(engine, folder)) {
            shop.db.execute("CREATE VIEW report AS SELECT name AS word FROM pet");
            try (Gate gate = Gate.builder()
                    .inMemoryStore()
                    .toolset(SQLToolset.builder(shop.db.url).build())
                    .rule(Rule.of(Effect.DENY, "query")
                            .when("'sale' in sources")
                            .because("Not the sales."))
                    .build()) {
                Fixture.answer(TenantShop.ask(gate, TenantShop.ACME, "SELECT * FROM report"));
                shop.db.execute("DROP VIEW report", "CREATE VIEW report AS SELECT card AS word FROM sale");
                assertThat(TenantShop.ask(gate, TenantShop.ACME, "SELECT * FROM report")
                                .text())
                        .containsAnyOf("Send it again.", "Not the sales.")
                        .doesNotContain("s3cr3t");
                assertThat(TenantShop.ask(gate, TenantShop.ACME, "SELECT * FROM report")
                                .text())
                        .contains("Not the sales.");
            }
        }
    }
}
