package dev.tollgate;

import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Ids;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One call of a tool. Immutable, and the same whichever way it came in. */
public final class ToolCall {
    /** The run of a call that names none. It ends after 30 idle minutes. */
    public static final String DEFAULT_RUN = "default";

    private final String id;
    private final String tool;
    private final Map<String, Object> arguments;
    private final Principal principal;
    private final String run;
    private final @Nullable String parentId;

    private ToolCall(
            String id,
            String tool,
            Map<String, Object> arguments,
            Principal principal,
            String run,
            @Nullable String parentId) {
        this.id = id;
        this.tool = tool;
        this.arguments = arguments;
        this.principal = principal;
        this.run = run;
        this.parentId = parentId;
    }

    /** A call by the local principal in its default run. The arguments are copied as JSON values. */
    public static ToolCall of(String tool, Map<String, ?> arguments) {
        return new ToolCall(Ids.next(), tool, Json.freezeObject(arguments), Principal.LOCAL, DEFAULT_RUN, null);
    }

    /** Also the id of the call's receipt. The gate gives a new one to each call that it takes. */
    public String id() {
        return id;
    }

    /** The published name. */
    public String tool() {
        return tool;
    }

    /**
     * Unmodifiable JSON values: {@code String}, {@code Boolean}, {@code Long} ({@code BigInteger} when too large),
     * {@code BigDecimal}, {@code List}, {@code Map} and null.
     */
    public Map<String, Object> arguments() {
        return arguments;
    }

    public Principal principal() {
        return principal;
    }

    /** Unique only together with the principal's name. */
    public String run() {
        return run;
    }

    /** The call whose tool made this one, such as a Python script. */
    public Optional<String> parentId() {
        return Optional.ofNullable(parentId);
    }

    public ToolCall withArguments(Map<String, ?> arguments) {
        return new ToolCall(id, tool, Json.freezeObject(arguments), principal, run, parentId);
    }

    public ToolCall withPrincipal(Principal principal) {
        return new ToolCall(id, tool, arguments, principal, run, parentId);
    }

    public ToolCall withRun(String run) {
        return new ToolCall(id, tool, arguments, principal, run, parentId);
    }

    /** The same request under a new id, made by the given call or by none. */
    public ToolCall reissued(@Nullable String parentId) {
        return new ToolCall(Ids.next(), tool, arguments, principal, run, parentId);
    }

    @Override
    public String toString() {
        return tool + " by " + principal.name() + " (" + id + ")";
    }
}
