package dev.tollgate.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.Decision;
import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.Rule;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.gate.GateBuilder;
import dev.tollgate.internal.json.Json;
import dev.tollgate.python.PythonToolset;
import dev.tollgate.sql.SQLToolset;
import dev.tollgate.testkit.Needs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One principal on a filtered database, with the claim acme and later bolt. */
class ChangedClaimsTest {
    private static final Principal ACME = new Principal("agent", Set.of(), Map.of("tenant", "acme"));
    private static final Principal BOLT = new Principal("agent", Set.of(), Map.of("tenant", "bolt"));
    private static final String NOTES = "SELECT note FROM sale";

    private GateBuilder builder;

    @BeforeEach
    void fill(@TempDir Path folder) throws SQLException {
        String url = "jdbc:sqlite:" + folder.resolve("shop.db");
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            statement.execute("CREATE TABLE sale (id INTEGER PRIMARY KEY, tenant TEXT, note TEXT)");
            statement.execute("INSERT INTO sale VALUES (1, 'acme', 'anvils'), (2, 'bolt', 'bolts')");
            statement.execute("CREATE VIEW report AS SELECT * FROM sale");
        }
        builder = Gate.builder()
                .home(folder)
                .inMemoryStore()
                .keepResults()
                .approvalTimes(Duration.ZERO, Duration.ofHours(1))
                .toolset(SQLToolset.builder(url)
                        .allowWrites(true)
                        .rowFilter(
                                "sale",
                                "tenant = :t",
                                Map.of("t", caller -> caller.claims().get("tenant")),
                                "admin")
                        .build());
    }

    private static ToolResult call(Gate gate, Principal caller, String tool, Object... arguments) {
        return gate.call(ToolCall.of(tool, Json.object(arguments)).withPrincipal(caller));
    }

    private static void approve(Gate gate, ToolResult pending) {
        gate.operator()
                .approvals()
                .decide((String) pending.meta().get("dev.tollgate/approval"), new Decision.Approve("ann"));
    }

    @Test
    void approvalForOneTenantDeletesNoRowsOfAnother() {
        try (Gate gate =
                builder.rule(Rule.of(Effect.APPROVAL, "query").when("writes")).build()) {
            approve(gate, call(gate, ACME, "query", "sql", "DELETE FROM sale"));

            assertThat(call(gate, BOLT, "query", "sql", "DELETE FROM sale").error())
                    .contains(ErrorCode.APPROVAL_PENDING);
            assertThat(call(gate, ACME, "query", "sql", "DELETE FROM sale").error())
                    .isEmpty();
            assertThat(call(gate, ACME, "query", "sql", NOTES).text()).doesNotContain("anvils");
            assertThat(call(gate, BOLT, "query", "sql", NOTES).text()).contains("bolts");
        }
    }

    @Test
    void keptRowsAreNotRereadUnderAnotherClaimOrAfterARoleIsLost() {
        try (Gate gate = builder.build()) {
            for (Principal first : new Principal[] {ACME, new Principal("agent", Set.of("admin"), BOLT.claims())}) {
                Object id = call(gate, first, "query", "sql", NOTES).meta().get("dev.tollgate/receipt");

                assertThat(call(gate, BOLT, "read_run_call", "id", id).text()).contains("under other claims");
                assertThat(call(gate, first, "read_run_call", "id", id).text()).contains("anvils");
            }
        }
    }

    @Test
    void scriptsApprovalAndItsVariablesStayWithTheirTenant() {
        Needs.program("bwrap");
        Path python = Path.of("/usr/bin/python3");
        Needs.that(Files.isExecutable(python), python.toString());
        builder.toolset(PythonToolset.builder()
                        .cpython(python)
                        .keepState(true)
                        .tools("query")
                        .build())
                .rule(Rule.of(Effect.APPROVAL, "run_python_code").when("args.python_code.contains('tools.')"));
        String load = "rows = tools.query('" + NOTES + "')";
        try (Gate gate = builder.build()) {
            approve(gate, call(gate, ACME, "run_python_code", "python_code", load));

            assertThat(call(gate, BOLT, "run_python_code", "python_code", load).error())
                    .contains(ErrorCode.APPROVAL_PENDING);
            assertThat(call(gate, ACME, "run_python_code", "python_code", load).error())
                    .isEmpty();
            assertThat(call(gate, BOLT, "run_python_code", "python_code", "rows")
                            .text())
                    .contains("NameError");
            assertThat(call(gate, ACME, "run_python_code", "python_code", "rows")
                            .text())
                    .contains("anvils");
        }
    }

    @Test
    void viewGetsRoundARuleOnTablesButNotOneOnSources() throws Exception {
        builder.rule(Rule.of(Effect.DENY, "query").when("'sale' in tables").because("By name."))
                .rule(Rule.of(Effect.DENY, "query").when("'sale' in sources").because("By source."));
        try (Gate gate = builder.build()) {
            assertThat(call(gate, ACME, "query", "sql", "SELECT * FROM report").text())
                    .contains("By source.");
            assertThat(gate.checks().get("rules").call())
                    .singleElement()
                    .asString()
                    .contains("'sale'", "through report");
        }
    }
}
