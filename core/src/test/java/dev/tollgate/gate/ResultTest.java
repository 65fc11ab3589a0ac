package dev.tollgate.gate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ByteSize;
import dev.tollgate.CallChannel;
import dev.tollgate.Content;
import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Interceptor;
import dev.tollgate.LogLevel;
import dev.tollgate.Rule;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import java.net.URLEncoder;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class ResultTest extends GateFixture {
    @Test
    void resultOverTheCapIsRefusedByItsBytes() {
        Gate gate = gate(builder -> builder.maxResult("echo", new ByteSize(6)));
        assertThat(gate.call(echo("亀亀")).isError()).isFalse();
        assertThat(gate.call(echo("亀亀a")).text()).contains("7 bytes is over the limit of 6B");
    }

    @Test
    void failedConditionWithholdsTheResult() {
        Gate gate = gate(builder -> builder.ensure("pay", "result.paid < 100 && result.paid == args.amount", "Too much")
                .ensure("echo", "result.missing", ""));
        assertThat(gate.call(pay(5)).isError()).isFalse();
        assertThat(gate.call(pay(777)).text())
                .isEqualTo("pay ran, but its result is withheld. Too much. Tell the user.");
        assertThat(gate.call(echo("private")).text())
                .contains("could not be evaluated")
                .doesNotContain("private");
    }

    @Test
    void secretAppearsInNoResultLogMessageOrReceipt() {
        String secret = "p@ss \"word\"/é";
        List<String> heard = new ArrayList<>();
        Gate gate = gate(builder -> builder.secret(secret)
                .secret("123456")
                .cite("echo")
                .tool(Tool.builder("leaky").build((arguments, context) -> {
                    context.log(LogLevel.INFO, "using " + secret);
                    throw new SQLException("cannot reach x?password=" + URLEncoder.encode(secret, UTF_8));
                }))
                .tool(Tool.builder("escaped")
                        .build((arguments, context) -> ToolResult.json("[\"p@ss \\\"word\\\"\\/\\u00e9\"]"))));
        assertThat(gate.call(echo("a " + secret)).text()).isEqualTo("a [secret]");
        assertThat(gate.call(pay(123456)).value()).isEqualTo(Map.of("paid", "[secret]"));
        assertThat(gate.call("escaped", Map.of()).value()).isEqualTo(List.of("[secret]"));
        assertThat(gate.call(ToolCall.of("leaky", Map.of()), new CallChannel() {
                            @Override
                            public void log(LogLevel level, String message) {
                                heard.add(message);
                            }
                        })
                        .text())
                .contains("password=[secret]");
        assertThat(heard).containsExactly("using [secret]");
        assertThat(export(gate)
                        + gate.call("check_citations", Map.of("text", "[REF|d_1]"))
                                .text())
                .doesNotContain("p@ss", ":123456");
    }

    @Test
    void interceptorsNestInOrder() {
        Function<String, Interceptor> marking = mark -> (call, next) -> next.proceed(
                        call.withArguments(Map.of("text", call.arguments().get("text") + mark)))
                .withNote(mark);
        ToolResult result = gate(builder ->
                        builder.interceptor(marking.apply("1")).interceptor(marking.apply("2")))
                .call(echo("x"));
        assertThat(result.blocks()).extracting(Content::payload).containsExactly("x12", "2\n1");
    }

    @Test
    void interceptorCannotSlipArgumentsPastPolicy() {
        Gate gate = gate(builder -> builder.rule(Rule.of(Effect.DENY, "pay").when("args.amount == 20"))
                .rule(Rule.of(Effect.APPROVAL, "pay").when("args.amount == 30"))
                .interceptor((call, next) -> next.proceed(
                        call.withArguments(Map.of("amount", call.arguments().get("amount") + "0")))));
        assertThat(gate.call(pay(2)).error()).contains(ErrorCode.DENIED);
        assertThat(gate.call(pay(3)).error()).contains(ErrorCode.APPROVAL_PENDING);
        assertThat(paid).isEmpty();
    }

    @Test
    void interceptorCannotChangeTheCallerOrRunTheToolTwice() {
        assertThat(gate(builder -> builder.interceptor((call, next) -> next.proceed(by("root", call))))
                        .call(pay(1))
                        .error())
                .contains(ErrorCode.INTERNAL);
        gate(builder -> builder.interceptor((call, next) ->
                        next.proceed(call).withNote(next.proceed(call).text())))
                .call(pay(1));
        assertThat(paid).hasSize(1);
    }
}
