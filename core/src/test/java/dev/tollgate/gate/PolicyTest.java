package dev.tollgate.gate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.Rule;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.json.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PolicyTest extends GateFixture {
    private static final Rule CEILING =
            Rule.of(Effect.DENY, "pay").when("args.amount > 10000").because("Payments stop at 10,000.");

    @ParameterizedTest
    @CsvSource({
        "10000,false",
        "10000.0,false",
        "'\"10000\"',false",
        "1e4,false",
        "10001,true",
        "10000.5,true",
        "'\"10001\"',true",
        "10000.00000000000001,true",
        "1e400,true",
        "99999999999999999999999,true"
    })
    void amountComparesRightlyHoweverItIsWritten(String amount, boolean denied) {
        ToolResult result = gate(builder -> builder.rule(CEILING)).call(pay(Json.parse(amount)));
        assertThat(result.isError()).isEqualTo(denied);
        assertThat(result.text().contains("Payments stop at 10,000.")).isEqualTo(denied);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"args.amount == 5", "args.amount == 5.0", "args.amount in [4, 5]", "args.amount * 2.0 > 9.5"})
    void everySpellingOfFiveIsTheSameNumber(String condition) {
        Gate gate = gate(builder ->
                builder.denyByDefault().rule(Rule.of(Effect.ALLOW, "pay").when(condition)));
        assertThat(Stream.of(5, 5.0, "5").map(amount -> gate.call(pay(amount)))).noneMatch(ToolResult::isError);
        assertThat(gate.call(pay(1)).error()).contains(ErrorCode.DENIED);
    }

    @Test
    void denyBeatsApprovalWhichBeatsAllowInAnyOrder() {
        Gate gate = gate(builder -> builder.rule(Rule.of(Effect.ALLOW))
                .rule(CEILING)
                .rule(Rule.of(Effect.APPROVAL, "p*").when("args.amount > 100")));
        assertThat(gate.call(pay(5)).isError()).isFalse();
        assertThat(gate.call(pay(500)).error()).contains(ErrorCode.APPROVAL_PENDING);
        assertThat(receipt(gate, gate.call(pay(50_000))))
                .containsEntry("verdict", "deny")
                .containsEntry("rule", "rule 2")
                .containsEntry("outcome", "denied");
    }

    @Test
    void ruleThatCannotBeEvaluatedDenies() {
        Gate gate = gate(builder -> builder.rule(Rule.of(Effect.ALLOW, "pay").when("args.card.kind == 'debit'"))
                .rule(Rule.of(Effect.ALLOW, "echo").when(call -> {
                    throw new IllegalStateException("broken");
                })));
        assertThat(gate.call(pay(1)).text()).contains("\"rule 1\" could not be evaluated");
        assertThat(gate.call(echo("x")).error()).contains(ErrorCode.DENIED);
    }

    @Test
    void rulesSeeThePrincipalTheRunAndTheTables() {
        Gate gate = gate(
                builder -> builder.tool(Tool.builder("query")
                                .argument("sql", "string", "")
                                .tables(arguments -> {
                                    if (arguments.get("sql").equals("?")) {
                                        throw ToolException.invalidArguments("That is not SQL.");
                                    }
                                    return List.of((String) arguments.get("sql"));
                                })
                                .build((arguments, context) -> "rows"))
                        .rule(
                                Rule.of(Effect.DENY, "query")
                                        .when(
                                                "'salary' in tables && !('hr' in principal.roles && principal.claims.level >= 3 && run == 'audit' && tool == 'query')")));
        ToolCall salaries = ToolCall.of("query", Map.of("sql", "salary")).withRun("audit");
        assertThat(gate.call(salaries).error()).contains(ErrorCode.DENIED);
        assertThat(gate.call(salaries.withPrincipal(new Principal("ann", Set.of("hr"), Map.of("level", 3))))
                        .text())
                .isEqualTo("rows");
        assertThat(gate.call("query", Map.of("sql", "?")).text()).isEqualTo("That is not SQL.");
    }

    @Test
    void nullArgumentsCanBeTested() {
        Gate gate = gate(builder -> builder.rule(Rule.of(Effect.DENY, "pay").when("args.card.owner == null")));
        assertThat(gate.call("pay", Json.parseObject("{\"amount\":1,\"card\":{\"owner\":null}}"))
                        .text())
                .startsWith("Policy denies")
                .doesNotContain("evaluated");
        assertThat(gate.call("pay", Json.parseObject("{\"amount\":1,\"card\":{\"owner\":\"a\"}}"))
                        .isError())
                .isFalse();
    }

    @Test
    void mistakesInRulesFailAtStart() {
        assertThatThrownBy(() -> gate(builder -> builder.rule(Rule.of(Effect.DENY, "pey"))))
                .hasMessage("\"pey\" names no tool. Did you mean \"pay\"?");
        assertThatThrownBy(
                        () -> gate(builder -> builder.rule(Rule.of(Effect.DENY).when("arg.x > 1"))))
                .hasMessageContaining("undeclared reference to 'arg'");
        assertThatThrownBy(
                        () -> gate(builder -> builder.rule(Rule.of(Effect.DENY).when("1 + 1"))))
                .hasMessageContaining("must be true or false");
    }

    @Test
    void conditionThatCanNeverMatchFailsAtStart() {
        assertThatThrownBy(() ->
                        gate(builder -> builder.rule(Rule.of(Effect.DENY, "pay").when("has(args.amont)"))))
                .hasMessageContaining("Did you mean \"amount\"?");
        assertThatThrownBy(
                        () -> gate(builder -> builder.rule(Rule.of(Effect.DENY).when("'Invoice' in tables"))))
                .hasMessageContaining("Write 'invoice'.");
        assertThat(gate(builder -> builder.rule(Rule.of(Effect.DENY).when("has(args.amount)")))
                        .call(echo("x"))
                        .isError())
                .isFalse();
    }

    @Test
    void skipExemptsFromTheAllowListButNotFromApproval() {
        Gate gate = gate(builder ->
                builder.denyByDefault().skipPolicy("echo").skipPolicy("pay").approval("pay"));
        assertThat(gate.call(echo("x")).isError()).isFalse();
        assertThat(gate.call(pay(1)).error()).contains(ErrorCode.APPROVAL_PENDING);
        assertThat(gate.call("script", Map.of("tools", List.of())).text()).contains("No rule allows this call.");
    }

    @Test
    void verifyActionGivesTheVerdictAndRunsNothing() {
        Gate gate = gate(builder -> builder.rule(CEILING).approval("pay").verifyActionTool());
        Function<Object, String> ask =
                amount -> gate.call("verify_action", Map.of("tool", "pay", "arguments", Map.of("amount", amount)))
                        .text();
        assertThat(ask.apply(20_000)).contains("\"verdict\":\"deny\"", "Payments stop");
        assertThat(ask.apply(1)).contains("\"verdict\":\"approval\"");
        assertThat(ask.apply("many")).contains("\"error\":\"invalid_arguments\"");
        assertThat(paid).isEmpty();
        assertThat(records(gate).approvals().pending()).isEmpty();
    }

    @Test
    void verifierDecidesAndItsSilenceDenies() throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", http -> {
            String text = (String) Json.asObject(
                            Json.parseObject(new String(http.getRequestBody().readAllBytes(), UTF_8))
                                    .get("args"))
                    .get("text");
            http.sendResponseHeaders(text.equals("500") ? 500 : 200, 0);
            if (!text.equals("stall")) {
                http.getResponseBody()
                        .write(Json.write(Map.of(
                                        "effect",
                                        text,
                                        "reason",
                                        http.getRequestHeaders().getFirst("X-Team")))
                                .getBytes(UTF_8));
                http.close();
            }
        });
        server.start();
        try {
            URI url = URI.create("http://127.0.0.1:" + server.getAddress().getPort());
            Gate gate = gate(builder -> builder.verifier(url, Duration.ofSeconds(30), true, Map.of("X-Team", "red")));
            assertThat(gate.call(echo("allow")).isError()).isFalse();
            assertThat(gate.call(echo("deny")).text()).contains("Policy denies", "red.");
            assertThat(gate.call(echo("approval")).error()).contains(ErrorCode.APPROVAL_PENDING);
            assertThat(Stream.of("500", "maybe")
                            .map(text -> gate.call(echo(text)).text()))
                    .allMatch(text -> text.contains("gave no verdict"));
            for (boolean failClosed : List.of(true, false)) {
                Gate impatient = gate(builder -> builder.verifier(url, Duration.ofMillis(100), failClosed, Map.of()));
                assertThat(impatient.call(echo("stall")).isError()).isEqualTo(failClosed);
            }
        } finally {
            server.stop(0);
        }
    }
}
