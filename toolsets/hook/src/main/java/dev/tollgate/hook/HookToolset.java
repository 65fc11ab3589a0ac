package dev.tollgate.hook;

import dev.tollgate.Principal;
import dev.tollgate.Tool;
import dev.tollgate.ToolContext;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.hook.internal.HookSettings;
import dev.tollgate.hook.internal.MethodSettings;
import dev.tollgate.hook.internal.ServiceTools;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Publishes the listed public methods of a Java object as tools, with schemas from their signatures. Nothing is
 * discovered. The object stays its owner's to close.
 */
public final class HookToolset implements Toolset {
    private final Toolset methods;

    private HookToolset(Toolset methods) {
        this.methods = methods;
    }

    /**
     * Publishes these methods. Pick one of an overloaded name's by its signature, as in {@code get(String)}.
     *
     * @throws ConfigException if there is none, or one is missing or cannot be a tool
     */
    public static HookToolset of(Object service, String... methods) {
        Builder builder = builder(service);
        Stream.of(methods).forEach(builder::method);
        return builder.build();
    }

    public static Builder builder(Object service) {
        return new Builder(service);
    }

    @Override
    public List<Tool> tools(ToolsetContext context) {
        return methods.tools(context);
    }

    /** Collects the methods. Not thread-safe. */
    public static final class Builder {
        private final Object service;
        private final HookSettings settings = new HookSettings();

        private Builder(Object service) {
            this.service = service;
        }

        public Builder method(String nameOrSignature) {
            return method(nameOrSignature, options -> {});
        }

        public Builder method(String nameOrSignature, Consumer<MethodOptions> options) {
            options.accept(new MethodOptions(settings.method(nameOrSignature)));
            return this;
        }

        /** Lets calls overlap, for a thread-safe object. Otherwise they run one at a time. */
        public Builder concurrent() {
            settings.concurrent = true;
            return this;
        }

        /** How many items are taken from a stream, an iterator or a publisher; 1,000 by default. */
        public Builder maxItems(int limit) {
            settings.maxItems = limit;
            return this;
        }

        /**
         * Binds arguments and writes results with the service's own {@code ObjectMapper}, of Jackson 2 or 3, and so with
         * its modules and settings. The mapper is copied, not changed.
         */
        public Builder mapper(Object objectMapper) {
            settings.mapper = objectMapper;
            return this;
        }

        /** Adds a sources jar or folder, for Javadoc and parameter names. */
        public Builder sources(Path jarOrFolder) {
            settings.sources.add(jarOrFolder);
            return this;
        }

        /** @throws ConfigException if there is no method, or one is missing or cannot be a tool */
        public HookToolset build() {
            return new HookToolset(new ServiceTools(service, settings, () -> {}));
        }
    }

    /** The settings of one method. */
    public static final class MethodOptions {
        private final MethodSettings settings;

        private MethodOptions(MethodSettings settings) {
            this.settings = settings;
        }

        /** The tool's name, instead of the method's in snake case. */
        public MethodOptions name(String name) {
            settings.name = name;
            return this;
        }

        public MethodOptions description(String description) {
            settings.description = description;
            return this;
        }

        public MethodOptions readOnly() {
            settings.readOnly = true;
            return this;
        }

        public MethodOptions idempotent() {
            settings.idempotent = true;
            return this;
        }

        /** Names the parameters in order, leaving out any {@link ToolContext}. */
        public MethodOptions parameterNames(String... names) {
            settings.parameterNames = List.of(names);
            return this;
        }

        public MethodOptions describe(String parameter, String description) {
            settings.descriptions.put(parameter, description);
            return this;
        }

        /** Makes a parameter optional. */
        public MethodOptions defaultValue(String parameter, Object value) {
            settings.defaults.put(parameter, value);
            return this;
        }

        /** Fixes a parameter, which the model then neither sees nor sets. */
        public MethodOptions bind(String parameter, Object value) {
            settings.constants.put(parameter, value);
            return this;
        }

        /** Takes a parameter from the caller, such as one of its claims. A caller for whom this gives null is denied. */
        public MethodOptions bindToCaller(String parameter, Function<Principal, @Nullable Object> value) {
            settings.fromCaller.put(parameter, value);
            return this;
        }
    }
}
