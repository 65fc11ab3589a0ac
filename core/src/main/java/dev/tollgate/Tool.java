package dev.tollgate;

import dev.tollgate.internal.json.Json;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Something that an agent can call. Immutable. Unless built otherwise, it counts as destructive and not idempotent. */
public final class Tool {
    /** The work of a tool: plain blocking Java, called from many threads at once. */
    @FunctionalInterface
    public interface Handler {
        /**
         * @param arguments valid against the input schema; see {@link ToolCall#arguments}
         * @return anything that {@link ToolResult#from} takes
         * @throws ToolException to choose the code and the message that the model gets
         */
        @Nullable
        Object handle(Map<String, Object> arguments, ToolContext context) throws Exception;
    }

    private static final Handler EXTERNAL = (arguments, context) -> {
        throw new ToolException(ErrorCode.TOOL_FAILED, "Nobody gave a result for this external tool. Tell the user.");
    };

    private final Builder settings;
    private final Handler handler;

    private Tool(Builder settings, Handler handler) {
        this.settings = settings;
        this.handler = handler;
    }

    public static Builder builder(String name) {
        return new Builder(name);
    }

    public String name() {
        return settings.name;
    }

    public String description() {
        return settings.description;
    }

    public Map<String, Object> inputSchema() {
        return settings.inputSchema;
    }

    public Optional<Map<String, Object>> outputSchema() {
        return Optional.ofNullable(settings.outputSchema);
    }

    public boolean isReadOnly() {
        return settings.readOnly;
    }

    public boolean isDestructive() {
        return !settings.readOnly && settings.destructive;
    }

    public boolean isIdempotent() {
        return settings.readOnly || settings.idempotent;
    }

    public boolean isOpenWorld() {
        return settings.openWorld;
    }

    public Optional<Duration> timeout() {
        return Optional.ofNullable(settings.timeout);
    }

    /** The tables that a call with these valid arguments would touch. */
    public List<String> tables(Map<String, Object> arguments) {
        return settings.tables.apply(arguments);
    }

    /** See {@link Builder#argumentsAsSent}. */
    public Set<String> argumentsAsSent() {
        return settings.argumentsAsSent;
    }

    public Handler handler() {
        return handler;
    }

    /** Whether the tool has no code, so that its result comes with its approval. */
    @SuppressWarnings("ReferenceEquality")
    public boolean isExternal() {
        return handler == EXTERNAL;
    }

    /** The same tool under another name. */
    public Tool renamed(String name) {
        return new Tool(settings.copy(name), handler);
    }

    /** The same tool in other words. */
    public Tool describedAs(String description) {
        return new Tool(settings.copy(name()).description(description), handler);
    }

    /** Collects a tool's settings. Not thread-safe. */
    public static final class Builder {
        private final String name;
        private String description = "";
        private Map<String, Object> inputSchema = Schemas.NO_ARGUMENTS;
        private @Nullable Map<String, Object> outputSchema;
        private boolean readOnly;
        private boolean destructive = true;
        private boolean idempotent;
        private boolean openWorld;
        private @Nullable Duration timeout;
        private Function<Map<String, Object>, List<String>> tables = arguments -> List.of();
        private Set<String> argumentsAsSent = Set.of();

        private Builder(String name) {
            this.name = name;
        }

        public Builder description(String description) {
            this.description = description;
            return this;
        }

        /** Replaces the JSON Schema of the arguments. */
        public Builder inputSchema(Map<String, ?> schema) {
            this.inputSchema = Json.freezeObject(schema);
            return this;
        }

        /** Adds a required argument of a JSON type such as {@code string} or {@code integer}. */
        public Builder argument(String name, String type, String description) {
            inputSchema = Schemas.withProperty(inputSchema, name, type, description, true);
            return this;
        }

        public Builder optionalArgument(String name, String type, String description) {
            inputSchema = Schemas.withProperty(inputSchema, name, type, description, false);
            return this;
        }

        /** The JSON Schema of {@link ToolResult#value}. The gate withholds an answer that does not satisfy it. */
        public Builder outputSchema(Map<String, ?> schema) {
            this.outputSchema = Json.freezeObject(schema);
            return this;
        }

        /** Declares that the tool changes nothing, so that it may be retried. */
        public Builder readOnly(boolean readOnly) {
            this.readOnly = readOnly;
            return this;
        }

        /** Pass false for a tool that only ever adds. */
        public Builder destructive(boolean destructive) {
            this.destructive = destructive;
            return this;
        }

        /** Declares that a second call with the same arguments changes nothing more, so that it may be retried. */
        public Builder idempotent(boolean idempotent) {
            this.idempotent = idempotent;
            return this;
        }

        /** Declares that the tool reaches things outside the operator's control, such as web pages. */
        public Builder openWorld(boolean openWorld) {
            this.openWorld = openWorld;
            return this;
        }

        /** The deadline, unless the operator sets one for this tool. */
        public Builder timeout(Duration timeout) {
            this.timeout = timeout;
            return this;
        }

        /** Tells rules which tables a call would touch. Throwing a {@link ToolException} refuses the call. */
        public Builder tables(Function<Map<String, Object>, List<String>> tables) {
            this.tables = tables;
            return this;
        }

        /**
         * Names arguments that the tool passes on to another system. Inside them, the gate fills in no default and
         * drops no null. Rules and costs still see the defaults.
         */
        public Builder argumentsAsSent(Set<String> names) {
            this.argumentsAsSent = Set.copyOf(names);
            return this;
        }

        public Tool build(Handler handler) {
            return new Tool(copy(name), handler);
        }

        /** Builds a tool that has no code: an approval handler or a person gives each result. */
        public Tool buildExternal() {
            return build(EXTERNAL);
        }

        private Builder copy(String name) {
            Builder copy = new Builder(name);
            copy.description = description;
            copy.inputSchema = inputSchema;
            copy.outputSchema = outputSchema;
            copy.readOnly = readOnly;
            copy.destructive = destructive;
            copy.idempotent = idempotent;
            copy.openWorld = openWorld;
            copy.timeout = timeout;
            copy.tables = tables;
            copy.argumentsAsSent = argumentsAsSent;
            return copy;
        }
    }
}
