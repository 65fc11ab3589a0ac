package dev.tollgate.gate;

import dev.tollgate.CallChannel;
import dev.tollgate.Principal;
import dev.tollgate.Tool;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.call.Entry;
import dev.tollgate.internal.engine.Engine;
import dev.tollgate.internal.engine.EngineHolder;
import java.util.List;
import java.util.Map;

/** Toolsets behind the gate, to call in process or to hand to a server. Thread-safe. */
public final class Gate extends EngineHolder implements AutoCloseable {
    Gate(Engine engine) {
        super(engine);
    }

    public static GateBuilder builder() {
        return new GateBuilder();
    }

    /** The tools that the local principal sees. */
    public List<Tool> tools() {
        return tools(Principal.LOCAL);
    }

    /** The tools that a caller sees, by their published names and in a fixed order. */
    public List<Tool> tools(Principal principal) {
        return engineOf(this).catalog().visibleTo(principal).stream()
                .map(Entry::tool)
                .toList();
    }

    /** The server's instructions, as a caller gets them. */
    public String instructions(Principal principal) {
        return engineOf(this).instructions(principal);
    }

    /** Calls a tool as the local principal, in its default run. */
    public ToolResult call(String tool, Map<String, ?> arguments) {
        return call(ToolCall.of(tool, arguments));
    }

    public ToolResult call(ToolCall call) {
        return call(call, new CallChannel());
    }

    /** Blocks until the call ends. A refusal or a failure is a result, never an exception. */
    public ToolResult call(ToolCall call, CallChannel channel) {
        return engineOf(this).call(call, channel);
    }

    /** Closes the toolsets and the store. */
    @Override
    public void close() {
        engineOf(this).close();
    }
}
