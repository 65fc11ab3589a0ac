package dev.tollgate;

import static java.util.Objects.requireNonNull;

import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.thread.Lazy;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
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

    /** Reads a call once, for both its facts and its run. Called from many threads at once. */
    @FunctionalInterface
    public interface Preparer {
        /**
         * It must change nothing: the call may yet be denied, or only be tried against the rules.
         *
         * @param call its arguments are valid against the input schema
         * @throws ToolException to refuse the call
         */
        PreparedCall prepare(ToolCall call) throws Exception;

        /**
         * Whether a call that is prepared and run now would return soon after its {@link ToolContext#onCancel} actions
         * and an interrupt, whatever it waits for. It then needs no thread of its own. This method must not block.
         */
        default boolean stopsPromptly() {
            return false;
        }
    }

    /** Leads back to its tool, so that a tool which is built from it keeps what belongs to the work. */
    private record WorkOf(Tool tool) implements Handler {
        @Override
        public @Nullable Object handle(Map<String, Object> arguments, ToolContext context) throws Exception {
            return tool.handler == null
                    ? tool.prepare(context.call().withArguments(arguments)).run(context)
                    : tool.handler.handle(arguments, context);
        }
    }

    private static final Handler EXTERNAL = (arguments, context) -> {
        throw new ToolException(ErrorCode.TOOL_FAILED, "Nobody gave a result for this external tool. Tell the user.");
    };

    private final Builder settings;

    /** At least one of the two is there. With both, the preparer gives the facts and the handler does the work. */
    private final @Nullable Handler handler;

    private final @Nullable Preparer preparer;

    private Tool(Builder settings, @Nullable Handler handler, @Nullable Preparer preparer) {
        this.settings = settings;
        this.handler = handler;
        this.preparer = preparer;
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

    /** The tables that a call by the local principal, with these valid arguments, would touch. */
    public List<String> tables(Map<String, Object> arguments) {
        if (settings.tables != null) {
            return settings.tables.apply(arguments);
        }
        try {
            return prepare(ToolCall.of(name(), arguments)).tables();
        } catch (RuntimeException e) {
            throw e;
        } catch (Exception e) {
            if (e instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
            throw new IllegalStateException(Texts.reason(e), e);
        }
    }

    /** See {@link Builder#knownTables}. It may ask a database. */
    public Map<String, List<String>> knownTables() {
        return settings.knownTables == null ? Map.of() : settings.knownTables.get();
    }

    /** See {@link Builder#callerValues}. */
    public Map<String, Object> callerValues(Principal caller) {
        return settings.callerValues == null ? Map.of() : settings.callerValues.apply(caller);
    }

    public boolean returnsStoredData() {
        return settings.returnsStoredData;
    }

    /** See {@link Builder#relays}. */
    public Optional<Map<String, Object>> relayedDefinition() {
        return Optional.ofNullable(settings.relayedDefinition);
    }

    /** See {@link Builder#argumentsAsSent}. */
    public Set<String> argumentsAsSent() {
        return settings.argumentsAsSent;
    }

    /** Reads a call with valid arguments, and runs nothing. Any tool can be prepared, however it was built. */
    public PreparedCall prepare(ToolCall call) throws Exception {
        Function<Map<String, Object>, List<String>> tables = settings.tables;
        PreparedCall prepared = preparer == null
                ? context -> requireNonNull(handler).handle(call.arguments(), context)
                : requireNonNull(preparer.prepare(call), "A preparer returned null.");
        if (tables == null && (preparer == null || handler == null)) {
            return prepared;
        }
        return new DeclaredCall(
                call.arguments(),
                handler,
                tables == null ? null : new Lazy<>(() -> tables.apply(call.arguments())),
                prepared);
    }

    /** See {@link Preparer#stopsPromptly}. */
    public boolean stopsPromptly() {
        return handler == null && preparer != null && preparer.stopsPromptly();
    }

    /** The tool's work. For a tool that has a preparer, it prepares and runs. */
    public Handler handler() {
        return handler != null && preparer == null && !settings.describesWork() ? handler : new WorkOf(this);
    }

    /** A builder with every setting of this tool, to wrap it. Built with a plain handler, it keeps the calls' facts too. */
    public Builder toBuilder() {
        Builder builder = settings.copy(name());
        builder.wrapped = preparer;
        return builder;
    }

    /** Whether the tool has no code, so that its result comes with its approval. */
    @SuppressWarnings("ReferenceEquality")
    public boolean isExternal() {
        return handler == EXTERNAL;
    }

    /** The same tool under another name. */
    public Tool renamed(String name) {
        return new Tool(settings.copy(name), handler, preparer);
    }

    /** The same tool in other words. */
    public Tool describedAs(String description) {
        return new Tool(settings.copy(name()).description(description), handler, preparer);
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
        private @Nullable Function<Map<String, Object>, List<String>> tables;
        private @Nullable Supplier<Map<String, List<String>>> knownTables;
        private @Nullable Function<Principal, Map<String, Object>> callerValues;
        private @Nullable Map<String, Object> relayedDefinition;
        private boolean returnsStoredData;
        private @Nullable Preparer wrapped;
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

        /** Tells rules which tables a call would touch, in place of {@link PreparedCall#tables}. Throwing a {@link ToolException} refuses the call. */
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

        /**
         * Every table that a rule or a label could name, each with its {@link PreparedCall#sources sources}. With
         * these, {@code tollgate check} finds a misspelt name, and a view that gets round a rule.
         */
        public Builder knownTables(Supplier<Map<String, List<String>>> knownTables) {
            this.knownTables = knownTables;
            return this;
        }

        /**
         * The JSON values beside its name that decide what the tool does for a caller, such as its tenant. An approval
         * or a kept result holds only while they stay the same. The function runs for each call, so it should be
         * quick, and it must not throw for a missing claim.
         */
        public Builder callerValues(Function<Principal, Map<String, Object>> callerValues) {
            this.callerValues = callerValues;
            return this;
        }

        /** Declares that answers are what a database holds, so that a value which equals a password is not masked. */
        public Builder returnsStoredData(boolean returnsStoredData) {
            this.returnsStoredData = returnsStoredData;
            return this;
        }

        /**
         * Declares that another MCP server defines the tool, by this entry of its {@code tools/list}. The listing, all
         * arguments and the results then pass as they were given.
         */
        public Builder relays(Map<String, ?> definition) {
            this.relayedDefinition = Json.freezeObject(definition);
            return this;
        }

        public Tool build(Handler handler) {
            if (!(handler instanceof WorkOf work)) {
                return new Tool(copy(name), handler, wrapped);
            }
            Tool other = work.tool();
            return new Tool(
                    copy(name).describingWorkAs(other.settings),
                    other.handler,
                    other.preparer == null ? wrapped : other.preparer);
        }

        /** Builds a tool whose calls state their own facts. */
        public Tool buildPrepared(Preparer preparer) {
            return new Tool(copy(name), null, preparer);
        }

        /** Builds a tool that has no code: an approval handler or a person gives each result. */
        public Tool buildExternal() {
            return build(EXTERNAL);
        }

        private boolean describesWork() {
            return returnsStoredData
                    || knownTables != null
                    || callerValues != null
                    || relayedDefinition != null
                    || !argumentsAsSent.isEmpty();
        }

        /** Takes those of the other's settings that belong to its work, and that are not set here. */
        private Builder describingWorkAs(Builder other) {
            returnsStoredData |= other.returnsStoredData;
            knownTables = knownTables == null ? other.knownTables : knownTables;
            callerValues = callerValues == null ? other.callerValues : callerValues;
            relayedDefinition = relayedDefinition == null ? other.relayedDefinition : relayedDefinition;
            argumentsAsSent = argumentsAsSent.isEmpty() ? other.argumentsAsSent : argumentsAsSent;
            return this;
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
            return copy.describingWorkAs(this);
        }
    }
}
