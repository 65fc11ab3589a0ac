package dev.tollgate.python;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.CallChannel;
import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.Tool;
import dev.tollgate.ToolResult;
import org.junit.jupiter.api.Test;

/** Scripts that call other tools. */
abstract class ToolCallContract extends LanguageContract {
    @Test
    void scriptGetsPythonValuesFromTools() {
        assertReturns("repr((tools.page(size=2)['rows'], tools.say_hi()))", "([[2, 1.5, 'żółw']], 'hi')");
        assertReturns(
                "from tools import page\nstr(sorted(page(1, from_=3)['given'].items()))", "[('from', 3), ('size', 1)]");
    }

    @Test
    void nestedCallHasTheSamePrincipalAndRunAndAParent() {
        seen.clear();
        gate.call(Pythons.call("tools.page(1)")
                .withPrincipal(Principal.named("ann"))
                .withRun("r1"));
        assertThat(seen).singleElement().satisfies(call -> {
            assertThat(call.principal().name()).isEqualTo("ann");
            assertThat(call.run()).isEqualTo("r1");
            assertThat(call.parentId()).isPresent();
        });
    }

    @Test
    void refusalsOfTheGateAreToolErrorsThatCanBeCaught() {
        assertReturns("""
                codes = []
                for size in (101, 'x', None):
                    try:
                        tools.page(size=size)
                    except ToolError as error:
                        codes.append(error.code)
                ' '.join(codes)
                """, "denied invalid_arguments invalid_arguments");
    }

    @Test
    void budgetRemindersReachTheModel() {
        ToolResult result =
                gate.call(Pythons.call("for _ in range(3): tools.scarce()").withRun("spender"));
        assertThat(result.text()).contains("run-error", "ToolError: scarce: 2/2 calls used");
        assertThat(String.join("", result.notes())).contains("scarce: 2/2 calls used");
    }

    @Test
    void numberOfToolCallsIsCapped() {
        assertThat(run("for i in range(9):\n  tools.say_hi()\n  print(i)"))
                .contains("\n4\n</output>", "limit of 5 tool calls");
    }

    @Test
    void onlyListedToolsCanBeCalledEvenPastTheHelper() {
        assertThat(run("tools.unlisted()")).contains("Scripts cannot call 'unlisted'");
        assertThat(run("""
                        call = tools.page
                        ask = call.__closure__[call.__code__.co_freevars.index('ask')].cell_contents
                        ask('{"tool": "unlisted"}') + ask('{"tool": "run_python_code"}')
                        """)).containsSubsequence("unknown_tool", "unknown_tool").doesNotContain("unlisted ran");
    }

    @Test
    void cancellingWhileWaitingOnAToolStopsBoth() throws Exception {
        seen.clear();
        CallChannel channel = new CallChannel();
        var call = inBackground(gate, Pythons.call("try:\n  tools.block()\nfinally:\n  while True: pass"), channel);
        await(blocked, 1);
        channel.cancel();
        assertThat(call.get().error()).contains(ErrorCode.CANCELLED);
        await(stopped, 1);
        assertReturns("tools.say_hi()", "hi");
    }

    @Test
    void descriptionTellsVersionLimitsMountsAndSignatures() {
        Tool tool = gate.tools().stream()
                .filter(each -> each.name().equals(Pythons.TOOL))
                .findFirst()
                .orElseThrow();
        String version = run("import sys\n'%d.%d' % sys.version_info[:2]")
                .lines()
                .toList()
                .get(2);
        assertThat(tool.description())
                .contains("Python " + version, "256MiB of memory", "/mnt/data", "tools.say_hi()")
                .contains("tools.page(size: int, from_: int = None)  # Gives rows.\n");
        assertThat(tool.isDestructive()).isTrue();
    }
}
