package dev.tollgate.gate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.Decision;
import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.json.Json;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** One principal, whose claim is acme at one time and bolt at another. */
class CallerValuesTest extends GateFixture {
    private static final Principal ACME = tenant("acme", 1);
    private static final Principal ACME_REFRESHED = tenant("acme", 2);
    private static final Principal BOLT = tenant("bolt", 1);
    private static final Principal UNFILTERED = Principal.named("agent");
    private static final String OTHER_CLAIMS = "under other claims";

    private static final Tool ROWS = Tool.builder("rows")
            .callerValues(caller -> Json.object("tenant", caller.claims().get("tenant")))
            .build((arguments, context) ->
                    "rows of " + context.principal().claims().get("tenant"));

    private static Principal tenant(String name, int issued) {
        return new Principal("agent", Set.of(), Map.of("tenant", name, "iat", issued));
    }

    private static ToolResult call(Gate gate, Principal caller, String tool, Object... arguments) {
        return gate.call(
                ToolCall.of(tool, Json.object(arguments)).withPrincipal(caller).withRun("r"));
    }

    private static ToolResult reread(Gate gate, Principal caller, ToolResult earlier) {
        return call(gate, caller, "read_run_call", "id", earlier.meta().get("dev.tollgate/receipt"));
    }

    private static void approve(Gate gate, ToolResult pending) {
        gate.operator().approvals().decide(requestId(pending), new Decision.Approve("ann"));
    }

    @Test
    void approvalHoldsOnlyForTheClaimsThatItWasAskedUnder() {
        Gate gate = gate(builder -> builder.tool(ROWS).approval("rows"));
        approve(gate, call(gate, ACME, "rows"));

        assertThat(call(gate, BOLT, "rows").error()).contains(ErrorCode.APPROVAL_PENDING);
        assertThat(call(gate, UNFILTERED, "rows").error()).contains(ErrorCode.APPROVAL_PENDING);
        assertThat(call(gate, ACME_REFRESHED, "rows").text()).isEqualTo("rows of acme");
        assertThat(gate.operator().approvals().pending()).hasSize(2).allSatisfy(request -> {
            assertThat(request.arguments()).isEmpty();
            assertThat(request.asJson()).doesNotContainKey("caller_digests");
        });
    }

    @Test
    void answerToAToolsOwnQuestionIsBoundToo() {
        Tool asking = ROWS.toBuilder().build((arguments, context) -> context.requireApproval("Sure?"));
        Gate gate = gate(builder -> builder.tool(asking));
        approve(gate, call(gate, ACME, "rows"));

        assertThat(call(gate, BOLT, "rows").error()).contains(ErrorCode.APPROVAL_PENDING);
        assertThat(call(gate, ACME, "rows").text()).isEqualTo("ann");
    }

    @Test
    void approvalOfAToolThatReadsNoClaimsOutlivesTheirChange() {
        Gate gate = gate(builder -> builder.tool(ROWS).approval("echo"));
        approve(gate, call(gate, ACME, "echo", "text", "hi"));

        assertThat(call(gate, BOLT, "echo", "text", "hi").text()).isEqualTo("hi");
    }

    @Test
    void approvedToolThatDeclaresNothingCannotCallAnotherOnOtherClaims() {
        Gate gate = gate(builder -> builder.tool(ROWS).approval("script"));
        List<String> tools = List.of("rows");
        for (Principal other : List.of(BOLT, UNFILTERED)) {
            approve(gate, call(gate, ACME, "script", "tools", tools));

            assertThat(call(gate, other, "script", "tools", tools).text())
                    .contains("approved when you had other claims")
                    .doesNotContain("rows of");
        }
        approve(gate, call(gate, ACME, "script", "tools", tools));
        assertThat(call(gate, ACME, "script", "tools", tools).text()).contains("rows of acme");
    }

    @Test
    void keptResultIsListedAndRereadOnlyUnderItsClaims() {
        Gate gate = gate(builder -> builder.tool(ROWS).keepResults());
        ToolResult direct = call(gate, ACME, "rows");
        ToolResult nested = call(gate, ACME, "script", "tools", List.of("rows"));
        ToolResult listing = call(gate, ACME, "script", "tools", List.of("list_run_calls"));
        ToolResult plain = call(gate, ACME, "echo", "text", "hi");

        for (ToolResult result : List.of(direct, nested, listing)) {
            assertThat(reread(gate, BOLT, result).text()).contains(OTHER_CLAIMS);
            assertThat(reread(gate, ACME_REFRESHED, result).text()).isEqualTo(result.text());
        }
        assertThat(reread(gate, BOLT, plain).text()).isEqualTo("hi");
        assertThat(call(gate, BOLT, "list_run_calls").text())
                .contains("echo")
                .doesNotContain("rows", "script", "digest");
        assertThat(gate.operator().runs().get("agent", "r").history()).hasSize(4);
    }

    @Test
    void resultOfAnUnfilteredCallerIsNotRereadUnderAFilter() {
        Gate gate = gate(builder -> builder.tool(ROWS).keepResults());

        assertThat(reread(gate, ACME, call(gate, UNFILTERED, "rows")).text()).contains(OTHER_CLAIMS);
    }

    @Test
    void citationsAndFindingsDoNotCrossEither() {
        Gate gate = gate(builder -> builder.tool(ROWS).cite("rows").keepResults());
        call(gate, ACME, "rows");
        call(gate, ACME, "script", "tools", List.of("rows"));
        call(gate, ACME, "record_finding", "finding", "The rows of acme are few.");
        String draft = "[REF|d_1|d_2|d_3|a_4]";
        ToolResult checked = call(gate, ACME_REFRESHED, "check_citations", "text", draft);

        assertThat(Json.asObject(checked.value())).containsEntry("valid", true);
        assertThat(checked.text()).contains("rows of acme");
        assertThat(Json.asObject(
                        call(gate, BOLT, "check_citations", "text", draft).value()))
                .containsEntry("invented", List.of("d_1", "d_2", "d_3", "a_4"))
                .containsEntry("sources", List.of());
        assertThat(call(gate, BOLT, "record_finding", "finding", "See [REF|d_1]")
                        .text())
                .contains("this run does not have");
        assertThat(reread(gate, BOLT, checked).text()).contains(OTHER_CLAIMS);
        assertThat(call(gate, BOLT, "list_run_calls").text()).doesNotContain("acme");
    }
}
