package dev.tollgate.gate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.CallChannel;
import dev.tollgate.ErrorCode;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.testkit.Eventually;
import dev.tollgate.testkit.Together;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

class DeadlineTest extends GateFixture {
    private final CountDownLatch started = new CountDownLatch(1);
    private final CountDownLatch stopped = new CountDownLatch(1);
    private final Tool endless = Tool.builder("endless").build((arguments, context) -> {
        context.onCancel(stopped::countDown);
        started.countDown();
        new CountDownLatch(1).await();
        return "never";
    });

    @Test
    void deadlineStopsTheRealWork() {
        ToolResult result = gate(builder -> builder.tool(endless).timeout("endless", Duration.ofMillis(300)))
                .call("endless", Map.of());
        assertThat(result.text()).contains("did not finish within 300ms", "may have had an effect");
        assertThat(stopped.getCount()).isZero();
    }

    @Test
    void callerIsAnsweredEvenIfTheToolIgnoresItsStop() {
        Semaphore release = new Semaphore(0);
        Gate gate = gate(builder ->
                builder.tool(Tool.builder("deaf").timeout(Duration.ofMillis(10)).build((arguments, context) -> {
                    release.acquireUninterruptibly();
                    return "late";
                })));
        assertThat(gate.call("deaf", Map.of()).error()).contains(ErrorCode.TIMEOUT);
        release.release();
    }

    @Test
    void cancellingAParentStopsItsNestedCall() throws Exception {
        Gate gate = gate(builder -> builder.tool(endless));
        CallChannel channel = new CallChannel();
        Future<ToolResult> call =
                Together.start(() -> gate.call(ToolCall.of("script", Map.of("tools", List.of("endless"))), channel));
        started.await();
        channel.cancel();
        stopped.await();
        assertThat(call.get().error()).contains(ErrorCode.CANCELLED);
        Eventually.holds(
                "both receipts",
                () -> export(gate).stream()
                                .filter(line -> line.contains("\"outcome\":\"cancelled\""))
                                .count()
                        == 2);
    }

    @Test
    void interruptCancelsTheCallAndStillLeavesAReceipt() throws Exception {
        Gate gate = gate(builder -> builder.tool(endless));
        Future<ToolResult> call = Together.start(() -> gate.call("endless", Map.of()));
        started.await();
        call.cancel(true);
        stopped.await();
        Eventually.holds("the receipt", () -> export(gate).toString().contains("\"outcome\":\"cancelled\""));
        assertThat(verify(gate, export(gate))).startsWith("2 receipts");
    }

    @Test
    void errorInAToolIsAResultToo() {
        Gate gate = gate(builder -> builder.tool(Tool.builder("deep").build((arguments, context) -> {
            throw new StackOverflowError();
        })));
        assertThat(gate.call("deep", Map.of()).text()).startsWith("deep failed with StackOverflowError.");
    }

    @Test
    void nestedCallCannotNestAgain() {
        Gate gate = gate(builder ->
                builder.tool(Tool.builder("middle").build((arguments, context) -> context.callTool("echo", Map.of()))));
        assertThat(gate.call("script", Map.of("tools", List.of("middle"))).text())
                .contains("cannot call a third");
    }
}
