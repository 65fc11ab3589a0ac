package dev.tollgate.gate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.Budget;
import dev.tollgate.CallChannel;
import dev.tollgate.Decision;
import dev.tollgate.Effect;
import dev.tollgate.ErrorCode;
import dev.tollgate.Label;
import dev.tollgate.PreparedCall;
import dev.tollgate.Principal;
import dev.tollgate.Recovery;
import dev.tollgate.Rule;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolContext;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.WritePreview;
import dev.tollgate.testkit.Eventually;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PreparedCallTest extends GateFixture {
    private static final Rule NO_PAY =
            Rule.of(Effect.DENY, "db").when("'pay' in sources").because("Not pay.");

    private final AtomicInteger preparations = new AtomicInteger();
    private final AtomicInteger askedForSources = new AtomicInteger();
    private final Map<String, List<String>> schema = new ConcurrentHashMap<>(
            Map.of("pay", List.of("pay"), "item", List.of("item"), "report", List.of("report", "pay")));

    /** A plug-in's tool, whose statements are a verb and a table. Its answer names the preparation that ran. */
    private final Tool db = Tool.builder("db")
            .argument("statement", "string", "")
            .knownTables(() -> schema)
            .returnsStoredData(true)
            .callerValues(caller -> caller.claims())
            .buildPrepared(call -> new Statement((String) call.arguments().get("statement")));

    private final class Statement implements PreparedCall {
        private final int number = preparations.incrementAndGet();
        private final String text;
        private final String table;
        private final List<String> sources;

        Statement(String text) {
            this.text = text;
            this.table = text.substring(text.indexOf(' ') + 1);
            this.sources = schema.get(table);
            if (sources == null) {
                throw ToolException.invalidArguments("There is no table " + table + ".");
            }
        }

        @Override
        public Object run(ToolContext context) {
            return text + " by " + number;
        }

        @Override
        public List<String> tables() {
            return List.of(table);
        }

        @Override
        public List<String> sources() {
            askedForSources.incrementAndGet();
            return sources;
        }

        @Override
        public boolean writes() {
            return text.startsWith("delete");
        }

        @Override
        public Optional<WritePreview> preview() {
            return Optional.of(new WritePreview(
                    text,
                    "statement",
                    tables(),
                    new WritePreview.Size("delete", 3, WritePreview.Certainty.COUNTED),
                    WritePreview.Where.MISSING,
                    List.of(),
                    WritePreview.Sample.NONE));
        }
    }

    enum Wrapping {
        NONE(tool -> tool),
        PREPARER(tool -> tool.toBuilder().buildPrepared(tool::prepare)),
        HANDLER(tool ->
                tool.toBuilder().build((arguments, context) -> tool.handler().handle(arguments, context))),
        NEW_BUILDER(tool -> Tool.builder("db").inputSchema(tool.inputSchema()).build(tool.handler())),
        NEW_BUILDER_WITH_TABLES(tool -> Tool.builder("db")
                .inputSchema(tool.inputSchema())
                .tables(tool::tables)
                .build(tool.handler()));

        @SuppressWarnings("ImmutableEnumChecker")
        final UnaryOperator<Tool> wrap;

        Wrapping(UnaryOperator<Tool> wrap) {
            this.wrap = wrap;
        }
    }

    private static ToolCall statement(String text) {
        return ToolCall.of("db", Map.of("statement", text));
    }

    @ParameterizedTest
    @EnumSource
    void plugInAndItsWrappersGetPreviewsWritesAndLabels(Wrapping wrapping) {
        Tool tool = wrapping.wrap.apply(db);
        Gate gate = gate(builder -> builder.tool(tool)
                .label(Label.named("private").onTables("pay"))
                .rule(Rule.of(Effect.APPROVAL, "db").when("writes && tables == ['item']")));

        assertThat(receipt(gate, gate.call(statement("read item"))))
                .containsEntry("outcome", "ok")
                .doesNotContainKey("labels");
        assertThat(receipt(gate, gate.call(statement("read report")))).containsEntry("labels", List.of("private"));
        assertThat(gate.call(statement("delete item")).error()).contains(ErrorCode.APPROVAL_PENDING);
        assertThat(gate.operator().approvals().pending().get(0).preview())
                .containsEntry("summary", "Writes to item. It would delete 3 rows. It has no WHERE.");
        assertThat(tool.returnsStoredData()).isTrue();
        assertThat(tool.knownTables()).isEqualTo(schema);
        assertThat(tool.callerValues(new Principal("ann", Set.of(), Map.of("t", "a"))))
                .containsEntry("t", "a");
    }

    @ParameterizedTest
    @EnumSource
    void wrappedRelayIsStillARelay(Wrapping wrapping) {
        Map<String, Object> definition = Map.of("name", "db");
        Tool relay = Tool.builder("db").relays(definition).build((arguments, context) -> "");

        assertThat(wrapping.wrap.apply(relay).relayedDefinition()).contains(definition);
    }

    @Test
    void rulesLabelsCostsChecksAndTheRunShareOnePreparation() {
        Gate gate = gate(builder -> builder.tool(db)
                .rule(NO_PAY)
                .rule(Rule.of(Effect.APPROVAL, "db").when("writes && 'item' in tables"))
                .label(Label.named("private").onTables("item"))
                .budget("db", Budget.of(10).cost("size(sources)"))
                .ensure("db", "size(tables) == 1", "One table."));

        assertThat(gate.call(statement("read item")).text()).isEqualTo("read item by 1");
        assertThat(preparations).hasValue(1);
        assertThat(askedForSources).hasValue(1);
    }

    @Test
    void sourcesAreNotWorkedOutUnlessSomethingNeedsThem() {
        Gate gate = gate(builder -> builder.tool(db).rule(NO_PAY.when("'pay' in tables")));

        assertThat(gate.call(statement("read report")).text()).isEqualTo("read report by 1");
        assertThat(askedForSources).hasValue(0);
    }

    @Test
    void callIsPreparedAndCheckedAgainAfterAWait() throws Exception {
        Gate gate = gate(builder ->
                builder.tool(db).rule(NO_PAY).approval("db").approvalTimes(Duration.ofMinutes(1), Duration.ofHours(1)));

        assertThat(approvedAfter(gate, () -> {}).text()).isEqualTo("delete item by 2");
        assertThat(approvedAfter(gate, () -> schema.put("item", List.of("item", "pay")))
                        .text())
                .contains("Not pay.");
    }

    private ToolResult approvedAfter(Gate gate, Runnable change) throws Exception {
        Approvals approvals = gate.operator().approvals();
        CompletableFuture<ToolResult> result = CompletableFuture.supplyAsync(() -> gate.call(statement("delete item")));
        Eventually.holds("the request", () -> !approvals.pending().isEmpty());
        change.run();
        approvals.decide(approvals.pending().get(0).id(), new Decision.Approve("ann"));
        return result.get();
    }

    @Test
    void callThatFindsItsApprovalReadyIsPreparedOnce() {
        Gate gate = gate(builder -> builder.tool(db).rule(NO_PAY).approval("db"));
        gate.operator().approvals().decide(requestId(gate.call(statement("delete item"))), new Decision.Approve("ann"));
        assertThat(preparations).hasValue(1);

        assertThat(gate.call(statement("delete item")).text()).isEqualTo("delete item by 2");
    }

    @Test
    void changedArgumentsArePreparedAgain() {
        Gate gate = gate(builder -> builder.tool(db)
                .rule(NO_PAY)
                .interceptor((call, next) -> next.proceed(call.withArguments(Map.of(
                        "statement", call.arguments().toString().contains("delete") ? "read report" : "peek item")))));

        assertThat(gate.call(statement("read item")).text()).isEqualTo("peek item by 2");
        assertThat(gate.call(statement("delete item")).text()).contains("Not pay.");
    }

    @Test
    void retryRepeatsAFailedPreparationButNotOneThatWorked() {
        Tool flaky = Tool.builder("flaky").readOnly(true).buildPrepared(call -> {
            if (preparations.incrementAndGet() == 1) {
                throw new IOException("No connection");
            }
            return context -> {
                if (context.attempt() == 2) {
                    throw new IOException("Lost it");
                }
                return "attempt " + context.attempt();
            };
        });
        Gate gate = gate(builder ->
                builder.tool(flaky).onError("flaky", Recovery.retry(2).backoff(Duration.ZERO)));

        assertThat(gate.call("flaky", Map.of()).text()).isEqualTo("attempt 3");
        assertThat(preparations).hasValue(2);
    }

    @Test
    void deadlineAndCancellationHoldWhileAPreparerBlocks() throws Exception {
        Tool.Preparer stuck = call -> {
            preparations.incrementAndGet();
            new CountDownLatch(1).await();
            return context -> "never";
        };
        Gate gate = gate(builder -> builder.tool(
                        Tool.builder("short").timeout(Duration.ofMillis(100)).buildPrepared(stuck))
                .tool(Tool.builder("long").buildPrepared(stuck)));
        CallChannel channel = new CallChannel();
        CompletableFuture<ToolResult> result =
                CompletableFuture.supplyAsync(() -> gate.call(ToolCall.of("long", Map.of()), channel));
        Eventually.holds("the preparer", () -> preparations.get() == 1);
        channel.cancel();

        assertThat(result.get().error()).contains(ErrorCode.CANCELLED);
        assertThat(gate.call("short", Map.of()).text()).contains("did not finish within 100ms");
    }

    @Test
    void ruleThatNeedsNoFactsDeniesWithoutPreparing() {
        Gate gate = gate(builder -> builder.tool(db)
                .label(Label.named("private").onTables("pay"))
                .rule(Rule.of(Effect.DENY, "db").because("Closed.")));

        assertThat(gate.call(statement("read nothing")).text()).contains("Closed.");
        assertThat(preparations).hasValue(0);
    }

    @Test
    void preparersRefusalKeepsItsCodeAndWordsWhoeverAsksFirst() {
        for (Rule rule : List.of(NO_PAY, NO_PAY.when("false"))) {
            ToolResult result = gate(builder -> builder.tool(db).rule(rule)).call(statement("read nothing"));

            assertThat(result.error()).contains(ErrorCode.INVALID_ARGUMENTS);
            assertThat(result.text()).isEqualTo("There is no table nothing.");
        }
    }

    @Test
    void unknownSourceCountsAsEveryKnownTable() {
        schema.put("opaque", List.of("*"));

        assertThat(gate(builder -> builder.tool(db).rule(NO_PAY))
                        .call(statement("read opaque"))
                        .text())
                .contains("Not pay.");
    }

    @Test
    void replaySeesSources() {
        Gate gate = gate(builder -> builder.tool(db));
        gate.call(statement("read report"));
        gate.reconfigure(Gate.builder().rule(NO_PAY));
        List<Map<String, Object>> findings = new ArrayList<>();

        gate.replay(Instant.EPOCH, findings::add);

        assertThat(findings)
                .singleElement()
                .satisfies(finding -> assertThat(finding).containsEntry("now", "deny"));
    }

    @Test
    void mistakesAboutSourcesStopTheStart() {
        assertThatThrownBy(() -> gate(builder -> builder.tool(db).rule(NO_PAY.when("'Pay' in sources"))))
                .hasMessageContaining("Write 'pay'");
        assertThatThrownBy(() -> gate(builder -> builder.tool(db).rule(NO_PAY.when("'pay' in source"))))
                .hasMessageContaining("Did you mean \"sources\"?");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'pay' in tables",
                "tables.exists(t, t == 'pay')",
                "tables.exists(t, t in ['pay', 'tax'])",
                "!tables.all(t, t != 'pay')",
                "!tables.all(t, !(t in ['pay']))"
            })
    void checkPointsOutAViewThatGetsRoundARule(String condition) throws Exception {
        assertThat(adviceOn(condition))
                .containsExactly(
                        "The rule \"rule 1\" looks for 'pay' in tables, so it misses a call that reads that table through report. Write sources in place of tables.");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'pay' in sources",
                "'item' in tables",
                "'pay' in tables || 'report' in tables",
                "'pay' in tables || 'pay' in sources",
                "!tables.all(t, t in ['pay'])"
            })
    void checkIsSilentWhereNoViewGetsRound(String condition) throws Exception {
        assertThat(adviceOn(condition)).isEmpty();
    }

    private List<String> adviceOn(String condition) throws Exception {
        return gate(builder -> builder.tool(db).rule(NO_PAY.when(condition)))
                .checks()
                .getOrDefault("rules", List::of)
                .call();
    }
}
