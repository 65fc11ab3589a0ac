package dev.tollgate.bench;

import static java.util.Objects.requireNonNull;

import dev.tollgate.Budget;
import dev.tollgate.Effect;
import dev.tollgate.PreparedCall;
import dev.tollgate.Rule;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.gate.GateBuilder;
import dev.tollgate.internal.client.ClientChannel;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** One call of a tool that does nothing, with a CEL rule and a budget that is counted in the SQLite file. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 5, time = 2)
@Measurement(iterations = 5, time = 2)
public class GateBenchmark {
    @Param({"false", "true"})
    public boolean receipts;

    /** A Java service's method gets a thread of its own. A query on PostgreSQL often needs none. */
    @Param({"true", "false"})
    public boolean ownThread;

    private @Nullable Gate gate;

    @Setup
    public void open() {
        GateBuilder builder = Gate.builder()
                .tool(Tool.builder("pay")
                        .argument("amount", "number", "How much.")
                        .readOnly(true)
                        .buildPrepared(new Nothing()))
                .rule(Rule.of(Effect.DENY, "pay").when("args.amount > 10000"))
                .budget("pay", Budget.of(Long.MAX_VALUE));
        gate = (receipts ? builder : builder.withoutReceipts()).build();
    }

    @Benchmark
    public ToolResult call() {
        ToolResult result = requireNonNull(gate).call(ToolCall.of("pay", Map.of("amount", 5)), new Client());
        if (result.isError()) {
            throw new IllegalStateException(result.toString());
        }
        return result;
    }

    @TearDown
    public void close() {
        requireNonNull(gate).close();
    }

    private final class Nothing implements Tool.Preparer {
        @Override
        public PreparedCall prepare(ToolCall call) {
            return context -> "done";
        }

        @Override
        public boolean stopsPromptly() {
            return !ownThread;
        }
    }

    private static final class Client extends ClientChannel {
        @Override
        public boolean canAsk() {
            return false;
        }

        @Override
        public boolean ask(Question question, Consumer<Reply> onReply) {
            return false;
        }

        @Override
        public Optional<Reply> reply() {
            return Optional.empty();
        }

        @Override
        public Map<String, Object> runMetadata() {
            return Map.of();
        }

        @Override
        public Map<String, String> traceContext() {
            return Map.of();
        }
    }
}
